package io.github.ndarrayspark.format.internal.vector;

import io.github.ndarrayspark.format.internal.type.DType;
import java.util.Arrays;
import java.util.List;

/** Ways to make whole vectors. */
public final class Vectors {
  private Vectors() {}

  /** A vector of values boxed as {@link VectorBuilder#add} takes them. */
  public static Vector of(DType type, List<?> values) {
    VectorBuilder builder = new VectorBuilder(type, values.size());
    values.forEach(builder::add);
    return builder.build();
  }

  public static Vector nulls(DType type, int length) {
    VectorBuilder builder = new VectorBuilder(type, length);
    for (int i = 0; i < length; i++) {
      builder.addNull();
    }
    return builder.build();
  }

  /** One value of a type that is physically LONG, repeated. */
  public static LongVector repeat(DType type, long value, int length) {
    long[] values = new long[length];
    Arrays.fill(values, value);
    return new LongVector(type, values, length, null);
  }

  /** One or more vectors of one type, end to end. */
  public static Vector concat(List<Vector> parts) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    VectorBuilder builder =
        new VectorBuilder(parts.get(0).type(), parts.stream().mapToInt(Vector::length).sum());
    for (Vector part : parts) {
      builder.addRange(part, 0, part.length());
    }
    return builder.build();
  }
}
