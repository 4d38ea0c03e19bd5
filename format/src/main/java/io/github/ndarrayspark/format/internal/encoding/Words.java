package io.github.ndarrayspark.format.internal.encoding;

import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.type.Physical;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.BoolVector;
import io.github.ndarrayspark.format.internal.vector.BytesVector;
import io.github.ndarrayspark.format.internal.vector.DoubleVector;
import io.github.ndarrayspark.format.internal.vector.FloatVector;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.ListVector;
import io.github.ndarrayspark.format.internal.vector.LongVector;
import io.github.ndarrayspark.format.internal.vector.StructVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.Arrays;

/** Fixed-width values as their bits in a long: 32-bit ones sign-extended, booleans 0 or 1. */
public final class Words {
  private Words() {}

  public static boolean isFixedWidth(Physical type) {
    return type != Physical.BYTES && type != Physical.LIST && type != Physical.STRUCT;
  }

  public static boolean isInteger(Physical type) {
    return type == Physical.INT || type == Physical.LONG;
  }

  public static boolean isFloating(Physical type) {
    return type == Physical.FLOAT || type == Physical.DOUBLE;
  }

  /** The bits that one value of a fixed-width type takes. */
  public static int width(DType type) {
    return switch (type.physical()) {
      case BOOL -> 1;
      case INT, FLOAT -> Integer.SIZE;
      default -> Long.SIZE;
    };
  }

  public static long get(Vector vector, int index) {
    if (vector instanceof IntVector ints) {
      return ints.values()[index];
    } else if (vector instanceof LongVector longs) {
      return longs.values()[index];
    } else if (vector instanceof FloatVector floats) {
      return Float.floatToRawIntBits(floats.values()[index]);
    } else if (vector instanceof DoubleVector doubles) {
      return Double.doubleToRawLongBits(doubles.values()[index]);
    }
    return ((BoolVector) vector).value(index) ? 1 : 0;
  }

  public static double asDouble(Vector floats, int index) {
    return floats instanceof FloatVector singles
        ? singles.values()[index]
        : ((DoubleVector) floats).values()[index];
  }

  /** Overwrites a value of a vector that nobody else has seen yet. */
  public static void set(Vector vector, int index, long word) {
    if (vector instanceof IntVector ints) {
      ints.values()[index] = (int) word;
    } else if (vector instanceof LongVector longs) {
      longs.values()[index] = word;
    } else if (vector instanceof FloatVector floats) {
      floats.values()[index] = Float.intBitsToFloat((int) word);
    } else if (vector instanceof DoubleVector doubles) {
      doubles.values()[index] = Double.longBitsToDouble(word);
    } else if (word != 0) {
      Bits.set(((BoolVector) vector).bits(), index);
    } else {
      Bits.clear(((BoolVector) vector).bits(), index);
    }
  }

  /** Overwrites a range as {@link #set} does one value. */
  public static void fill(Vector vector, int from, int to, long word) {
    if (vector instanceof IntVector ints) {
      Arrays.fill(ints.values(), from, to, (int) word);
    } else if (vector instanceof LongVector longs) {
      Arrays.fill(longs.values(), from, to, word);
    } else if (vector instanceof FloatVector floats) {
      Arrays.fill(floats.values(), from, to, Float.intBitsToFloat((int) word));
    } else if (vector instanceof DoubleVector doubles) {
      Arrays.fill(doubles.values(), from, to, Double.longBitsToDouble(word));
    } else {
      long[] bits = ((BoolVector) vector).bits();
      for (int at = from; at < to; at = (at | 63) + 1) {
        long mask = (-1L << at) & (to >>> 6 == at >>> 6 ? ~(-1L << to) : -1L);
        bits[at >>> 6] = word != 0 ? bits[at >>> 6] | mask : bits[at >>> 6] & ~mask;
      }
    }
  }

  /** A vector whose values are yet to be set. */
  public static Vector allocate(DType type, int length, Scratch scratch) {
    return switch (type.physical()) {
      case BOOL -> new BoolVector(Bits.none(length), length, null);
      case INT -> new IntVector(type, scratch.ints(length), length, null);
      case LONG -> new LongVector(type, scratch.longs(length), length, null);
      case FLOAT -> new FloatVector(type, scratch.floats(length), length, null);
      case DOUBLE -> new DoubleVector(type, scratch.doubles(length), length, null);
      case BYTES, LIST, STRUCT -> throw new IllegalArgumentException(type + " has no fixed width");
    };
  }

  /** The array of values of a vector of numbers, for copying. */
  public static Object array(Vector vector) {
    if (vector instanceof IntVector ints) {
      return ints.values();
    } else if (vector instanceof LongVector longs) {
      return longs.values();
    }
    return vector instanceof FloatVector floats
        ? floats.values()
        : ((DoubleVector) vector).values();
  }

  public static IntVector ints(int[] values) {
    return new IntVector(DType.INT32, values, values.length, null);
  }

  /** The same arrays under another validity. */
  public static Vector withValidity(Vector vector, long[] validity) {
    DType type = vector.type();
    int length = vector.length();
    if (vector instanceof IntVector ints) {
      return new IntVector(type, ints.values(), length, validity);
    } else if (vector instanceof LongVector longs) {
      return new LongVector(type, longs.values(), length, validity);
    } else if (vector instanceof FloatVector floats) {
      return new FloatVector(type, floats.values(), length, validity);
    } else if (vector instanceof DoubleVector doubles) {
      return new DoubleVector(type, doubles.values(), length, validity);
    } else if (vector instanceof BytesVector bytes) {
      return new BytesVector(type, bytes.offsets(), bytes.bytes(), length, validity);
    } else if (vector instanceof ListVector lists) {
      return new ListVector(lists.offsets(), lists.elements(), length, validity);
    } else if (vector instanceof StructVector structs) {
      return new StructVector(type, structs.members(), length, validity);
    }
    return new BoolVector(((BoolVector) vector).bits(), length, validity);
  }
}
