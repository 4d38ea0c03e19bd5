package io.github.ndarrayspark.format.internal.encoding.gaps;

import io.github.ndarrayspark.format.internal.encoding.Coded;
import io.github.ndarrayspark.format.internal.encoding.EncodedArray;
import io.github.ndarrayspark.format.internal.encoding.Encoding;
import io.github.ndarrayspark.format.internal.encoding.Gather;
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
import io.github.ndarrayspark.format.internal.vector.BytesVector;
import io.github.ndarrayspark.format.internal.vector.ListVector;
import io.github.ndarrayspark.format.internal.vector.StructVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** Nulls as a validity child, with only the values that are not null. */
public final class CompactedEncoding implements Encoding {
  private static final int ID = 14;

  @Override
  public int id() {
    return ID;
  }

  @Override
  public boolean accepts(Physical type) {
    return true;
  }

  @Override
  public boolean holdsNulls() {
    return true;
  }

  @Override
  public EncodedArray read(NodeReader in, DType type, int length) {
    int present = in.count("the number of values that are not null", 0, length);
    return new View(in.child(DType.BOOL, length), in.child(type, present));
  }

  public static Node write(Node validity, Vector vector, Function<Vector, Node> child) {
    Vector present = vector.take(Bits.positions(vector.validity(), vector.length()));
    return new Node(ID)
        .varint(present.length())
        .child(validity)
        .child(child.apply(Words.withValidity(present, null)));
  }

  private static final class View extends EncodedArray {
    private final EncodedArray validity;
    private final EncodedArray values;

    View(EncodedArray validity, EncodedArray values) {
      super("compacted", values.type(), validity.length(), validity, values);
      this.validity = validity;
      this.values = values;
    }

    @Override
    protected Vector decode(Selection selection, Scratch scratch) {
      long[] valid = readValidity(scratch);
      int from = selection.from();
      int to = selection.to();
      Vector present =
          values.read(Selection.range(Bits.count(valid, from), Bits.count(valid, to)), scratch);
      long[] covered = to - from == length() ? valid : Bits.slice(valid, from, to);
      return selection.pick(spread(present, covered, to - from, scratch), from, scratch);
    }

    @Override
    public ListVector firstLevels(int count, Scratch scratch) {
      long[] valid = readValidity(scratch);
      return (ListVector) spread(values.firstLevels(count, scratch), valid, length(), scratch);
    }

    @Override
    public long[] matches(Match match) {
      long[] mask = values.matches(match);
      return mask == null ? null : Bits.deposit(mask, validity(), length());
    }

    @Override
    public long[] validity() {
      return readValidity(Scratch.NONE);
    }

    @Override
    public Coded coded(Scratch scratch) {
      Coded present = values.coded(scratch);
      if (present == null) {
        return null;
      }
      long[] valid = readValidity(scratch);
      int[] codes = scratch.ints(length());
      for (int i = 0, next = 0; i < length(); i++) {
        codes[i] = Bits.get(valid, i) ? present.codes()[next++] : -1;
      }
      return new Coded(present.dictionary(), codes, true);
    }

    @Override
    public Object bound(int sign) {
      return sign < 0 ? values.min() : values.max();
    }

    @Override
    public Number sum() {
      return values.sum();
    }

    private long[] readValidity(Scratch scratch) {
      long[] valid = ((BoolVector) validity.all(scratch)).bits();
      NodeReader.check(Bits.count(valid, length()) == values.length(), "nulls are miscounted");
      return valid;
    }

    private Vector spread(Vector present, long[] valid, int length, Scratch scratch) {
      // For each position, how many values come before it.
      int[] ranks = scratch.ints(length + 1);
      ranks[0] = 0;
      for (int i = 0, rank = 0; i < length; i++) {
        rank += (int) (valid[i >>> 6] >>> i) & 1;
        ranks[i + 1] = rank;
      }
      if (present instanceof BytesVector strings) {
        int[] offsets = lookUp(strings.offsets(), ranks, length);
        return new BytesVector(type(), offsets, strings.bytes(), length, valid);
      } else if (present instanceof ListVector lists) {
        return new ListVector(
            lookUp(lists.offsets(), ranks, length), lists.elements(), length, valid);
      } else if (present instanceof StructVector) {
        int[] rows = new int[length];
        Arrays.setAll(rows, i -> Bits.get(valid, i) ? ranks[i] : present.length());
        return Vectors.concat(List.of(present, Vectors.nulls(type(), 1))).take(rows);
      } else if (present.length() == 0) {
        return Words.withValidity(Words.allocate(type(), length, scratch), valid);
      }
      for (int i = length - 1; ranks[i] == present.length(); i--) {
        ranks[i] = 0;
      }
      return Words.withValidity(Gather.take(present, ranks, length, scratch), valid);
    }

    private static int[] lookUp(int[] offsets, int[] ranks, int length) {
      for (int i = 0; i <= length; i++) {
        ranks[i] = offsets[ranks[i]];
      }
      return ranks;
    }
  }
}
