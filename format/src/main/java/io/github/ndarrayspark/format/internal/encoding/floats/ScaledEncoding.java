package io.github.ndarrayspark.format.internal.encoding.floats;

import io.github.ndarrayspark.format.internal.encoding.EncodedArray;
import io.github.ndarrayspark.format.internal.encoding.Encoding;
import io.github.ndarrayspark.format.internal.encoding.Hints;
import io.github.ndarrayspark.format.internal.encoding.Lattice;
import io.github.ndarrayspark.format.internal.encoding.Node;
import io.github.ndarrayspark.format.internal.encoding.NodeReader;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.encoding.Selection;
import io.github.ndarrayspark.format.internal.encoding.Words;
import io.github.ndarrayspark.format.internal.encoding.gaps.Gaps;
import io.github.ndarrayspark.format.internal.encoding.gaps.PatchedEncoding;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.type.Physical;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;

/**
 * Floats that were packed integers, as those integers and a {@link Lattice}. Where the lattice was
 * only estimated, a second child has each value's error in units of the last place.
 */
public final class ScaledEncoding implements Encoding {
  private static final int ID = 22;
  private static final int SINGLE = 1;
  private static final int CORRECTED = 2;

  /** Near zero the last place is tiny, so errors may be many of them. */
  private static final int MAX_ERROR = 1 << 16;

  @Override
  public int id() {
    return ID;
  }

  @Override
  public boolean accepts(Physical type) {
    return Words.isFloating(type);
  }

  @Override
  public EncodedArray read(NodeReader in, DType type, int length) {
    double scale = Double.longBitsToDouble(Long.reverseBytes(in.varint()));
    double offset = Double.longBitsToDouble(Long.reverseBytes(in.varint()));
    int flags = in.count("a set of flags", 0, SINGLE | CORRECTED);
    Lattice lattice = new Lattice(scale, offset, (flags & SINGLE) != 0);
    EncodedArray digits = in.child(DType.INT32, length);
    EncodedArray errors = (flags & CORRECTED) == 0 ? null : in.child(DType.INT32, length);
    return new EncodedArray("scaled", type, length, digits, errors) {
      @Override
      protected Vector decode(Selection selection, Scratch scratch) {
        int count = selection.count();
        Vector out =
            Lattices.floats(lattice, digits.ints(selection, scratch), count, type, scratch);
        if (errors != null) {
          int[] units = errors.ints(selection, scratch);
          for (int i = 0; i < count; i++) {
            Words.set(out, i, Words.get(out, i) + units[i]);
          }
        }
        return out;
      }
    };
  }

  /** The node, or null if more than {@code maxExceptions} values lie far off the lattice. */
  public static Node tryWrite(Vector vector, Lattice lattice, int maxExceptions, Hints hints) {
    int length = vector.length();
    int[] digits = Lattices.digits(lattice, vector);
    Vector decoded = Lattices.floats(lattice, digits, length, vector.type(), Scratch.NONE);
    int[] errors = null;
    long[] misses = Bits.none(length);
    for (int i = AlpEncoding.nextDifference(vector, decoded, 0);
        i < length;
        i = AlpEncoding.nextDifference(vector, decoded, i + 1)) {
      long error = Words.get(vector, i) - Words.get(decoded, i);
      // Processors differ in the bits of the NaN that arithmetic gives.
      if (error >= -MAX_ERROR && error <= MAX_ERROR && !Values.isNaN(decoded, i)) {
        errors = errors == null ? new int[length] : errors;
        errors[i] = (int) error;
      } else {
        Bits.set(misses, i);
      }
    }
    int[] exceptions = Bits.positions(Bits.and(misses, hints.needed()), length);
    if (exceptions.length > maxExceptions) {
      return null;
    }
    Hints below = hints.inPlace();
    if (exceptions.length > 0) {
      long[] fitting = hints.needed() == null ? Bits.all(length) : hints.needed().clone();
      Gaps.fill(Words.ints(digits), Bits.andNot(fitting, misses));
      below = below.needing(fitting);
    }
    // The low bytes of a double are often zeros, which a reversal makes free.
    Node node =
        new Node(ID)
            .varint(Long.reverseBytes(Double.doubleToRawLongBits(lattice.scale())))
            .varint(Long.reverseBytes(Double.doubleToRawLongBits(lattice.offset())))
            .varint((lattice.single() ? SINGLE : 0) | (errors == null ? 0 : CORRECTED))
            .child(below.encode(Words.ints(digits)));
    if (errors != null) {
      node.child(hints.below(null).encode(Words.ints(errors)));
    }
    return PatchedEncoding.write(node, vector, exceptions, hints);
  }
}
