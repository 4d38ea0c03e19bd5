package io.github.ndarrayspark.format.internal.encoding.predicted;

import io.github.ndarrayspark.format.internal.encoding.Node;
import io.github.ndarrayspark.format.internal.encoding.NodeReader;
import io.github.ndarrayspark.format.internal.encoding.buffers.BitStream;
import io.github.ndarrayspark.format.internal.encoding.buffers.Kernels;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.type.Physical;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.DoubleVector;
import io.github.ndarrayspark.format.internal.vector.FloatVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.Arrays;

/**
 * Floats as whole numbers of one unit, which can be predicted across zero and across exponents, and
 * <i>tails</i>: the significant bits of each that lie below the unit.
 *
 * <p>A negative float has the complement of its number of units, so that -0.0 has one too.
 */
final class FixedPoint {
  private static final int MOST_BITS = 30;

  /** Neighbours differ by about so many bits of units at most, so that weighing them fits 32. */
  private static final int DIFFERENCE_BITS = 18;

  private final int unit;
  private final int precision;

  private final int bias;

  /**
   * A way to split floats.
   *
   * @param unit the exponent of the unit
   * @param precision how many bits of a significand are kept, with its leading one
   */
  private FixedPoint(boolean single, int unit, int precision) {
    this.unit = unit;
    this.precision = precision;

    this.bias = single ? Float.MAX_EXPONENT : Double.MAX_EXPONENT;
  }

  static FixedPoint read(NodeReader in, DType type) {
    boolean single = type.physical() == Physical.FLOAT;
    int bias = single ? Float.MAX_EXPONENT : Double.MAX_EXPONENT;
    int unit = in.count("a unit's exponent", 1, 2 * bias) - bias;
    return new FixedPoint(single, unit, in.count("a precision", 1, single ? 24 : 53));
  }

  Node write(Node node) {
    return node.varint(unit + bias).varint(precision);
  }

  /** The floats' bits as those of doubles, which hold any finite float exactly. */
  static long[] widen(Vector floats) {
    long[] words = new long[floats.length()];
    if (floats instanceof FloatVector singles) {
      float[] values = singles.values();
      for (int i = 0; i < words.length; i++) {
        words[i] = Double.doubleToRawLongBits(values[i]);
      }
    } else {
      double[] values = ((DoubleVector) floats).values();
      for (int i = 0; i < words.length; i++) {
        words[i] = Double.doubleToRawLongBits(values[i]);
      }
    }
    return words;
  }

  static boolean isFinite(long word) {
    return exponent(word) <= Double.MAX_EXPONENT;
  }

  private static int exponent(long word) {
    return (int) (word << 1 >>> 53) - Double.MAX_EXPONENT;
  }

  /** The split that holds the greatest of the finite values, and all the bits that any uses. */
  static FixedPoint of(long[] words, boolean single) {
    int least = single ? Float.MIN_EXPONENT : Double.MIN_EXPONENT;
    int top = least;
    long used = 1L << 52;
    for (long word : words) {
      if (isFinite(word)) {
        int exponent = exponent(word);
        if (exponent > top) {
          top = exponent;
        }
        used |= word;
      }
    }
    int precision = 53 - Long.numberOfTrailingZeros(used);
    int finest = top + 1 - Math.min(precision, MOST_BITS);
    int unit = Math.max(finest, Math.min(top, usualStep(words) - DIFFERENCE_BITS));
    return new FixedPoint(single, Math.max(least, unit), precision);
  }

  /** The exponent that most differences between neighbours stay within. */
  private static int usualStep(long[] words) {
    int[] exponents = new int[Math.min(32, words.length)];
    for (int i = 0; i < exponents.length; i++) {
      int at = (int) (((long) words.length * i / exponents.length + 7L * i) % words.length);
      double step =
          Double.longBitsToDouble(words[at]) - Double.longBitsToDouble(words[Math.max(0, at - 1)]);
      exponents[i] = Double.isFinite(step) ? Math.getExponent(step) : Double.MIN_EXPONENT;
    }
    Arrays.sort(exponents);
    return exponents[exponents.length * 3 / 4];
  }

  /** The units of each value. One that is not finite, or lies below a unit, is set as a miss. */
  int[] units(long[] words, long[] misses) {
    int[] units = new int[words.length];
    for (int i = 0; i < words.length; i++) {
      long word = words[i];
      int above = exponent(word) - unit;
      int whole = 0;
      if (above >= 0 && isFinite(word)) {
        whole = (int) ((word << 11 | Long.MIN_VALUE) >>> (63 - above));
      } else if (word << 1 != 0) {
        Bits.set(misses, i);
      }
      units[i] = whole ^ (int) (word >> 63);
    }
    return units;
  }

  private int tailBits(int whole) {
    return whole == 0 ? 0 : precision - Integer.SIZE + Integer.numberOfLeadingZeros(whole);
  }

  /** Appends the tails of the needed values in a range, after their size. */
  void writeTails(long[] words, int[] units, long[] needed, int from, int to, Node out) {
    byte[] bytes = new byte[(int) ((long) (to - from) * precision / Byte.SIZE) + 2 * Long.BYTES];
    long pending = 0;
    int bits = 0;
    int size = 0;
    for (int i = from; i < to; i++) {
      int width = needed == null || Bits.get(needed, i) ? tailBits(units[i] ^ units[i] >> 31) : 0;
      pending |= ((words[i] >>> (53 - precision)) & ((1L << width) - 1)) << bits;
      bits += width;
      BitStream.setLong(bytes, size, pending);
      size += bits >>> 3;
      pending >>>= bits & ~7;
      bits &= 7;
    }
    size += bits == 0 ? 0 : 1;
    out.append(bytes, 0, size);
  }

  /** How many bytes the tails of so many values can be read from, however damaged. */
  static int room(int count) {
    return Math.multiplyExact(count + 2, Long.BYTES);
  }

  /** Sets floats from {@code at} on, and returns how many bits of the tails that took. */
  long join(int[] units, int count, byte[] tails, int[] spare, Vector out, int at) {
    return out instanceof FloatVector floats
        ? Kernels.BEST.addTails(
            units, count, Math.scalb(1f, unit), precision, tails, spare, floats.values(), at)
        : join(units, count, tails, ((DoubleVector) out).values(), at);
  }

  private long join(int[] units, int count, byte[] tails, double[] out, int at) {
    int spare = Integer.SIZE - precision;
    int dropped = 53 - precision;
    double scale = Math.scalb(1.0, unit);
    long bit = 0;
    for (int i = 0; i < count; i++) {
      int sign = units[i] >> 31;
      int whole = units[i] ^ sign;
      int width = (Integer.numberOfLeadingZeros(whole) - spare) & (-whole >> 31) & 63;
      long tail = (BitStream.getLong(tails, (int) (bit >>> 3)) >>> (bit & 7)) & ~(-1L << width);
      bit += width;
      long bits = Double.doubleToRawLongBits(whole * scale);
      out[at + i] = Double.longBitsToDouble(bits | tail << dropped | (long) sign << 63);
    }
    return bit;
  }
}
