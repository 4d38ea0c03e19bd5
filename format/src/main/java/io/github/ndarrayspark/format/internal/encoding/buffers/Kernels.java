package io.github.ndarrayspark.format.internal.encoding.buffers;

import java.util.Arrays;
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

  /** Rice-coded values that lie side by side, one in each 32-bit lane. */
  public static final int GROUP = 16;

  /** The neighbours that predict a difference: in its own plane, and in all. */
  public static final int SPATIAL_TAPS = 4;

  public static final int TAPS = 6;

  /** The binary places of a neighbour's weight. */
  public static final int WEIGHT_BITS = 6;

  private static final long TWICE = 1L | (1L << Integer.SIZE);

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

    for (int row = 0; row < LANES; row++) {
      int bit = row * width;
      int shift = bit & 31;
      int lowWidth = Math.min(width, Integer.SIZE - shift);
      long lowMask = ((1L << lowWidth) - 1) * TWICE;
      long highMask = ((1L << (width - lowWidth)) - 1) * TWICE;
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

  /**
   * Joins the low bits and the high parts of whole groups of zigzag values.
   *
   * @param codes from {@code first} on, for each block of {@code 1 << shift}: 0 if it stores
   *     nothing, or else one more than the width of its low bits
   * @param lanes the low bits, with a word of each lane to spare
   */
  public void unrice(
      int[] codes, int first, int shift, int count, byte[] lanes, byte[] highs, int[] out) {
    for (int at = 0, bit = 0, high = 0; at < count; at += GROUP) {
      int width = codes[first + (at >>> shift)] - 1;
      if (width < 0) {
        Arrays.fill(out, at, at + GROUP, 0);
        continue;
      }
      // Two lanes at a time, side by side in a long.
      int word = (bit >>> 5) * GROUP * Integer.BYTES;
      int lowWidth = Math.min(width, Integer.SIZE - (bit & 31));
      long lowMask = ((1L << lowWidth) - 1) * TWICE;
      long topMask = (0xFFFFFFFFL >>> width) * TWICE;
      long nextMask = ((1L << (width - lowWidth)) - 1) * TWICE;
      for (int lane = 0; lane < GROUP; lane += 2) {
        long low = BitStream.getLong(lanes, word + 4 * lane) >>> (bit & 31) & lowMask;
        long next = BitStream.getLong(lanes, word + 4 * (lane + GROUP)) & nextMask;
        long top = (highs[high + lane] & 0xFFL) | (highs[high + lane + 1] & 0xFFL) << Integer.SIZE;
        long zigzag = (top & topMask) << width | next << lowWidth | low;
        long signs = zigzag & TWICE;
        long pair = ((zigzag ^ signs) >>> 1) ^ ((signs << Integer.SIZE) - signs);
        out[at + lane] = (int) pair;
        out[at + lane + 1] = (int) (pair >>> Integer.SIZE);
      }
      bit += width;
      high += GROUP;
    }
  }

  /** How far apart the rows of a plane of differences lie: whole groups, with room for a zero. */
  public static int rowStride(int width) {
    return (width + GROUP) & -GROUP;
  }

  /** The length of a plane of differences, which starts with two rows of zeros. */
  public static int planeSize(int rows, int width) {
    return Math.multiplyExact(rows + 2, rowStride(width));
  }

  /**
   * Sets the first rows of a plane of differences to their predictions plus their residuals, which
   * have a group to spare. The weights are for the differences above left, above, above right and
   * two above; and in the plane before, at the same place and above it.
   *
   * <p>It also adds each row up into {@code out}, which fills the wait for the row's stores.
   *
   * @param head what the first row starts from; the others start from the value above
   */
  public final void predict(
      int[] residuals,
      int rows,
      int width,
      int[] weights,
      int[] before,
      int[] now,
      int head,
      int[] out,
      int to) {
    int stride = rowStride(width);
    int above = head;
    for (int row = 0, at = 2 * stride; row < rows; row++, at += stride) {
      predictRow(residuals, row * width, width, weights, before, now, at);
      addUp(now, at, width, above, out, to + row * width);
      above += now[at];
    }
  }

  /** Sets one row of a plane of differences. */
  public void predictRow(
      int[] residuals, int from, int width, int[] weights, int[] before, int[] now, int at) {
    int stride = rowStride(width);
    int half = 1 << (WEIGHT_BITS - 1);
    int up = at - stride;
    int upper = up - stride;
    int first = weights[0];
    int second = weightAbove(weights, at, stride);
    int third = weights[2];
    int fourth = weights[3];
    int same = weights[4];
    int above = weights[5];
    int left = 0;
    int middle = now[up];
    if (same == 0 && above == 0) {
      for (int x = 0; x < width; x++) {
        int right = now[up + x + 1];
        int sum = half + first * left + second * middle + third * right + fourth * now[upper + x];
        now[at + x] = residuals[from + x] + (sum >> WEIGHT_BITS);
        left = middle;
        middle = right;
      }
    } else {
      for (int x = 0; x < width; x++) {
        int right = now[up + x + 1];
        int sum = half + first * left + second * middle + third * right + fourth * now[upper + x];
        sum += same * before[at + x] + above * before[up + x];
        now[at + x] = residuals[from + x] + (sum >> WEIGHT_BITS);
        left = middle;
        middle = right;
      }
    }
    mendEdges(now, at, width, weights);
  }

  /** The second row has no row two above, so the first stands in for that too. */
  static int weightAbove(int[] weights, int at, int stride) {
    return at == 3 * stride ? weights[1] + weights[3] : weights[1];
  }

  /**
   * Has the difference above stand in for a diagonal one that is missing, or of the other kind: the
   * first of a row is a difference down the plane, not across it.
   */
  static void mendEdges(int[] now, int at, int width, int[] weights) {
    int up = at - rowStride(width);
    int down = now[up];
    int gap = down - now[up + 1];
    now[at] += (weights[0] * down + weights[2] * gap) >> WEIGHT_BITS;
    now[at + 1] -= (weights[0] * gap) >> WEIGHT_BITS;
    now[at + width - 1] += (weights[2] * now[up + width - 1]) >> WEIGHT_BITS;
    now[at + width] = 0;
  }

  private static void addUp(int[] differences, int from, int count, int start, int[] out, int to) {
    int sum = start;
    for (int x = 0; x < count; x++) {
      sum += differences[from + x];
      out[to + x] = sum;
    }
  }

  /**
   * Makes floats of whole units and of the tails below them, and returns how many bits those took.
   *
   * @param units complemented for negative floats
   * @param precision the significant bits of a float's units and tail together
   * @param spare as long as the units
   */
  public int addTails(
      int[] units,
      int count,
      float unit,
      int precision,
      byte[] tails,
      int[] spare,
      float[] out,
      int at) {
    return addTails(units, 0, count, unit, precision, tails, 0, out, at);
  }

  static int addTails(
      int[] units,
      int from,
      int to,
      float unit,
      int precision,
      byte[] tails,
      int start,
      float[] out,
      int at) {
    int bit = start;
    for (int i = from; i < to; i++) {
      int sign = units[i] >> 31;
      int whole = units[i] ^ sign;
      int width = (Integer.numberOfLeadingZeros(whole) + precision) & (-whole >> 31) & 31;
      int tail = (BitStream.getInt(tails, bit >>> 3) >>> (bit & 7)) & ~(-1 << width);
      bit += width;
      int bits = Float.floatToRawIntBits((float) whole * unit);
      out[at + i] = Float.intBitsToFloat(bits | tail << (24 - precision) | sign << 31);
    }
    return bit;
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
