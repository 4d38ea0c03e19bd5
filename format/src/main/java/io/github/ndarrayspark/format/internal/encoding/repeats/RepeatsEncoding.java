package io.github.ndarrayspark.format.internal.encoding.repeats;

import io.github.ndarrayspark.format.internal.encoding.EncodedArray;
import io.github.ndarrayspark.format.internal.encoding.Encoding;
import io.github.ndarrayspark.format.internal.encoding.Gather;
import io.github.ndarrayspark.format.internal.encoding.Hints;
import io.github.ndarrayspark.format.internal.encoding.Match;
import io.github.ndarrayspark.format.internal.encoding.Node;
import io.github.ndarrayspark.format.internal.encoding.NodeReader;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.encoding.Selection;
import io.github.ndarrayspark.format.internal.encoding.Words;
import io.github.ndarrayspark.format.internal.encoding.flat.PlainEncoding;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.type.Physical;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.BoolVector;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.Arrays;

/** Short runs of equal values: a bit where each begins, and its value. */
public final class RepeatsEncoding implements Encoding {
  private static final int ID = 18;

  @Override
  public int id() {
    return ID;
  }

  @Override
  public boolean accepts(Physical type) {
    return Words.isFixedWidth(type);
  }

  @Override
  public EncodedArray read(NodeReader in, DType type, int length) {
    int runs = in.count("the number of runs", 1, length);
    return new View(in.child(DType.BOOL, length), in.child(type, runs));
  }

  public static Node write(Runs runs, Hints hints) {
    return new Node(ID)
        .varint(runs.count())
        .child(PlainEncoding.compress(runs.starts()))
        .child(hints.below(null).without(Hints.RUNS).encode(runs.values()));
  }

  private static final class View extends EncodedArray {
    private final EncodedArray starts;
    private final EncodedArray values;

    View(EncodedArray starts, EncodedArray values) {
      super("repeats", values.type(), starts.length(), starts, values);
      this.starts = starts;
      this.values = values;
    }

    @Override
    protected Vector decode(Selection selection, Scratch scratch) {
      int to = selection.to();
      long[] bits = ((BoolVector) starts.read(Selection.range(0, to), scratch)).bits();
      int runs = Bits.count(bits, to);
      NodeReader.check(Bits.get(bits, 0) && runs <= values.length(), "runs are miscounted");
      Vector touched = values.read(Selection.range(0, runs), scratch);
      int[] out = scratch.ints(to);
      if (touched instanceof IntVector ints) {
        expand(bits, to, ints.values(), out);
        return selection.pick(new IntVector(type(), out, to, null), 0, scratch);
      }
      for (int i = 0, run = -1; i < to; i++) {
        run += (int) (bits[i >>> 6] >>> i) & 1;
        out[i] = run;
      }
      return selection.pick(Gather.take(touched, out, to, scratch), 0, scratch);
    }

    @Override
    public long[] matches(Match match) {
      long[] bits = ((BoolVector) starts.canonical()).bits();
      NodeReader.check(
          Bits.get(bits, 0) && Bits.count(bits, length()) == values.length(),
          "runs are miscounted");
      long[] passing = values.mask(match);
      // A bit where the outcome differs from that of the run before; their running parity is the
      // mask.
      for (int word = passing.length - 1; word >= 0; word--) {
        passing[word] ^= (passing[word] << 1) | (word == 0 ? 0 : passing[word - 1] >>> 63);
      }
      long[] mask = Bits.deposit(passing, bits, length());
      long before = 0;
      for (int word = 0; word < mask.length; word++) {
        for (int shift = 1; shift < Long.SIZE; shift *= 2) {
          mask[word] ^= mask[word] << shift;
        }
        mask[word] ^= before;
        before = mask[word] >> 63;
      }
      return Bits.and(mask, Bits.all(length()));
    }

    private static void expand(long[] bits, int length, int[] values, int[] out) {
      for (int start = 0, run = -1; start < length; start += Long.SIZE) {
        long word = bits[start >>> 6];
        int end = Math.min(length, start + Long.SIZE);
        if (word == 0) {
          Arrays.fill(out, start, end, values[run]);
          continue;
        }
        for (int i = start; i < end; i++, word >>>= 1) {
          run += (int) word & 1;
          out[i] = values[run];
        }
      }
    }
  }
}
