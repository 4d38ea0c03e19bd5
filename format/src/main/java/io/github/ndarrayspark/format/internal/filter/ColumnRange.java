package io.github.ndarrayspark.format.internal.filter;

import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.BytesVector;
import io.github.ndarrayspark.format.internal.vector.FloatVector;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.Arrays;

/**
 * What is known of one column over a tile or a file. The bounds hold only where it has a value.
 *
 * @param min the least {@link Values#key} of a fixed-width column
 * @param minBytes no greater than any value of a string or binary column; otherwise null
 * @param maxBytes the greatest value, or its beginning if longer than {@link #EXACT_BYTES}
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared by equals.
public record ColumnRange(
    boolean hasNull, boolean hasValue, long min, long max, byte[] minBytes, byte[] maxBytes) {
  public static final int EXACT_BYTES = 60;
  public static final ColumnRange ALL_NULL = new ColumnRange(true, false, 0, 0, null, null);

  /** Whether columns of this type have bounds. */
  public static boolean covers(DType type) {
    return Values.hasKeys(type) || type.equals(DType.STRING) || type.equals(DType.BINARY);
  }

  public static ColumnRange of(long min, long max) {
    return new ColumnRange(false, true, min, max, null, null);
  }

  /** The range of a vector whose type it {@link #covers}. */
  public static ColumnRange of(Vector vector) {
    int nulls = vector.nullCount();
    if (nulls == vector.length()) {
      return ALL_NULL;
    }
    if (vector instanceof BytesVector bytes) {
      return ofBytes(bytes, nulls > 0);
    } else if (nulls == 0 && vector instanceof FloatVector floats) {
      return ofFloats(floats);
    }
    long[] keys = Values.keys(vector);
    long min = Long.MAX_VALUE;
    long max = Long.MIN_VALUE;
    for (int i = 0; i < vector.length(); i++) {
      if (nulls == 0 || !vector.isNull(i)) {
        min = Math.min(min, keys[i]);
        max = Math.max(max, keys[i]);
      }
    }
    return new ColumnRange(nulls > 0, true, min, max, null, null);
  }

  /** Orders the floats' bits as keys are ordered, which spares making a key of each. */
  private static ColumnRange ofFloats(FloatVector floats) {
    float[] values = floats.values();
    int min = Integer.MAX_VALUE;
    int max = Integer.MIN_VALUE;
    for (int i = 0; i < floats.length(); i++) {
      int ordered = flipNegative(Float.floatToRawIntBits(values[i]));
      if (ordered < min || ordered > max) {
        // Every NaN counts as the one that is greatest.
        ordered = flipNegative(Float.floatToIntBits(values[i]));
        min = Math.min(min, ordered);
        max = Math.max(max, ordered);
      }
    }
    return of(
        Values.key(Float.intBitsToFloat(flipNegative(min))),
        Values.key(Float.intBitsToFloat(flipNegative(max))));
  }

  private static int flipNegative(int bits) {
    return bits ^ ((bits >> 31) >>> 1);
  }

  public ColumnRange union(ColumnRange other) {
    boolean nulls = hasNull || other.hasNull;
    if (!hasValue || !other.hasValue) {
      ColumnRange some = hasValue ? this : other;
      return new ColumnRange(
          nulls, some.hasValue, some.min, some.max, some.minBytes, some.maxBytes);
    }
    if (minBytes == null) {
      return new ColumnRange(
          nulls, true, Math.min(min, other.min), Math.max(max, other.max), null, null);
    }
    return new ColumnRange(
        nulls,
        true,
        0,
        0,
        Arrays.compareUnsigned(minBytes, other.minBytes) <= 0 ? minBytes : other.minBytes,
        Arrays.compareUnsigned(ceiling(), other.ceiling()) >= 0 ? maxBytes : other.maxBytes);
  }

  /** Whether the two may share a value. A range without values is taken to. */
  public boolean overlaps(ColumnRange other) {
    if (!hasValue || !other.hasValue) {
      return true;
    } else if (minBytes == null) {
      return min <= other.max && other.min <= max;
    }
    return !isBelow(other.minBytes) && !other.isBelow(minBytes);
  }

  /** Whether every string in the range is surely less than the given one. */
  public boolean isBelow(byte[] value) {
    int length =
        maxBytes.length > EXACT_BYTES ? Math.min(value.length, maxBytes.length) : value.length;
    return Arrays.compareUnsigned(maxBytes, 0, maxBytes.length, value, 0, length) < 0;
  }

  /** Orders upper bounds: a cut one stands for everything that begins with it. */
  private byte[] ceiling() {
    if (maxBytes.length <= EXACT_BYTES) {
      return maxBytes;
    }
    byte[] padded = Arrays.copyOf(maxBytes, EXACT_BYTES + 5);
    Arrays.fill(padded, maxBytes.length, padded.length, (byte) 0xFF);
    return padded;
  }

  private static ColumnRange ofBytes(BytesVector vector, boolean hasNull) {
    int least = -1;
    int greatest = -1;
    for (int i = 0; i < vector.length(); i++) {
      if (!vector.isNull(i)) {
        least = least < 0 || Values.compare(vector, i, vector, least) < 0 ? i : least;
        greatest = greatest < 0 || Values.compare(vector, i, vector, greatest) > 0 ? i : greatest;
      }
    }
    return new ColumnRange(hasNull, true, 0, 0, cut(vector, least), cut(vector, greatest));
  }

  /** Cuts a long value after the UTF-8 character that passes {@link #EXACT_BYTES}. */
  private static byte[] cut(BytesVector vector, int index) {
    int from = vector.offsets()[index];
    int size = vector.offsets()[index + 1] - from;
    int length = Math.min(size, EXACT_BYTES + 1);
    while (length < Math.min(size, EXACT_BYTES + 4)
        && (vector.bytes()[from + length] & 0xC0) == 0x80) {
      length++;
    }
    return Arrays.copyOfRange(vector.bytes(), from, from + length);
  }
}
