package io.github.ndarrayspark.format.internal.encoding.repeats;

import io.github.ndarrayspark.format.internal.encoding.Hints;
import io.github.ndarrayspark.format.internal.encoding.Node;
import io.github.ndarrayspark.format.internal.encoding.Words;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.BoolVector;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.Arrays;

/**
 * The runs of values with equal bits in a vector that is not empty.
 *
 * @param starts true where a run begins
 */
public record Runs(Vector vector, BoolVector starts, int count) {
  public static Runs of(Vector vector) {
    int length = vector.length();
    long[] starts = Bits.none(length);
    long previous = ~Words.get(vector, 0);
    for (int from = 0; from < length; from += Long.SIZE) {
      long bits = 0;
      for (int i = from, to = Math.min(length, from + Long.SIZE); i < to; i++) {
        long word = Words.get(vector, i);
        long change = word ^ previous;
        bits |= (change | -change) >>> 63 << i;
        previous = word;
      }
      starts[from >>> 6] = bits;
    }
    return new Runs(vector, new BoolVector(starts, length, null), Bits.count(starts, length));
  }

  /** Whether runs are so long that a position each takes less than a bit a value. */
  public boolean areLong() {
    return count < vector.length() / 24;
  }

  public Vector values() {
    return vector.take(Bits.positions(starts.bits(), vector.length()));
  }

  IntVector ends() {
    int[] ends = Arrays.copyOfRange(Bits.positions(starts.bits(), vector.length()), 1, count + 1);
    ends[count - 1] = vector.length();
    return Words.ints(ends);
  }

  public Node write(Hints hints) {
    return areLong() ? RunEndEncoding.write(this, hints) : RepeatsEncoding.write(this, hints);
  }
}
