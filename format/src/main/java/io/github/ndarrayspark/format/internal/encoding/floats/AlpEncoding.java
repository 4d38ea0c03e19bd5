package io.github.ndarrayspark.format.internal.encoding.floats;

import io.github.ndarrayspark.format.internal.encoding.Between;
import io.github.ndarrayspark.format.internal.encoding.EncodedArray;
import io.github.ndarrayspark.format.internal.encoding.Encoding;
import io.github.ndarrayspark.format.internal.encoding.Hints;
import io.github.ndarrayspark.format.internal.encoding.Match;
import io.github.ndarrayspark.format.internal.encoding.Node;
import io.github.ndarrayspark.format.internal.encoding.NodeReader;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.encoding.Selection;
import io.github.ndarrayspark.format.internal.encoding.Words;
import io.github.ndarrayspark.format.internal.encoding.buffers.Kernels;
import io.github.ndarrayspark.format.internal.encoding.gaps.Gaps;
import io.github.ndarrayspark.format.internal.encoding.gaps.PatchedEncoding;
import io.github.ndarrayspark.format.internal.encoding.integers.BitPackedEncoding;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.type.Physical;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.DoubleVector;
import io.github.ndarrayspark.format.internal.vector.FloatVector;
import io.github.ndarrayspark.format.internal.vector.LongVector;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.Arrays;
import java.util.List;

/**
 * Adaptive lossless floating point: floats that began as decimals, stored as their digits. Values
 * that sums have left a few units in the last place off a decimal keep that error in a second
 * child. Any others are exceptions, held by a patched node above this one.
 */
public final class AlpEncoding implements Encoding {
  private static final int ID = 10;
  private static final int WIDE = 1;
  private static final int CORRECTED = 2;
  private static final int STRETCH = 2 * Kernels.BLOCK;
  private static final List<DecimalScale.Mode> MODES = List.of(DecimalScale.Mode.values());

  /** The most units in the last place that a writer corrects. */
  public static final int MAX_ERROR = 255;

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
    boolean single = type.physical() == Physical.FLOAT;
    DecimalScale scale =
        new DecimalScale(
            MODES.get(in.count("a decimal mode", 0, MODES.size() - 1)),
            in.count("a decimal exponent", 0, DecimalScale.maxExponent(single)),
            single);
    int flags = in.count("a set of flags", 0, WIDE | CORRECTED);
    NodeReader.check(!single || (flags & WIDE) == 0, "32-bit floats have 64-bit digits");
    EncodedArray digits = in.child((flags & WIDE) == 0 ? DType.INT32 : DType.INT64, length);
    EncodedArray errors = (flags & CORRECTED) == 0 ? null : in.child(DType.INT32, length);
    return new View(type, scale, digits, errors);
  }

  /** The node, or null if more than {@code maxExceptions} values do not fit the scale. */
  public static Node tryWrite(
      Vector vector, DecimalScale scale, boolean corrects, int maxExceptions, Hints hints) {
    int length = vector.length();
    Vector digits = scale.digits(vector);
    Vector decoded = scale.floats(digits);
    int[] errors = null;
    long[] misses = Bits.none(length);
    for (int i = nextDifference(vector, decoded, 0);
        i < length;
        i = nextDifference(vector, decoded, i + 1)) {
      long error = Words.get(vector, i) - Words.get(decoded, i);
      if (corrects && error >= -MAX_ERROR && error <= MAX_ERROR) {
        errors = errors == null ? new int[length] : errors;
        errors[i] = (int) error;
      } else {
        Bits.set(misses, i);
      }
    }
    int[] exceptions = Bits.positions(misses, length);
    if (exceptions.length > maxExceptions) {
      return null;
    }
    Hints below = hints.inPlace();
    if (exceptions.length > 0) {
      long[] fitting = hints.needed() == null ? Bits.all(length) : hints.needed().clone();
      Arrays.stream(exceptions).forEach(position -> Bits.clear(fitting, position));
      Gaps.fill(digits, fitting);
      below = below.needing(fitting);
    }
    digits = narrow(digits);
    Node node =
        new Node(ID)
            .varint(MODES.indexOf(scale.mode()))
            .varint(scale.exponent())
            .varint((digits instanceof LongVector ? WIDE : 0) | (errors == null ? 0 : CORRECTED))
            .child(below.encode(digits));
    if (errors != null) {
      node.child(hints.inPlace().encode(Words.ints(errors)));
    }
    return PatchedEncoding.write(node, vector, exceptions, hints);
  }

  /** The first position from {@code from} on where the bits differ, or the length. */
  static int nextDifference(Vector left, Vector right, int from) {
    int i = from;
    int length = left.length();
    if (left instanceof FloatVector singles) {
      float[] a = singles.values();
      float[] b = ((FloatVector) right).values();
      while (i < length && Float.floatToRawIntBits(a[i]) == Float.floatToRawIntBits(b[i])) {
        i++;
      }
    } else {
      double[] a = ((DoubleVector) left).values();
      double[] b = ((DoubleVector) right).values();
      while (i < length && Double.doubleToRawLongBits(a[i]) == Double.doubleToRawLongBits(b[i])) {
        i++;
      }
    }
    return i;
  }

  private static Vector narrow(Vector digits) {
    if (!(digits instanceof LongVector longs)) {
      return digits;
    }
    long[] wide = longs.values();
    int[] narrow = new int[digits.length()];
    for (int i = 0; i < narrow.length; i++) {
      narrow[i] = (int) wide[i];
      if (narrow[i] != wide[i]) {
        return digits;
      }
    }
    return Words.ints(narrow);
  }

  private static final class View extends EncodedArray {
    private final DecimalScale scale;
    private final EncodedArray digits;
    private final EncodedArray errors;

    View(DType type, DecimalScale scale, EncodedArray digits, EncodedArray errors) {
      super("alp", type, digits.length(), digits, errors);
      this.scale = scale;
      this.digits = digits;
      this.errors = errors;
    }

    @Override
    protected Vector decode(Selection selection, Scratch scratch) {
      Vector out =
          digits instanceof BitPackedEncoding.View packed && selection.isRange()
              ? unpack(packed, selection.from(), selection.to(), scratch)
              : scale.floats(digits.read(selection, scratch), Kernels.BEST, scratch);
      if (errors != null) {
        int[] units = errors.ints(selection, scratch);
        for (int i = 0; i < out.length(); i++) {
          Words.set(out, i, Words.get(out, i) + units[i]);
        }
      }
      return out;
    }

    /** Goes a stretch at a time, so that the digits never leave the nearest cache. */
    private Vector unpack(BitPackedEncoding.View packed, int from, int to, Scratch scratch) {
      Vector out = Words.allocate(type(), to - from, scratch);
      int[] stretch = scratch.ints(Math.min(STRETCH, to - from));
      for (int start = from, end; start < to; start = end) {
        end = start + Math.min(to - start, STRETCH - start % STRETCH);
        packed.unpackRange(start, end, stretch, scratch);
        scale.convert(stretch, end - start, Kernels.BEST, out, start - from);
      }
      return out;
    }

    @Override
    public long[] matches(Match match) {
      if (errors != null || !(match instanceof Between range)) {
        return null;
      }
      long most = digits.type().physical() == Physical.INT ? Integer.MAX_VALUE : Long.MAX_VALUE;
      return digits.mask(range.preimage(this::keyOf, ~most, most));
    }

    private long keyOf(long number) {
      return Values.key(scale.floats(Values.ofKeys(digits.type(), new long[] {number}, null)), 0);
    }
  }
}
