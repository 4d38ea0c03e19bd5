package io.github.ndarrayspark.format.internal.encoding.buffers;

import java.util.Arrays;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernels on the Vector API, which give the same bits as the plain loops. Only array loads and
 * stores are used, since the others differ between JDKs.
 */
final class VectorKernels extends Kernels {
  private static final VectorSpecies<Integer> INTS = IntVector.SPECIES_PREFERRED;
  private static final VectorSpecies<Byte> BYTES = INTS.withLanes(byte.class);
  private static final VectorSpecies<Long> LONGS = INTS.withLanes(long.class);
  private static final VectorSpecies<Float> FLOATS = INTS.withLanes(float.class);
  private static final VectorSpecies<Double> DOUBLES = INTS.withLanes(double.class);
  private static final VectorSpecies<Integer> HALF_INTS =
      INTS.withShape(VectorShape.forBitSize(Math.max(64, INTS.vectorBitSize() / 2)));

  private static final VectorSpecies<Byte> QUARTER_BYTES =
      BYTES.withShape(VectorShape.forBitSize(Math.max(64, INTS.vectorBitSize() / 4)));
  private static final int SHORT_ROW = 256;

  /** Widening from 64-bit vectors is not compiled to vector instructions everywhere. */
  private static final boolean WIDENS = INTS.vectorBitSize() >= 256;

  VectorKernels() {
    if (INTS.length() < 4 || LANES % INTS.length() != 0) {
      throw new UnsupportedOperationException("No use for vectors of " + INTS);
    }
  }

  @Override
  public void widen(int[] values, int from, int to, int[] bounds) {
    IntVector least = IntVector.broadcast(INTS, bounds[0]);
    IntVector greatest = IntVector.broadcast(INTS, bounds[1]);
    int end = from + INTS.loopBound(to - from);
    for (int i = from; i < end; i += INTS.length()) {
      IntVector next = IntVector.fromArray(INTS, values, i);
      least = least.min(next);
      greatest = greatest.max(next);
    }
    bounds[0] = least.reduceLanes(VectorOperators.MIN);
    bounds[1] = greatest.reduceLanes(VectorOperators.MAX);
    super.widen(values, end, to, bounds);
  }

  @Override
  public void unpack(byte[] bytes, int offset, int width, int reference, int[] out, int at) {
    IntVector mask = IntVector.broadcast(INTS, -1 >>> -width);
    IntVector base = IntVector.broadcast(INTS, reference);
    for (int i = 0; i < BLOCK; i += INTS.length()) {
      int bit = (i >>> 5) * width;
      int lane = offset + (i & (LANES - 1)) * Integer.BYTES;
      IntVector low = load(bytes, lane + (bit >>> 5) * STRIPE);
      IntVector high = load(bytes, lane + ((bit + width - 1) >>> 5) * STRIPE);
      low.lanewise(VectorOperators.LSHR, bit)
          .or(high.lanewise(VectorOperators.LSHL, -bit))
          .and(mask)
          .add(base)
          .intoArray(out, at + i);
    }
  }

  @Override
  public void accumulate(int[] differences, int from, int count, int[] out, int at, int stride) {
    int lanes = INTS.length();
    int done = 0;
    if (stride >= lanes && stride <= SHORT_ROW) {
      // A load that straddles a recent store stalls, so each column's sums stay in a register.
      done = count / stride * stride;
      for (int column = 0; column < stride; column += lanes) {
        int first = Math.min(column, stride - lanes);
        IntVector sums = IntVector.fromArray(INTS, out, at + first - stride);
        for (int i = first; i < done; i += stride) {
          sums = sums.add(IntVector.fromArray(INTS, differences, from + i));
          sums.intoArray(out, at + i);
        }
      }
    } else if (stride >= lanes) {
      done = INTS.loopBound(count);
      for (int i = 0; i < done; i += lanes) {
        IntVector.fromArray(INTS, out, at + i - stride)
            .add(IntVector.fromArray(INTS, differences, from + i))
            .intoArray(out, at + i);
      }
    }
    super.accumulate(differences, from + done, count - done, out, at + done, stride);
  }

