package io.github.ndarrayspark.format.internal.vector;

import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.type.Physical;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.HexFormat;

/** Order, identity and spelling of single scalar values, as Spark SQL has them. */
public final class Values {
  private Values() {}

  /** Whether {@link #key} is defined for the type. */
  public static boolean hasKeys(DType type) {
    return type.physical() != Physical.BYTES && type.isScalar();
  }

  /** A long that sorts as the number does: -0.0 equals 0.0, and NaN is greatest. */
  public static long key(double value) {
    long bits = Double.doubleToLongBits(value + 0.0);
    return bits ^ ((bits >> 63) >>> 1);
  }

  /** The number that has the given key. */
  public static double doubleOfKey(long key) {
    return Double.longBitsToDouble(key ^ ((key >> 63) >>> 1));
  }

  /** A long that sorts as a fixed-width value does. Floats are keyed as doubles. */
  public static long key(Vector vector, int index) {
    if (vector instanceof LongVector longs) {
      return longs.values()[index];
    } else if (vector instanceof IntVector ints) {
      return ints.values()[index];
    } else if (vector instanceof DoubleVector doubles) {
      return key(doubles.values()[index]);
    } else if (vector instanceof FloatVector floats) {
      return key(floats.values()[index]);
    }
    return ((BoolVector) vector).value(index) ? 1 : 0;
  }

  /** Every value's key. The result may be the vector's own array, so it must not be changed. */
  public static long[] keys(Vector vector) {
    if (vector instanceof LongVector longs) {
      return longs.values();
    }
    long[] keys = new long[vector.length()];
    if (vector instanceof IntVector ints) {
      int[] values = ints.values();
      for (int i = 0; i < keys.length; i++) {
        keys[i] = values[i];
      }
    } else if (vector instanceof DoubleVector doubles) {
      double[] values = doubles.values();
      for (int i = 0; i < keys.length; i++) {
        keys[i] = key(values[i]);
      }
    } else if (vector instanceof FloatVector floats) {
      float[] values = floats.values();
      for (int i = 0; i < keys.length; i++) {
        keys[i] = key(values[i]);
      }
    } else {
      for (int i = 0; i < keys.length; i++) {
        keys[i] = key(vector, i);
      }
    }
    return keys;
  }

  /** The value of a fixed-width type that has the given key, boxed as by {@link Vector#get}. */
  public static Object ofKey(DType type, long key) {
    return switch (type.physical()) {
      case BOOL -> key != 0;
      case INT -> (int) key;
      case FLOAT -> (float) doubleOfKey(key);
      case DOUBLE -> doubleOfKey(key);
      default -> key;
    };
  }

  /** The vector of a fixed-width type whose values have the given keys, which it may keep. */
  public static Vector ofKeys(DType type, long[] keys, long[] validity) {
    if (type.physical() == Physical.LONG) {
      return new LongVector(type, keys, keys.length, validity);
    } else if (type.physical() == Physical.INT) {
      int[] narrow = new int[keys.length];
      for (int i = 0; i < keys.length; i++) {
        narrow[i] = (int) keys[i];
      }
      return new IntVector(type, narrow, keys.length, validity);
    }
    VectorBuilder values = new VectorBuilder(type, keys.length);
    for (int i = 0; i < keys.length; i++) {
      if (validity != null && !Bits.get(validity, i)) {
        values.addNull();

      } else {
        values.add(ofKey(type, keys[i]));
      }
    }
    return values.build();
  }

  /** Compares two scalars of one type, null first. */
  public static int compare(Vector left, int i, Vector right, int j) {
    if (left.isNull(i) || right.isNull(j)) {
      return Boolean.compare(right.isNull(j), left.isNull(i));
    }
    if (left instanceof BytesVector a && right instanceof BytesVector b) {
      if (a.type().kind() == DType.Kind.DECIMAL) {
        return new BigInteger(a.value(i)).compareTo(new BigInteger(b.value(j)));
      }
      return Arrays.compareUnsigned(
          a.bytes(),
          a.offsets()[i],
          a.offsets()[i + 1],
          b.bytes(),
          b.offsets()[j],
          b.offsets()[j + 1]);
    }
    return Long.compare(key(left, i), key(right, j));
  }

  /** An object that equals another's exactly when the scalars compare equal; null for null. */
  public static Object identity(Vector vector, int index) {
    if (vector.isNull(index)) {
      return null;
    }
    return vector instanceof BytesVector bytes
        ? ByteBuffer.wrap(bytes.value(index))
        : (Object) key(vector, index);
  }

  public static boolean isNaN(Vector vector, int index) {
    return vector.type().isFloating() && key(vector, index) == key(Double.NaN);
  }

  /** The value as a message should show it. */
  public static String show(Vector vector, int index) {
    return show(vector.type(), vector.get(index));
  }

  /** A boxed value as a message should show it. */
  public static String show(DType type, Object value) {
    if (value == null) {
      return "NULL";
    }
    return switch (type.kind()) {
      case DATE -> LocalDate.ofEpochDay(((Number) value).longValue()).toString();
      case TIMESTAMP, TIMESTAMP_NTZ -> {
        long micros = ((Number) value).longValue();
        String text =
            Instant.ofEpochSecond(micros / 1_000_000, micros % 1_000_000 * 1000).toString();
        yield type.kind() == DType.Kind.TIMESTAMP ? text : text.substring(0, text.length() - 1);
      }
      case STRING -> "'" + new String((byte[]) value, StandardCharsets.UTF_8) + "'";
      case BINARY -> "X'" + HexFormat.of().formatHex((byte[]) value) + "'";
      case DECIMAL ->
          (value instanceof byte[] wide
                  ? new BigDecimal(new BigInteger(wide), type.scale())
                  : BigDecimal.valueOf((Long) value, type.scale()))
              .toPlainString();
      default -> value.toString();
    };
  }
}
