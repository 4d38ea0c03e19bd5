package io.github.ndarrayspark.format.internal.encoding.buffers;

import java.util.Optional;
import org.slf4j.LoggerFactory;

/** The loops that encodings spend their time in. A subclass runs them on the Vector API. */
public class Kernels {
  /** Values in a bit-packed block. */
  public static final int BLOCK = 1024;

  /** Interleaved 32-bit lanes in a block; each holds as many values. */
  public static final int LANES = 32;

  /** The bytes of one word from every lane. */
  public static final int STRIPE = LANES * Integer.BYTES;

  public static final Kernels SCALAR = new Kernels();
  public static final Kernels BEST = choose();

  /** The kernels on the Vector API, if this JVM and processor can run them. */
  static Optional<Kernels> vectorised() {
    if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
      return Optional.empty();
    }
    try {
      return Optional.of(
          Class.forName(Kernels.class.getPackageName() + ".VectorKernels")
              .asSubclass(Kernels.class)
              .getDeclaredConstructor()
              .newInstance());
    } catch (ReflectiveOperationException | LinkageError e) {
      LoggerFactory.getLogger(Kernels.class).info("Decoding without the Vector API", e);
      return Optional.empty();
    }
  }

  private static Kernels choose() {
    // Without the optimising compiler the Vector API is far slower than plain loops.
    String mode = System.getProperty("java.vm.info", "");
    boolean optimised = !mode.contains("emulated-client") && !mode.contains("interpreted");
    boolean wanted = Boolean.parseBoolean(System.getProperty("ndarray.simd", "true"));
    return optimised && wanted ? vectorised().orElse(SCALAR) : SCALAR;
  }

  /** Widens a least and a greatest value, the two of {@code bounds}, to cover a stretch. */
  public void widen(int[] values, int from, int to, int[] bounds) {
    int least = bounds[0];
    int greatest = bounds[1];
    for (int i = from; i < to; i++) {
      least = Math.min(least, values[i]);
      greatest = Math.max(greatest, values[i]);
    }
    bounds[0] = least;
    bounds[1] = greatest;
  }

  /** Unpacks a whole block of a width from 1 to 32, adding the reference to each value. */
  public void unpack(byte[] bytes, int offset, int width, int reference, int[] out, int at) {
    // Two lanes at a time, side by side in a long.
    long twice = 1L | (1L << Integer.SIZE);
    for (int row = 0; row < LANES; row++) {
      int bit = row * width;
      int shift = bit & 31;
      int lowWidth = Math.min(width, Integer.SIZE - shift);
      long lowMask = ((1L << lowWidth) - 1) * twice;
      long highMask = ((1L << (width - lowWidth)) - 1) * twice;
      int first = offset + (bit >>> 5) * STRIPE;
      int last = highMask == 0 ? first : first + STRIPE;
      int to = at + row * LANES;
      for (int lane = 0; lane < LANES; lane += 2) {
        long low = (BitStream.getLong(bytes, first + 4 * lane) >>> shift) & lowMask;
        long pair = low | ((BitStream.getLong(bytes, last + 4 * lane) & highMask) << lowWidth);
        out[to + lane] = (int) pair + reference;
        out[to + lane + 1] = (int) (pair >>> Integer.SIZE) + reference;
      }
    }
  }

  /** Sets each value to the one {@code stride} before it plus its difference. */
  public void accumulate(int[] differences, int from, int count, int[] out, int at, int stride) {
    if (stride == 1) {
      int sum = out[at - 1];
      for (int i = 0; i < count; i++) {
        sum += differences[from + i];
        out[at + i] = sum;
      }
    } else {
      for (int i = 0; i < count; i++) {
        out[at + i] = out[at + i - stride] + differences[from + i];
      }
    }
  }

  /** Takes the bits of integers for those of floats. */
  public void reinterpret(int[] bits, int from, int to, float[] out) {
    for (int i = from; i < to; i++) {
      out[i] = Float.intBitsToFloat(bits[i]);
    }
  }

  /**
   * Turns binned tokens into values, where the array holds each one's extra bits with others above.
   * Tokens below 32 are zigzag distances; after them, four share each width from 3 up.
   */
  public void unbin(byte[] tokens, int offset, int from, int to, int centre, int[] out) {
    for (int i = from; i < to; i++) {
      int token = tokens[offset + i] & 0xFF;
      int width = (token >>> 2) - 5;
      int binned = ((2 | (token >>> 1 & 1)) << width) | (out[i] & ((1 << width) - 1));
      int isExact = (token - 32) >> 31;
      out[i] = centre + (((token >>> 1 & isExact) | (binned & ~isExact)) ^ -(token & 1));
    }
  }

  /** Adds a stretch of a profile, and a shift, to as many values. */
  public void add(int[] profile, int from, int count, int shift, int[] out, int at) {
    for (int i = 0; i < count; i++) {
      out[at + i] += profile[from + i] + shift;
    }
  }

  public void widen(int[] values, int from, int to, long base, long factor, long[] out) {
    for (int i = from; i < to; i++) {
      out[i] = base + factor * values[i];
    }
  }

  /** Puts the quotient of digit i at {@code at + i}, as the three methods below do. */
  public void divide(int[] digits, int from, int to, float divisor, float[] out, int at) {
    for (int i = from; i < to; i++) {
      out[at + i] = (float) digits[i] / divisor;
    }
  }

  public void divide(int[] digits, int from, int to, double divisor, double[] out, int at) {
    for (int i = from; i < to; i++) {
      out[at + i] = digits[i] / divisor;
    }
  }

  public void multiply(int[] digits, int from, int to, float factor, float[] out, int at) {
    for (int i = from; i < to; i++) {
      out[at + i] = (float) digits[i] * factor;
    }
  }

  public void multiply(int[] digits, int from, int to, double factor, double[] out, int at) {
    for (int i = from; i < to; i++) {
      out[at + i] = digits[i] * factor;
    }
  }
}
