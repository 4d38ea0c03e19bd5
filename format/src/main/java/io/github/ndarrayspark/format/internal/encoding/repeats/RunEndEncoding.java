package io.github.ndarrayspark.format.internal.encoding.repeats;

import io.github.ndarrayspark.format.internal.encoding.Aggregates;
import io.github.ndarrayspark.format.internal.encoding.EncodedArray;
import io.github.ndarrayspark.format.internal.encoding.Encoding;
import io.github.ndarrayspark.format.internal.encoding.Hints;
import io.github.ndarrayspark.format.internal.encoding.Match;
import io.github.ndarrayspark.format.internal.encoding.Node;
import io.github.ndarrayspark.format.internal.encoding.NodeReader;
import io.github.ndarrayspark.format.internal.encoding.Positions;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.encoding.Selection;
import io.github.ndarrayspark.format.internal.encoding.Words;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.type.Physical;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.Arrays;

/** Long runs of equal values: where each ends, and its value. */
public final class RunEndEncoding implements Encoding {
  private static final int ID = 6;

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
    return new View(length, in.child(DType.INT32, runs), in.child(type, runs));
  }

  public static Node write(Runs runs, Hints hints) {
    return new Node(ID)
        .varint(runs.count())
        .child(hints.forPositions().encode(runs.ends()))
        .child(hints.below(null).without(Hints.RUNS).encode(runs.values()));
  }

  private static final class View extends EncodedArray {
    private final EncodedArray ends;
    private final EncodedArray values;

    View(int length, EncodedArray ends, EncodedArray values) {
      super("runend", values.type(), length, ends, values);
      this.ends = ends;
      this.values = values;
    }

    @Override
    protected Vector decode(Selection selection, Scratch scratch) {
      int[] runEnds = readEnds(scratch);
      if (selection.isSparse()) {
        int[] runs = new int[selection.count()];
        Arrays.setAll(runs, i -> runOf(runEnds, selection.get(i)));
        return values.read(Selection.of(runs), scratch);
      }
      int from = selection.from();
      int first = runOf(runEnds, from);
      Vector touched =
          values.read(Selection.range(first, runOf(runEnds, selection.to() - 1) + 1), scratch);
      Vector out = Words.allocate(type(), selection.to() - from, scratch);
      for (int run = 0, at = 0; run < touched.length(); run++) {
        int end = Math.min(runEnds[first + run] - from, out.length());
        Words.fill(out, at, end, Words.get(touched, run));
        at = end;
      }
      return selection.pick(out, from, scratch);
    }

    @Override
    public long[] matches(Match match) {
      int[] runEnds = readEnds(Scratch.NONE);
      long[] mask = Bits.none(length());
      for (int run : Bits.positions(values.mask(match), values.length())) {
        Bits.setRange(mask, run == 0 ? 0 : runEnds[run - 1], runEnds[run]);
      }
      return mask;
    }

    @Override
    public Number sum() {
      int[] runEnds = readEnds(Scratch.NONE);
      int[] lengths = new int[ends.length()];
      Arrays.setAll(lengths, run -> runEnds[run] - (run == 0 ? 0 : runEnds[run - 1]));
      return Aggregates.sum(values.canonical(), lengths);
    }

    private int runOf(int[] runEnds, int position) {
      return Positions.below(runEnds, ends.length(), position + 1);
    }

    private int[] readEnds(Scratch scratch) {
      int[] runEnds = Positions.read(ends, 1, length(), scratch);
      NodeReader.check(runEnds[ends.length() - 1] == length(), "runs end before the values do");
      return runEnds;
    }
  }
}
