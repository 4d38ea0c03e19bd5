package io.github.ndarrayspark.format.internal.vector;

import io.github.ndarrayspark.format.internal.type.DType;
import java.io.Serializable;

/**
 * A column of values in canonical form: Arrow's layout in heap arrays.
 *
 * <p>Nobody changes a vector's arrays once it is made. They may be longer than the vector, and what
 * they hold under a null is unspecified.
 */
public abstract sealed class Vector implements Serializable
    permits BoolVector,
        IntVector,
        LongVector,
        FloatVector,
        DoubleVector,
        BytesVector,
        ListVector,
        StructVector {
  private final DType type;
  private final int length;
  private final long[] validity;

  Vector(DType type, int length, long[] validity) {
    this.type = type;
    this.length = length;
    this.validity = validity;
  }

  public final DType type() {
    return type;
  }

  public final int length() {
    return length;
  }

  /** One bit a value, set where it is not null; or null where no value is null. */
  public final long[] validity() {
    return validity;
  }

  public final boolean isNull(int index) {
    return validity != null && !Bits.get(validity, index);
  }

  public final int nullCount() {
    return validity == null ? 0 : length - Bits.count(validity, length);
  }

  /** The value boxed in its physical type (byte[] for BYTES, List for LIST and STRUCT), or null. */
  public final Object get(int index) {
    return isNull(index) ? null : box(index);
  }

  /** The values at the given positions, which may repeat and come in any order. */
  public abstract Vector take(int[] positions);

  /** The values from {@code from} up to but excluding {@code to}. */
  public abstract Vector slice(int from, int to);

  /** The bytes that the values take in this form. */
  public abstract long byteSize();

  abstract Object box(int index);
}
