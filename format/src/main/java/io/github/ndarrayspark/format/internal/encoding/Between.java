package io.github.ndarrayspark.format.internal.encoding;

import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.function.LongPredicate;
import java.util.function.LongUnaryOperator;

/**
 * The fixed-width values whose {@link Values#key keys} lie from {@code first} to {@code last}, both
 * included. An encoding that keeps order can turn this into a range of what it stores.
 */
public record Between(long first, long last) implements Match {
  private static final Between NOTHING = new Between(1, 0);

  public boolean isEmpty() {
    return first > last;
  }

  /** The numbers from {@code least} to {@code most} whose keys lie here. Keys must never fall. */
  public Between preimage(LongUnaryOperator keyOf, long least, long most) {
    if (isEmpty() || keyOf.applyAsLong(most) < first || keyOf.applyAsLong(least) > last) {
      return NOTHING;
    }
    // The complement reverses the order, so one search finds either end.
    return new Between(
        lowest(least, most, number -> keyOf.applyAsLong(number) >= first),
        ~lowest(~most, ~least, number -> keyOf.applyAsLong(~number) <= last));
  }

  @Override
  public long[] mask(Vector values) {
    if (values instanceof IntVector ints) {
      long[] mask = Bits.none(values.length());
      mark(ints.values(), values.length(), mask, 0);
      return Bits.and(mask, values.validity());
    }
    return Bits.and(mask(Values.keys(values), values.length()), values.validity());
  }

  /** A new bitmap of those of the first so many keys that lie here. */
  public long[] mask(long[] keys, int length) {
    long[] mask = Bits.none(length);
    long width = last - first;
    for (int from = 0; from < length && !isEmpty(); from += Long.SIZE) {
      long inside = 0;
      for (int i = from, to = Math.min(length, from + Long.SIZE); i < to; i++) {
        // No borrow in the unsigned width - distance. A comparison would be a branch to guess.
        long distance = keys[i] - first;
        long borrow = (~width & distance) | (~(width ^ distance) & (width - distance));
        inside |= ~borrow >>> 63 << i;
      }
      mask[from >>> 6] = inside;
    }
    return mask;
  }

  /** Writes the bits of so many integers into a bitmap, from one of its words on. */
  public void mark(int[] values, int length, long[] mask, int word) {
    long low = Math.max(first, Integer.MIN_VALUE);
    long high = Math.min(last, Integer.MAX_VALUE);
    for (int from = 0; from < length && low <= high; from += Long.SIZE) {
      long inside = 0;
      for (int i = from, to = Math.min(length, from + Long.SIZE); i < to; i++) {
        inside |= ~((values[i] - low) | (high - values[i])) >>> 63 << i;
      }
      mask[word + (from >>> 6)] = inside;
    }
  }

  /** The least number that passes a test which {@code most} and all above one that passes do. */
  private static long lowest(long least, long most, LongPredicate passes) {
    long low = least;
    long high = most;
    while (low < high) {
      long middle = low + ((high - low) >>> 1);
      if (passes.test(middle)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }
}
