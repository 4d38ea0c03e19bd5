package io.github.ndarrayspark.format.internal.encoding.gaps;

import io.github.ndarrayspark.format.internal.encoding.EncodedArray;
import io.github.ndarrayspark.format.internal.encoding.Encoding;
import io.github.ndarrayspark.format.internal.encoding.Match;
import io.github.ndarrayspark.format.internal.encoding.Node;
import io.github.ndarrayspark.format.internal.encoding.NodeReader;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.encoding.Selection;
import io.github.ndarrayspark.format.internal.encoding.Words;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.type.Physical;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.BoolVector;
import io.github.ndarrayspark.format.internal.vector.Vector;

/** Nulls as a validity child over values that keep their places. */
public final class MaskedEncoding implements Encoding {
  private static final int ID = 13;

  @Override
  public int id() {
    return ID;
  }

  @Override
  public boolean accepts(Physical type) {
    return Words.isFixedWidth(type);
  }

  @Override
  public boolean holdsNulls() {
    return true;
  }

  @Override
  public EncodedArray read(NodeReader in, DType type, int length) {
    return new View(in.child(DType.BOOL, length), in.child(type, length));
  }

  public static Node write(Node validity, Node values) {
    return new Node(ID).child(validity).child(values);
  }

  private static final class View extends EncodedArray {
    private final EncodedArray validity;
    private final EncodedArray values;

    View(EncodedArray validity, EncodedArray values) {
      super("masked", values.type(), values.length(), validity, values);
      this.validity = validity;
      this.values = values;
    }

    @Override
    protected Vector decode(Selection selection, Scratch scratch) {
      long[] valid = ((BoolVector) validity.read(selection, scratch)).bits();
      return Words.withValidity(values.read(selection, scratch), valid);
    }

    @Override
    public long[] matches(Match match) {
      long[] mask = values.matches(match);
      return mask == null ? null : Bits.and(mask, validity());
    }

    @Override
    public long[] validity() {
      return ((BoolVector) validity.canonical()).bits();
    }
  }
}
