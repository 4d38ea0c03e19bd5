package io.github.ndarrayspark.format.internal.encoding.flat;

import io.github.ndarrayspark.format.internal.encoding.Aggregates;
import io.github.ndarrayspark.format.internal.encoding.EncodedArray;
import io.github.ndarrayspark.format.internal.encoding.Encoding;
import io.github.ndarrayspark.format.internal.encoding.Match;
import io.github.ndarrayspark.format.internal.encoding.Node;
import io.github.ndarrayspark.format.internal.encoding.NodeReader;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.encoding.Selection;
import io.github.ndarrayspark.format.internal.encoding.Statistics;
import io.github.ndarrayspark.format.internal.encoding.Words;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.type.Physical;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.Vector;

/** One fixed-width value, repeated. */
public final class ConstantEncoding implements Encoding {
  private static final int ID = 1;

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
    return new View(type, length, in.signed());
  }

  public static Node write(long word) {
    return new Node(ID).signed(word);
  }

  /** The node, or null unless all values have the same bits. */
  public static Node tryWrite(Vector vector) {
    long first = Words.get(vector, 0);
    for (int i = vector.length() - 1; i > 0; i--) {
      if (Words.get(vector, i) != first) {
        return null;
      }
    }
    return write(first);
  }

  private static final class View extends EncodedArray {
    private final long word;

    View(DType type, int length, long word) {
      super("constant", type, length);
      this.word = word;
    }

    @Override
    protected Vector decode(Selection selection, Scratch scratch) {
      Vector out = Words.allocate(type(), selection.count(), scratch);
      Words.fill(out, 0, out.length(), word);
      return out;
    }

    @Override
    public long[] matches(Match match) {
      return Bits.get(match.mask(slice(0, 1)), 0) ? Bits.all(length()) : Bits.none(length());
    }

    @Override
    public Number sum() {
      return Aggregates.sum(slice(0, 1), new int[] {length()});
    }

    @Override
    public Statistics statistics() {
      Object value = slice(0, 1).get(0);
      int trues = value instanceof Boolean bool && bool ? length() : 0;
      long size = PlainEncoding.byteSize(type(), length());
      return new Statistics(0, trues, 1, true, true, length() == 1, value, value, size);
    }
  }
}
