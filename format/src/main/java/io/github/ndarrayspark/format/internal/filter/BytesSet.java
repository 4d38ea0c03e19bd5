package io.github.ndarrayspark.format.internal.filter;

import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.BytesVector;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** A set of byte strings in unsigned order, held as the points where membership flips. */
public final class BytesSet implements Serializable {
  /** Ascending. A value is in the set when an odd number of these are at or below it. */
  private final byte[][] flips;

  private BytesSet(List<byte[]> flips) {
    this.flips = flips.toArray(byte[][]::new);
  }

  public static BytesSet atLeast(byte[] value) {
    return new BytesSet(List.of(value));
  }

  public static BytesSet above(byte[] value) {
    return atLeast(next(value));
  }

  public static BytesSet of(List<byte[]> values) {
    Set<byte[]> distinct = new TreeSet<>(Arrays::compareUnsigned);
    distinct.addAll(values);
    List<byte[]> flips = new ArrayList<>();
    for (byte[] value : distinct) {
      if (!flips.isEmpty() && Arrays.equals(flips.get(flips.size() - 1), value)) {
        flips.remove(flips.size() - 1);
      } else {
        flips.add(value);
      }
      flips.add(next(value));
    }
    return new BytesSet(flips);
  }

  public static BytesSet startingWith(byte[] prefix) {
    int length = prefix.length;
    while (length > 0 && prefix[length - 1] == (byte) 0xFF) {
      length--;
    }
    if (length == 0) {
      return atLeast(prefix);
    }
    byte[] end = Arrays.copyOf(prefix, length);
    end[length - 1]++;
    return new BytesSet(List.of(prefix, end));
  }

  public BytesSet complement() {
    List<byte[]> flipped = new ArrayList<>(List.of(flips));
    if (flips.length > 0 && flips[0].length == 0) {
      flipped.remove(0);
    } else {
      flipped.add(0, new byte[0]);
    }
    return new BytesSet(flipped);
  }

  public boolean isOneValue() {
    return flips.length == 2 && Arrays.equals(next(flips[0]), flips[1]);
  }

  boolean meets(ColumnRange range) {
    int passed = passed(range.minBytes(), 0, range.minBytes().length);
    return passed % 2 == 1 || !staysUntil(passed, range);
  }

  boolean holds(ColumnRange range) {
    int passed = passed(range.minBytes(), 0, range.minBytes().length);
    return passed % 2 == 1 && staysUntil(passed, range);
  }

  public long[] mask(BytesVector vector) {
    long[] mask = Bits.none(vector.length());
    int[] offsets = vector.offsets();
    for (int i = 0; i < vector.length(); i++) {
      if (!vector.isNull(i) && passed(vector.bytes(), offsets[i], offsets[i + 1]) % 2 == 1) {
        Bits.set(mask, i);
      }
    }
    return mask;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof BytesSet set && Arrays.deepEquals(flips, set.flips);
  }

  @Override
  public int hashCode() {
    return Arrays.deepHashCode(flips);
  }

  private boolean staysUntil(int flip, ColumnRange range) {
    return flip == flips.length || range.isBelow(flips[flip]);
  }

  private int passed(byte[] bytes, int from, int to) {
    int low = 0;
    int high = flips.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (Arrays.compareUnsigned(flips[middle], 0, flips[middle].length, bytes, from, to) <= 0) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private static byte[] next(byte[] value) {
    return Arrays.copyOf(value, value.length + 1);
  }
}
