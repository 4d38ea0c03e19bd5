package io.github.ndarrayspark.format.internal.encoding.integers;

import io.github.ndarrayspark.format.internal.encoding.Between;
import io.github.ndarrayspark.format.internal.encoding.EncodedArray;
import io.github.ndarrayspark.format.internal.encoding.Encoding;
import io.github.ndarrayspark.format.internal.encoding.Match;
import io.github.ndarrayspark.format.internal.encoding.Node;
import io.github.ndarrayspark.format.internal.encoding.NodeReader;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.encoding.Selection;
import io.github.ndarrayspark.format.internal.encoding.Words;
import io.github.ndarrayspark.format.internal.encoding.buffers.Kernels;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.type.Physical;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.LongVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.math.BigInteger;
import java.util.function.Function;

/**
 * Integers as {@code base + factor * quotient + remainder}, with 32-bit children. It takes out a
 * common step, and is how 64-bit integers reach the 32-bit encodings.
 */
public final class LinearEncoding implements Encoding {
  private static final int ID = 4;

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
    long base = in.signed();
    long factor = in.varint();
    boolean hasRemainders = in.count("a flag", 0, 1) == 1;
    EncodedArray quotients = in.child(DType.INT32, length);
    EncodedArray remainders = hasRemainders ? in.child(DType.INT32, length) : null;
    return new View(type, base, factor, quotients, remainders);
  }

  /** For values that exceed the base by multiples of the factor, below 2^31 of them. */
  public static Node write(Vector vector, long base, long factor, Function<IntVector, Node> child) {
    int[] quotients = new int[vector.length()];
    for (int i = 0; i < quotients.length; i++) {
      long excess = Words.get(vector, i) - base;
      quotients[i] = (int) (factor == 1 ? excess : excess / factor);
    }
    return new Node(ID)
        .signed(base)
        .varint(factor)
        .varint(0)
        .child(child.apply(Words.ints(quotients)));
  }

  /** Splits 32-bit values at a positive divisor. */
  public static Node divide(IntVector vector, int divisor, Function<IntVector, Node> child) {
    int[] quotients = new int[vector.length()];
    int[] remainders = new int[vector.length()];
    for (int i = 0; i < quotients.length; i++) {
      quotients[i] = vector.values()[i] / divisor;
      remainders[i] = vector.values()[i] - quotients[i] * divisor;
    }
    return write(divisor, quotients, remainders, child);
  }

  /** Splits 64-bit values into halves. The low one is signed, so small values have no high one. */
  public static Node halve(LongVector vector, Function<IntVector, Node> child) {
    int[] highs = new int[vector.length()];
    int[] lows = new int[vector.length()];
    for (int i = 0; i < highs.length; i++) {
      lows[i] = (int) vector.values()[i];
      highs[i] = (int) ((vector.values()[i] - lows[i]) >> 32);
    }
    return write(1L << 32, highs, lows, child);
  }

  private static Node write(
      long factor, int[] quotients, int[] remainders, Function<IntVector, Node> child) {
    return new Node(ID)
        .signed(0)
        .varint(factor)
        .varint(1)
        .child(child.apply(Words.ints(quotients)))
        .child(child.apply(Words.ints(remainders)));
  }

  private static final class View extends EncodedArray {
    private final long base;
    private final long factor;
    private final EncodedArray quotients;
    private final EncodedArray remainders;

    View(DType type, long base, long factor, EncodedArray quotients, EncodedArray remainders) {
      super("linear", type, quotients.length(), quotients, remainders);
      this.base = base;
      this.factor = factor;
      this.quotients = quotients;
      this.remainders = remainders;
    }

    @Override
    protected Vector decode(Selection selection, Scratch scratch) {
      int count = selection.count();
      int[] values = quotients.ints(selection, scratch);
      int[] rest = remainders == null ? null : remainders.ints(selection, scratch);
      if (type().physical() == Physical.INT) {
        scale(values, count, (int) base, (int) factor);
        for (int i = 0; rest != null && i < count; i++) {
          values[i] += rest[i];
        }
        return new IntVector(type(), values, count, null);
      }
      long[] out = scratch.longs(count);
      Kernels.BEST.widen(values, 0, count, base, factor, out);
      for (int i = 0; rest != null && i < count; i++) {
        out[i] += rest[i];
      }
      return new LongVector(type(), out, count, null);
    }

    private static void scale(int[] values, int count, int base, int factor) {
      for (int i = 0; i < count; i++) {
        values[i] = base + factor * values[i];
      }
    }

    @Override
    public long[] matches(Match match) {
      return remainders == null && match instanceof Between range
          ? quotients.mask(range.preimage(this::keyOf, Integer.MIN_VALUE, Integer.MAX_VALUE))
          : null;
    }

    /** Stops at the ends of a long, where no stored quotient lies, so that order is kept. */
    private long keyOf(long quotient) {
      BigInteger exact =
          BigInteger.valueOf(factor)
              .multiply(BigInteger.valueOf(quotient))
              .add(BigInteger.valueOf(base));
      return exact.bitLength() < Long.SIZE
          ? exact.longValue()
          : exact.signum() < 0 ? Long.MIN_VALUE : Long.MAX_VALUE;
    }

    @Override
    public Number sum() {
      if (remainders != null) {
        return super.sum();
      }
      BigInteger bases = BigInteger.valueOf(base).multiply(BigInteger.valueOf(length()));
      return ((BigInteger) quotients.sum()).multiply(BigInteger.valueOf(factor)).add(bases);
    }
  }
}