  @Override
  public void unrice(
      int[] codes, int first, int shift, int count, byte[] lanes, byte[] highs, int[] out) {
    if (!WIDENS || INTS.length() > GROUP) {
      super.unrice(codes, first, shift, count, lanes, highs, out);
      return;
    }
    for (int at = 0, bit = 0, high = 0; at < count; at += GROUP) {
      int width = codes[first + (at >>> shift)] - 1;
      if (width < 0) {
        Arrays.fill(out, at, at + GROUP, 0);
        continue;
      }
      for (int lane = 0; lane < GROUP; lane += INTS.length()) {
        IntVector low = load(lanes, ((bit >>> 5) * GROUP + lane) * Integer.BYTES);
        IntVector next = load(lanes, (((bit + width) >>> 5) * GROUP + lane) * Integer.BYTES);
        ByteVector narrow = ByteVector.fromArray(QUARTER_BYTES, highs, high + lane);
        IntVector top = ((IntVector) narrow.convertShape(VectorOperators.B2I, INTS, 0)).and(0xFF);
        IntVector zigzag =
            low.lanewise(VectorOperators.LSHR, bit)
                .or(next.lanewise(VectorOperators.LSHL, -bit))
                .and(~(-1 << width))
                .or(top.lanewise(VectorOperators.LSHL, width));
        zigzag
            .lanewise(VectorOperators.LSHR, 1)
            .lanewise(VectorOperators.XOR, zigzag.and(1).neg())
            .intoArray(out, at + lane);
      }
      bit += width;
      high += GROUP;
    }
  }

  @Override
  public void predictRow(
      int[] residuals, int from, int width, int[] weights, int[] before, int[] now, int at) {
    if (INTS.length() > GROUP) {
      super.predictRow(residuals, from, width, weights, before, now, at);
      return;
    }
    int stride = rowStride(width);
    int second = weightAbove(weights, at, stride);
    for (int x = 0; x < width; x += INTS.length()) {
      int up = at + x - stride;
      IntVector.fromArray(INTS, now, up - 1)
          .mul(weights[0])
          .add(IntVector.fromArray(INTS, now, up).mul(second))
          .add(IntVector.fromArray(INTS, now, up + 1).mul(weights[2]))
          .add(IntVector.fromArray(INTS, now, up - stride).mul(weights[3]))
          .add(IntVector.fromArray(INTS, before, at + x).mul(weights[4]))
          .add(IntVector.fromArray(INTS, before, up).mul(weights[5]))
          .add(1 << (WEIGHT_BITS - 1))
          .lanewise(VectorOperators.ASHR, WEIGHT_BITS)
          .add(IntVector.fromArray(INTS, residuals, from + x))
          .intoArray(now, at + x);
    }
    now[at + stride - 1] = 0;
    mendEdges(now, at, width, weights);
  }

  @Override
  public int addTails(
      int[] units,
      int count,
      float unit,
      int precision,
      byte[] tails,
      int[] spare,
      float[] out,
      int at) {
    int bound = INTS.loopBound(count);
    measureTails(units, bound, precision, spare);
    int bit = fetchTails(tails, bound, spare);
    finishFloats(units, bound, unit, precision, spare, out, at);
    return addTails(units, bound, count, unit, precision, tails, bit, out, at);
  }

  /**
   * The exponent of a whole number as a float tells how many bits it has. No step is shared with
   * the method below, since a vector that a call returns is boxed unless the call is inlined.
   */
  private static void measureTails(int[] units, int count, int precision, int[] widths) {
    for (int i = 0; i < count; i += INTS.length()) {
      IntVector signed = IntVector.fromArray(INTS, units, i);
      IntVector whole =
          signed.lanewise(VectorOperators.XOR, signed.lanewise(VectorOperators.ASHR, 31));
      IntVector negated =
          ((FloatVector) whole.convertShape(VectorOperators.I2F, FLOATS, 0))
              .reinterpretAsInts()
              .lanewise(VectorOperators.LSHR, 23)
              .neg();
      negated
          .add(126 + precision)
          .and(negated.lanewise(VectorOperators.LSHR, 27))
          .intoArray(widths, i);
    }
  }

  /** Replaces each of an even number of widths by its tail. */
  private static int fetchTails(byte[] tails, int count, int[] widths) {
    int bit = 0;
    for (int i = 0; i < count; i += 2) {
      long word = BitStream.getLong(tails, bit >>> 3) >>> (bit & 7);
      int width = widths[i];
      int next = widths[i + 1];
      bit += width + next;
      widths[i] = (int) word & ~(-1 << width);
      widths[i + 1] = (int) (word >>> width) & ~(-1 << next);
    }
    return bit;
  }

  private static void finishFloats(
      int[] units, int count, float unit, int precision, int[] tails, float[] out, int at) {

    for (int i = 0; i < count; i += INTS.length()) {
      IntVector signed = IntVector.fromArray(INTS, units, i);
      FloatVector whole =
          (FloatVector)
              signed
                  .lanewise(VectorOperators.XOR, signed.lanewise(VectorOperators.ASHR, 31))
                  .convertShape(VectorOperators.I2F, FLOATS, 0);
      IntVector.fromArray(INTS, tails, i)
          .lanewise(VectorOperators.LSHL, 24 - precision)
          .or(whole.mul(unit).reinterpretAsInts())
          .or(signed.and(Integer.MIN_VALUE))
          .reinterpretAsFloats()
          .intoArray(out, at + i);
    }
  }

