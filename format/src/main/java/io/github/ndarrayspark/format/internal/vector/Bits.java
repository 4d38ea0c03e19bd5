package io.github.ndarrayspark.format.internal.vector;

import java.util.Arrays;

/** Bitmaps as arrays of longs, least significant bit first, as in Arrow. */
public final class Bits {
  private Bits() {}

  public static long[] none(int length) {
    return new long[(length + 63) >>> 6];
  }

  /** The first {@code length} bits set, and the rest of the last word clear. */
  public static long[] all(int length) {
    long[] bits = none(length);
    Arrays.fill(bits, -1L);
    if ((length & 63) != 0) {
      bits[bits.length - 1] = (1L << length) - 1;
    }
    return bits;
  }

  public static boolean get(long[] bits, int index) {
    return (bits[index >>> 6] & (1L << index)) != 0;
  }

  public static void set(long[] bits, int index) {
    bits[index >>> 6] |= 1L << index;
  }

  public static void clear(long[] bits, int index) {
    bits[index >>> 6] &= ~(1L << index);
  }

  /** Sets the bits from {@code from} up to but excluding {@code to}, which is greater. */
  public static void setRange(long[] bits, int from, int to) {
    int last = (to - 1) >>> 6;
    long fresh = -1L << from;
    for (int word = from >>> 6; word < last; word++) {
      bits[word] |= fresh;
      fresh = -1L;
    }
    bits[last] |= fresh & (-1L >>> -to);
  }

  /** Clears in {@code target} what is clear in {@code other}, and returns it. Null is all set. */
  public static long[] and(long[] target, long[] other) {
    if (target == null) {
      return other == null ? null : other.clone();
    }
    for (int word = 0; other != null && word < Math.min(target.length, other.length); word++) {
      target[word] &= other[word];
    }
    return target;
  }

  /** Clears in {@code target} what is set in {@code other}, and returns it. */
  public static long[] andNot(long[] target, long[] other) {
    Arrays.setAll(target, word -> target[word] & ~other[word]);
    return target;
  }

  /** Sets in {@code target} what is set in {@code other}, and returns it. */
  public static long[] or(long[] target, long[] other) {
    Arrays.setAll(target, word -> target[word] | other[word]);
    return target;
  }

  /** How many of the first {@code length} bits are set. */
  public static int count(long[] bits, int length) {
    int count = 0;
    for (int word = 0; word < length >>> 6; word++) {
      count += Long.bitCount(bits[word]);
    }
    return (length & 63) == 0 ? count : count + Long.bitCount(bits[length >>> 6] << -length);
  }

  /** How many bits of a range are set. */
  public static int count(long[] bits, int from, int to) {
    int count = 0;
    for (int at = from; at < to; at = (at | 63) + 1) {
      long mask = (-1L << at) & (to >>> 6 == at >>> 6 ? ~(-1L << to) : -1L);
      count += Long.bitCount(bits[at >>> 6] & mask);
    }
    return count;
  }

  /** The positions of the set bits among the first {@code length}, ascending. */
  public static int[] positions(long[] bits, int length) {
    int[] positions = new int[count(bits, length)];
    int found = 0;
    for (int word = 0; found < positions.length; word++) {
      for (long rest = bits[word]; rest != 0 && found < positions.length; rest &= rest - 1) {
        positions[found++] = (word << 6) + Long.numberOfTrailingZeros(rest);
      }
    }
    return positions;
  }

  /** The bits of {@code source} in order, at the set places among the first {@code length}. */
  public static long[] deposit(long[] source, long[] places, int length) {
    long[] spread = and(all(length), places);
    for (int word = 0, next = 0; word < spread.length; word++) {
      long kept = 0;
      for (long rest = spread[word]; rest != 0; rest &= rest - 1, next++) {
        kept |= rest & -rest & -((source[next >>> 6] >>> next) & 1);
      }
      spread[word] = kept;
    }
    return spread;
  }

  /** The bits at the given positions; null, which stands for all set, stays null. */
  public static long[] take(long[] bits, int[] positions) {
    if (bits == null) {
      return null;
    }
    long[] taken = none(positions.length);
    for (int i = 0; i < positions.length; i++) {
      taken[i >>> 6] |= ((bits[positions[i] >>> 6] >>> positions[i]) & 1) << i;
    }
    return taken;
  }

  /** Sets in {@code target} the bits of a range of {@code source}; a null source is all set. */
  public static void copy(long[] source, int from, long[] target, int at, int length) {
    for (int i = 0; i < length; i++) {
      if (source == null || get(source, from + i)) {
        set(target, at + i);
      }
    }
  }

  /** A range of bits, moved to position 0; null stays null. */
  public static long[] slice(long[] bits, int from, int to) {
    if (bits == null) {
      return null;
    }
    long[] slice = none(to - from);
    copy(bits, from, slice, 0, to - from);
    return slice;
  }
}
