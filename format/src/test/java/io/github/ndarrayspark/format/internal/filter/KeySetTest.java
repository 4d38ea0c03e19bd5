package io.github.ndarrayspark.format.internal.filter;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class KeySetTest {
  private static final long[] EDGES = {
    Long.MIN_VALUE, Long.MIN_VALUE + 1, -2, -1, 0, 1, 7, Long.MAX_VALUE - 1, Long.MAX_VALUE
  };

  @Test
  void masksAnIntervalOfAnyWidth() {
    long[] keys = IntStream.range(0, 200).mapToLong(i -> EDGES[i % EDGES.length]).toArray();
    int length = 131;
    for (long first : EDGES) {
      for (long last : EDGES) {
        BitSet expected = new BitSet();
        for (int i = 0; i < length; i++) {
          expected.set(i, first <= keys[i] && keys[i] <= last);
        }
        assertThat(BitSet.valueOf(KeySet.between(first, last).mask(keys, length)))
            .as("%d to %d", first, last)
            .isEqualTo(expected);
      }
    }
  }
}
