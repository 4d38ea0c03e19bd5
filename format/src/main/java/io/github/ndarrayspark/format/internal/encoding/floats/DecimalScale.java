package io.github.ndarrayspark.format.internal.encoding.floats;

import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.encoding.Words;
import io.github.ndarrayspark.format.internal.encoding.buffers.Kernels;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.DoubleVector;
import io.github.ndarrayspark.format.internal.vector.FloatVector;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.LongVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.stream.LongStream;

/**
 * A way to turn an integer into a float: the arithmetic that most likely made the float.
 *
 * @param single whether the floats, and the arithmetic, have 32 bits
 */
public record DecimalScale(Mode mode, int exponent, boolean single) {
  /** The order is part of the format. */
  public enum Mode {
    /** Digits over a power of ten, which is what parsing or rounding a decimal gives. */
    DIVIDE,
    /** Digits times 0.1, 0.01 and so on, which gives numbers such as 7.440000000000001. */
    MULTIPLY,
    /** The same with a factor that was first rounded to 32 bits. */
    MULTIPLY_SINGLE
  }

  private static final double[] POWERS =
      LongStream.iterate(1, power -> power * 10).limit(19).asDoubleStream().toArray();

  /** The greatest exponent whose power of ten is exact. */
  public static int maxExponent(boolean single) {
    return single ? 10 : POWERS.length - 1;
  }

  /** What the digits are divided or multiplied by. */
  double operand() {
    return switch (mode) {
      case DIVIDE -> POWERS[exponent];
      case MULTIPLY -> 1 / POWERS[exponent];
      case MULTIPLY_SINGLE -> (float) (1 / POWERS[exponent]);
    };
  }

  /** The digits that come closest to each value: integers of the values' width. */
  public Vector digits(Vector floats) {
    int length = floats.length();
    double factor = mode == Mode.DIVIDE ? operand() : 1 / operand();
    if (floats instanceof FloatVector singles) {
      float[] values = singles.values();
      int[] digits = new int[length];
      for (int i = 0; i < length; i++) {
        digits[i] = (int) nearest(values[i] * factor);
      }
      return Words.ints(digits);
    }
    double[] values = ((DoubleVector) floats).values();
    long[] digits = new long[length];
    for (int i = 0; i < length; i++) {
      digits[i] = nearest(values[i] * factor);
    }
    return new LongVector(DType.INT64, digits, length, null);
  }

  /**
   * The floats for a writer to check. Its many short trials would keep undoing the compiled vector
   * kernels, which are very slow until they are compiled again.
   */
  public Vector floats(Vector digits) {
    return floats(digits, Kernels.SCALAR, Scratch.NONE);
  }

  /** The floats that 32-bit or, for doubles, 64-bit digits stand for. */
  public Vector floats(Vector digits, Kernels kernels, Scratch scratch) {
    int length = digits.length();
    Vector out = Words.allocate(single ? DType.FLOAT32 : DType.FLOAT64, length, scratch);
    if (digits instanceof IntVector ints) {
      convert(ints.values(), length, kernels, out, 0);
      return out;
    }
    long[] wide = ((LongVector) digits).values();
    double[] values = ((DoubleVector) out).values();
    double operand = operand();
    for (int i = 0; i < length; i++) {
      values[i] = mode == Mode.DIVIDE ? (double) wide[i] / operand : (double) wide[i] * operand;
    }
    return out;
  }

  /** Sets some floats, from position {@code at} on, to what digits stand for. */
  void convert(int[] digits, int count, Kernels kernels, Vector floats, int at) {
    if (floats instanceof FloatVector out) {
      if (mode == Mode.DIVIDE) {
        kernels.divide(digits, 0, count, (float) operand(), out.values(), at);
      } else {
        kernels.multiply(digits, 0, count, (float) operand(), out.values(), at);
      }
    } else if (mode == Mode.DIVIDE) {
      kernels.divide(digits, 0, count, operand(), ((DoubleVector) floats).values(), at);
    } else {
      kernels.multiply(digits, 0, count, operand(), ((DoubleVector) floats).values(), at);
    }
  }

  /**
   * Rounds by adding a number so large that no fraction is left. Beyond 2^51 the result is wrong,
   * which only makes the value an exception.
   */
  private static long nearest(double value) {
    double large = 0x1.8p52;
    return Double.doubleToRawLongBits(value + large) - Double.doubleToRawLongBits(large);
  }
}
