package io.github.ndarrayspark.format.internal.filter;

import io.github.ndarrayspark.format.internal.encoding.Between;
import io.github.ndarrayspark.format.internal.encoding.Match;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.Values;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** A set of {@link Values#key keys}, held as sorted intervals that include both ends. */
public final class KeySet implements Serializable {
  public static final KeySet EMPTY = new KeySet(new long[0]);

  /** First and last of each interval in turn. Intervals neither meet nor touch. */
  private final long[] ends;

  private KeySet(long[] ends) {
    this.ends = ends;
  }

  public static KeySet between(long first, long last) {
    return first > last ? EMPTY : new KeySet(new long[] {first, last});
  }

  public static KeySet of(long... keys) {
    return merge(Arrays.stream(keys).mapToObj(key -> new long[] {key, key}));
  }

  public static KeySet union(List<KeySet> sets) {
    return merge(
        sets.stream()
            .flatMap(
                set ->
                    IntStream.range(0, set.intervals())
                        .mapToObj(i -> new long[] {set.first(i), set.last(i)})));
  }

  public static KeySet intersection(List<KeySet> sets) {
    return union(sets.stream().map(KeySet::complement).toList()).complement();
  }

  public KeySet complement() {
    LongStream.Builder gaps = LongStream.builder();
    long next = Long.MIN_VALUE;
    for (int i = 0; i < intervals(); i++) {
      if (first(i) > next) {
        gaps.add(next).add(first(i) - 1);
      }
      if (last(i) == Long.MAX_VALUE) {
        return new KeySet(gaps.build().toArray());
      }
      next = last(i) + 1;
    }
    return new KeySet(gaps.add(next).add(Long.MAX_VALUE).build().toArray());
  }

  public int intervals() {
    return ends.length / 2;
  }

  public long first(int interval) {
    return ends[2 * interval];
  }

  public long last(int interval) {
    return ends[2 * interval + 1];
  }

  /** The first interval that ends at or after the key, or {@link #intervals}. */
  public int ceiling(long key) {
    int at = Arrays.binarySearch(ends, key);
    return (at < 0 ? -at - 1 : at) / 2;
  }

  public boolean meets(long first, long last) {
    int interval = ceiling(first);
    return interval < intervals() && first(interval) <= last;
  }

  public boolean holds(long first, long last) {
    int interval = ceiling(first);
    return interval < intervals() && first(interval) <= first && last <= last(interval);
  }

  /** One bit for each of the first {@code length} keys, set where the key is in the set. */
  public long[] mask(long[] keys, int length) {
    if (intervals() == 1) {
      return new Between(ends[0], ends[1]).mask(keys, length);
    }
    long[] mask = Bits.none(length);
    for (int i = 0; i < length; i++) {
      if (meets(keys[i], keys[i])) {
        Bits.set(mask, i);
      }
    }
    return mask;
  }

  /** The test of values for this set. */
  public Match match() {
    return intervals() == 1
        ? new Between(ends[0], ends[1])
        : values -> Bits.and(mask(Values.keys(values), values.length()), values.validity());
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof KeySet set && Arrays.equals(ends, set.ends);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(ends);
  }

  private static KeySet merge(Stream<long[]> intervals) {
    List<long[]> sorted = intervals.sorted(Comparator.comparingLong(pair -> pair[0])).toList();
    long[] ends = new long[2 * sorted.size()];
    int size = 0;
    for (long[] pair : sorted) {
      if (size > 0 && (pair[0] <= ends[size - 1] || pair[0] - 1 == ends[size - 1])) {
        ends[size - 1] = Math.max(ends[size - 1], pair[1]);
      } else {
        ends[size++] = pair[0];
        ends[size++] = pair[1];
      }
    }
    return new KeySet(Arrays.copyOf(ends, size));
  }
}
