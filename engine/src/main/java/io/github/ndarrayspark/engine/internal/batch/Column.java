package io.github.ndarrayspark.engine.internal.batch;

import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.DoubleVector;
import io.github.ndarrayspark.format.internal.vector.FloatVector;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.LongVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.VectorBuilder;
import io.github.ndarrayspark.format.internal.vector.Vectors;
import java.util.Arrays;

/**
 * One value for each cell of a batch. What it holds at cells outside the batch's {@link Rows} is
 * unspecified.
 *
 * @param codes for each cell, its place among the values; null if that is the cell's own position
 * @param hasGaps whether some codes may be negative, which stands for NULL
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared by equals.
public record Column(Vector values, int[] codes, boolean hasGaps) {
  public static Column of(Vector values) {
    return new Column(values, null, false);
  }

  public static Column coded(Vector values, int[] codes) {
    return new Column(values, codes, false);
  }

  public boolean mayBeNull() {
    return hasGaps || values.validity() != null;
  }

  /** The array that holds a vector of numbers. */
  public static Object numbers(Vector vector) {
    return switch (vector.type().physical()) {
      case INT -> ((IntVector) vector).values();
      case LONG -> ((LongVector) vector).values();
      case FLOAT -> ((FloatVector) vector).values();
      case DOUBLE -> ((DoubleVector) vector).values();
      default -> null;
    };
  }

  /** The vector of numbers that an array holds. */
  public static Vector vector(DType type, Object numbers, int length, long[] validity) {
    return switch (type.physical()) {
      case INT -> new IntVector(type, (int[]) numbers, length, validity);
      case LONG -> new LongVector(type, (long[]) numbers, length, validity);
      case FLOAT -> new FloatVector(type, (float[]) numbers, length, validity);
      case DOUBLE -> new DoubleVector(type, (double[]) numbers, length, validity);
      default -> throw new IllegalArgumentException(type + " is not held in an array of numbers");
    };
  }

  /** An array for so many numbers, or null if the type is held in another way. */
  public static Object lend(DType type, int length, Scratch scratch) {
    return switch (type.physical()) {
      case INT -> scratch.ints(length);
      case LONG -> scratch.longs(length);
      case FLOAT -> scratch.floats(length);
      case DOUBLE -> scratch.doubles(length);
      default -> null;
    };
  }

  /** The values of some cells, end to end. They may lie in this column's arrays or the scratch. */
  public Vector flat(Rows rows, Scratch scratch) {
    int count = rows.count();
    if (codes == null && rows.positions() == null) {
      return values.length() == count ? values : values.slice(0, count);
    } else if (values.length() == 0) {
      return Vectors.nulls(values.type(), count);
    }
    int[] places = codes == null ? rows.positions() : codes;
    long[] validity = null;
    if (mayBeNull() || (codes != null && rows.positions() != null)) {
      places = scratch.ints(count);
      validity = Bits.all(count);
      for (int k = 0; k < count; k++) {
        int place = codes == null ? rows.at(k) : codes[rows.at(k)];
        places[k] = Math.max(0, place);
        if (place < 0 || values.isNull(place)) {
          Bits.clear(validity, k);
        }
      }
      validity = Bits.count(validity, count) == count ? null : validity;
    }
    Object target = lend(values.type(), count, scratch);
    if (target != null) {
      gather(numbers(values), places, count, target);
      return vector(values.type(), target, count, validity);
    } else if (validity == null || !hasGaps) {
      return values.take(Arrays.copyOf(places, count));
    }
    VectorBuilder taken = new VectorBuilder(values.type(), count);
    for (int k = 0; k < count; k++) {
      if (Bits.get(validity, k)) {
        taken.addRange(values, places[k], places[k] + 1);
      } else {
        taken.addNull();
      }
    }
    return taken.build();
  }

  private static void gather(Object source, int[] places, int count, Object target) {
    if (source instanceof float[] from && target instanceof float[] to) {
      for (int k = 0; k < count; k++) {
        to[k] = from[places[k]];
      }
    } else if (source instanceof double[] from && target instanceof double[] to) {
      for (int k = 0; k < count; k++) {
        to[k] = from[places[k]];
      }
    } else if (source instanceof int[] from && target instanceof int[] to) {
      for (int k = 0; k < count; k++) {
        to[k] = from[places[k]];
      }
    } else if (source instanceof long[] from && target instanceof long[] to) {
      for (int k = 0; k < count; k++) {
        to[k] = from[places[k]];
      }
    }
  }
}
