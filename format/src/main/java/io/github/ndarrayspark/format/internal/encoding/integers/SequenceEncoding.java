package io.github.ndarrayspark.format.internal.encoding.integers;

import io.github.ndarrayspark.format.internal.encoding.Between;
import io.github.ndarrayspark.format.internal.encoding.EncodedArray;
import io.github.ndarrayspark.format.internal.encoding.Encoding;
import io.github.ndarrayspark.format.internal.encoding.Match;
import io.github.ndarrayspark.format.internal.encoding.Node;
import io.github.ndarrayspark.format.internal.encoding.NodeReader;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.encoding.Selection;
import io.github.ndarrayspark.format.internal.encoding.Statistics;
import io.github.ndarrayspark.format.internal.encoding.Words;
import io.github.ndarrayspark.format.internal.encoding.flat.PlainEncoding;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.type.Physical;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.math.BigInteger;

/** Integers that rise or fall by a fixed step. */
public final class SequenceEncoding implements Encoding {
  private static final int ID = 2;

  @Override
  public int id() {
    return ID;
  }

  @Override
  public boolean accepts(Physical type) {
    return Words.isInteger(type);
  }

  @Override
  public EncodedArray read(NodeReader in, DType type, int length) {
    long first = in.signed();
    long step = in.signed();
    NodeReader.check(fits(type, length, first, step), "a sequence overflows its type");
    return new View(type, length, first, step);
  }

  /** The node, or null unless the values are a sequence. */
  public static Node tryWrite(Vector vector) {
    long first = Words.get(vector, 0);
    long step = vector.length() == 1 ? 0 : Words.get(vector, 1) - first;
    for (int i = vector.length() - 1; i > 1; i--) {
      if (Words.get(vector, i) != first + i * step) {
        return null;
      }
    }
    return fits(vector.type(), vector.length(), first, step)
        ? new Node(ID).signed(first).signed(step)
        : null;
  }

  private static boolean fits(DType type, int length, long first, long step) {
    BigInteger start = BigInteger.valueOf(first);
    BigInteger last = BigInteger.valueOf(step).multiply(BigInteger.valueOf(length - 1L)).add(start);
    return Math.max(start.bitLength(), last.bitLength()) < Words.width(type);
  }

  private static final class View extends EncodedArray {
    private final long first;
    private final long step;

    View(DType type, int length, long first, long step) {
      super("sequence", type, length);
      this.first = first;
      this.step = step;
    }

    @Override
    protected Vector decode(Selection selection, Scratch scratch) {
      Vector out = Words.allocate(type(), selection.count(), scratch);
      for (int i = 0; i < out.length(); i++) {
        Words.set(out, i, first + step * selection.get(i));
      }
      return out;
    }

    @Override
    public long[] matches(Match match) {
      if (!(match instanceof Between range)) {
        return null;
      }
      // Falling values rise when they are complemented.
      long flip = step < 0 ? -1 : 0;
      Between rising = step < 0 ? new Between(~range.last(), ~range.first()) : range;
      Between places = rising.preimage(at -> (first + step * at) ^ flip, 0, length() - 1);
      long[] mask = Bits.none(length());
      if (!places.isEmpty()) {
        Bits.setRange(mask, (int) places.first(), (int) places.last() + 1);
      }
      return mask;
    }

    @Override
    public Number sum() {
      BigInteger last = BigInteger.valueOf(first + step * (length() - 1));
      return last.add(BigInteger.valueOf(first))
          .multiply(BigInteger.valueOf(length()))
          .shiftRight(1);
    }

    @Override
    public Statistics statistics() {
      int runs = step == 0 ? 1 : length();
      Object least = take(new int[] {step < 0 ? length() - 1 : 0}).get(0);
      Object most = take(new int[] {step < 0 ? 0 : length() - 1}).get(0);
      boolean sorted = runs == 1 || step > 0;
      long size = PlainEncoding.byteSize(type(), length());
      return new Statistics(
          0, 0, runs, runs == 1, sorted, sorted && runs == length(), least, most, size);
    }
  }
}
