package io.github.ndarrayspark.engine.internal.batch;

import io.github.ndarrayspark.format.internal.encoding.Scratch;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The cells of a batch that count.
 *
 * @param positions ascending, and perhaps longer than the count; null for the first so many
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared by equals.
public record Rows(int[] positions, int count) {
  public static Rows all(int count) {
    return new Rows(null, count);
  }

  public int at(int index) {
    return positions == null ? index : positions[index];
  }

  /** Those whose code is at least 0, or else those whose code is negative. */
  public Rows where(int[] codes, boolean found, Scratch scratch) {
    int[] kept = scratch.ints(count);
    int flip = found ? 1 : 0;
    int size = 0;
    for (int k = 0; k < count; k++) {
      int row = at(k);
      kept[size] = row;
      size += (codes[row] >>> 31) ^ flip;
    }
    return size == count ? this : new Rows(kept, size);
  }

  /** The positions, in an array of their own that is exactly as long. */
  public int[] toArray() {
    return positions == null
        ? IntStream.range(0, count).toArray()
        : Arrays.copyOf(positions, count);
  }
}
