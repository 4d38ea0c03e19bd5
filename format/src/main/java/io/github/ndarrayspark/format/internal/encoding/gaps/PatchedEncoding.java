package io.github.ndarrayspark.format.internal.encoding.gaps;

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
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.Arrays;

/** Values with exceptions: a base, and other values that replace it at some positions. */
public final class PatchedEncoding implements Encoding {
  private static final int ID = 8;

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
    int count = in.count("the number of exceptions", 1, length);
    return new View(in.child(type, length), in.child(DType.INT32, count), in.child(type, count));
  }

  /** Adds to a base the values of the vector at rising positions, if there are any. */
  public static Node write(Node base, Vector vector, int[] positions, Hints hints) {
    if (positions.length == 0) {
      return base;
    }
    Node exceptions =
        new Node()
            .child(hints.forPositions().encode(Words.ints(positions)))
            .child(hints.below(null).without(Hints.PATCHES).encode(vector.take(positions)));
    return new Node(ID)
        .varint(positions.length)
        .child(base)
        .child(exceptions.slow(positions.length));
  }

  private static final class View extends EncodedArray {
    private final EncodedArray base;
    private final EncodedArray positions;
    private final EncodedArray values;

    View(EncodedArray base, EncodedArray positions, EncodedArray values) {
      super("patched", base.type(), base.length(), base, positions, values);
      this.base = base;
      this.positions = positions;
      this.values = values;
    }

    @Override
    protected Vector decode(Selection selection, Scratch scratch) {
      int[] at = Positions.read(positions, 0, length() - 1, scratch);
      int first = Positions.below(at, positions.length(), selection.from());
      int end = Positions.below(at, positions.length(), selection.to());
      Vector patches = values.read(Selection.range(first, end), scratch);
      if (selection.isSparse()) {
        Vector out = base.read(selection, scratch);
        for (int i = 0; i < out.length(); i++) {
          int patch = Arrays.binarySearch(at, first, end, selection.get(i));
          if (patch >= 0) {
            Words.set(out, i, Words.get(patches, patch - first));
          }
        }
        return out;
      }
      int from = selection.from();
      Vector out = base.read(Selection.range(from, selection.to()), scratch);
      for (int patch = first; patch < end; patch++) {
        Words.set(out, at[patch] - from, Words.get(patches, patch - first));
      }
      return selection.pick(out, from, scratch);
    }

    @Override
    public long[] matches(Match match) {
      long[] mask = base.matches(match);
      if (mask != null) {
        int[] at = Positions.read(positions, 0, length() - 1, Scratch.NONE);
        long[] passing = values.mask(match);
        for (int patch = 0; patch < positions.length(); patch++) {
          mask[at[patch] >>> 6] &= ~(1L << at[patch]);
          mask[at[patch] >>> 6] |= ((passing[patch >>> 6] >>> patch) & 1) << at[patch];
        }
      }
      return mask;
    }
  }
}