  @Override
  public void reinterpret(int[] bits, int from, int to, float[] out) {
    int bound = from + INTS.loopBound(to - from);
    for (int i = from; i < bound; i += INTS.length()) {
      IntVector.fromArray(INTS, bits, i).reinterpretAsFloats().intoArray(out, i);
    }
    super.reinterpret(bits, bound, to, out);
  }

  @Override
  public void unbin(byte[] tokens, int offset, int from, int to, int centre, int[] out) {
    int bound = WIDENS ? from + INTS.loopBound(to - from) : from;
    IntVector one = IntVector.broadcast(INTS, 1);
    for (int i = from; i < bound; i += INTS.length()) {
      ByteVector narrow = ByteVector.fromArray(QUARTER_BYTES, tokens, offset + i);
      IntVector token = ((IntVector) narrow.convertShape(VectorOperators.B2I, INTS, 0)).and(0xFF);
      IntVector width = token.lanewise(VectorOperators.LSHR, 2).sub(5);
      IntVector half = token.lanewise(VectorOperators.LSHR, 1);
      IntVector extra =
          IntVector.fromArray(INTS, out, i).and(one.lanewise(VectorOperators.LSHL, width).sub(1));
      half.and(1)
          .or(2)
          .lanewise(VectorOperators.LSHL, width)
          .or(extra)
          .blend(half, token.lt(32))
          .lanewise(VectorOperators.XOR, token.and(1).neg())
          .add(centre)
          .intoArray(out, i);
    }
    super.unbin(tokens, offset, bound, to, centre, out);
  }

  @Override
  public void divide(int[] digits, int from, int to, float divisor, float[] out, int at) {
    int bound = from + INTS.loopBound(to - from);
    for (int i = from; i < bound; i += INTS.length()) {
      floats(digits, i).div(divisor).intoArray(out, at + i);
    }
    super.divide(digits, bound, to, divisor, out, at);
  }

  @Override
  public void divide(int[] digits, int from, int to, double divisor, double[] out, int at) {
    int bound = WIDENS ? from + DOUBLES.loopBound(to - from) : from;
    for (int i = from; i < bound; i += DOUBLES.length()) {
      doubles(digits, i).div(divisor).intoArray(out, at + i);
    }
    super.divide(digits, bound, to, divisor, out, at);
  }

  @Override
  public void multiply(int[] digits, int from, int to, float factor, float[] out, int at) {
    int bound = from + INTS.loopBound(to - from);
    for (int i = from; i < bound; i += INTS.length()) {
      floats(digits, i).mul(factor).intoArray(out, at + i);
    }
    super.multiply(digits, bound, to, factor, out, at);
  }

  @Override
  public void multiply(int[] digits, int from, int to, double factor, double[] out, int at) {
    int bound = WIDENS ? from + DOUBLES.loopBound(to - from) : from;
    for (int i = from; i < bound; i += DOUBLES.length()) {
      doubles(digits, i).mul(factor).intoArray(out, at + i);
    }
    super.multiply(digits, bound, to, factor, out, at);
  }

  @Override
  public void add(int[] profile, int from, int count, int shift, int[] out, int at) {
    int bound = INTS.loopBound(count);
    for (int i = 0; i < bound; i += INTS.length()) {
      IntVector.fromArray(INTS, profile, from + i)
          .add(shift)
          .add(IntVector.fromArray(INTS, out, at + i))
          .intoArray(out, at + i);
    }
    super.add(profile, from + bound, count - bound, shift, out, at + bound);
  }

  @Override
  public void widen(int[] values, int from, int to, long base, long factor, long[] out) {
    // Few processors multiply 64-bit lanes well.
    int bound = WIDENS && factor == 1 ? from + LONGS.loopBound(to - from) : from;
    for (int i = from; i < bound; i += LONGS.length()) {
      IntVector narrow = IntVector.fromArray(HALF_INTS, values, i);
      ((LongVector) narrow.convertShape(VectorOperators.I2L, LONGS, 0)).add(base).intoArray(out, i);
    }
    super.widen(values, bound, to, base, factor, out);
  }

  private static IntVector load(byte[] bytes, int offset) {
    return ByteVector.fromArray(BYTES, bytes, offset).reinterpretAsInts();
  }

  private static FloatVector floats(int[] digits, int at) {
    return (FloatVector)
        IntVector.fromArray(INTS, digits, at).convertShape(VectorOperators.I2F, FLOATS, 0);
  }

  private static DoubleVector doubles(int[] digits, int at) {
    return (DoubleVector)
        IntVector.fromArray(HALF_INTS, digits, at).convertShape(VectorOperators.I2D, DOUBLES, 0);
  }
}
