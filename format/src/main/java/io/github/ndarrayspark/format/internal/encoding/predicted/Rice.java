package io.github.ndarrayspark.format.internal.encoding.predicted;

import io.github.ndarrayspark.format.internal.encoding.Node;
import io.github.ndarrayspark.format.internal.encoding.NodeReader;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.encoding.buffers.BitStream;
import io.github.ndarrayspark.format.internal.encoding.buffers.Kernels;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.stream.IntStream;

/**
 * Rice codes whose width changes from block to block. The low bits of a plane's values lie apart
 * from their high parts, so that vectors unpack the first and a table the second, with no branch.
 *
 * <p>A block's <i>code</i> is 0 if it holds only zeros, and otherwise one more than its width.
 */
final class Rice {
  static final int GROUP = Kernels.GROUP;
  static final int LEAST_SHIFT = 4;

  /** In a block of up to 128 values, a width taken from their mean keeps high parts in a byte. */
  static final int GREATEST_SHIFT = 7;

  private static final int STRIPE = GROUP * Integer.BYTES;
  private static final int CODE_BITS = 3;

  /** For a byte of unary numbers, the zeros before each of its ones, a byte each. */
  private static final long[] ZEROS = IntStream.range(0, 256).mapToLong(Rice::zerosIn).toArray();

  private Rice() {}

  private static long zerosIn(int bits) {
    long zeros = 0;
    for (int rest = bits, i = 0; rest != 0; i += Byte.SIZE) {
      int count = Integer.numberOfTrailingZeros(rest);
      zeros |= (long) count << i;
      rest >>>= count + 1;
    }
    return zeros;
  }

  /** The count, rounded up to whole groups. */
  static int padded(int count) {
    return (count + GROUP - 1) & -GROUP;
  }

  static int blocks(int count, int shift) {
    return (count + (1 << shift) - 1) >>> shift;
  }

  /** The sum of each group of unsigned values. */
  static long[] sums(int[] values, int count) {
    long[] sums = new long[count / GROUP];
    for (int group = 0; group < sums.length; group++) {
      long sum = 0;
      for (int i = 0; i < GROUP; i++) {
        sum += Integer.toUnsignedLong(values[group * GROUP + i]);
      }
      sums[group] = sum;
    }
    return sums;
  }

  /**
   * Chooses the codes of some groups' blocks.
   *
   * @param codes receives them from {@code at} on
   * @return about how many bits the values and their codes take
   */
  static long choose(long[] sums, int from, int to, int shift, int[] codes, int at) {
    long bits = 0;
    int step = 1 << (shift - LEAST_SHIFT);
    for (int first = from; first < to; first += step) {
      int groups = Math.min(step, to - first);
      long sum = 0;
      for (int group = first; group < first + groups; group++) {
        sum += sums[group];
      }
      int count = groups * GROUP;
      long mean = groups == step ? (sum + count / 2) >>> shift : (sum + count / 2) / count;
      int width = Long.SIZE - 1 - Long.numberOfLeadingZeros(mean | 1);
      codes[at++] = sum == 0 ? 0 : width + 1;
      bits += CODE_BITS + (sum == 0 ? 0 : count * width + count / 2 + ((sum + count / 2) >> width));
    }
    return bits;
  }

  /** Appends whole groups of values: all their low bits, and then all their high parts. */
  static void write(int[] values, int from, int to, int[] codes, int first, int shift, Node out) {
    int[] lanes = new int[to - from + 2 * GROUP];
    // No block's high parts add up to twice its length.
    byte[] highs = new byte[3 * (to - from) / Byte.SIZE + 2 * Long.BYTES];
    int bit = 0;
    int end = 0;
    for (int at = from; at < to; at += GROUP) {
      int width = codes[first + ((at - from) >>> shift)] - 1;
      if (width >= 0) {
        packLow(values, at, width, lanes, bit);
        end = packHigh(values, at, width, highs, end);
        bit += width;
      }
    }
    int whole = bit / Integer.SIZE * GROUP;
    int start = out.reserve(whole * Integer.BYTES);
    ByteBuffer.wrap(out.array(), start, whole * Integer.BYTES)
        .order(ByteOrder.LITTLE_ENDIAN)
        .asIntBuffer()
        .put(lanes, 0, whole);
    BitStream rest = new BitStream();
    for (int lane = 0; lane < GROUP; lane++) {
      rest.write(lanes[whole + lane], bit % Integer.SIZE);
    }
    rest.appendTo(out).append(highs, 0, (end + 7) / Byte.SIZE);
  }

  private static void packLow(int[] values, int at, int width, int[] lanes, int bit) {
    int word = bit / Integer.SIZE * GROUP;
    long mask = (1L << width) - 1;
    for (int lane = 0; lane < GROUP; lane++) {
      long low = (values[at + lane] & mask) << (bit & 31);
      lanes[word + lane] |= (int) low;
      lanes[word + lane + GROUP] = (int) (low >>> Integer.SIZE);
    }
  }

  private static int packHigh(int[] values, int at, int width, byte[] highs, int start) {
    long ones = 0;
    int end = start & 7;
    for (int i = 0; i < GROUP; i++) {
      end += values[at + i] >>> width;
      ones |= 1L << end++;
    }
    if (end <= Long.SIZE) {
      BitStream.setLong(highs, start >>> 3, ones | (highs[start >>> 3] & 0xFF));
      return (start & ~7) + end;
    }
    end = start;
    for (int i = 0; i < GROUP; i++, end++) {
      end += values[at + i] >>> width;
      highs[end >>> 3] |= (byte) (1 << (end & 7));
    }
    return end;
  }

  /** Decodes one plane after another. */
  static final class Reader {
    private final byte[] bytes;
    private final int shift;
    private final byte[] lanes;
    private final byte[] highs;

    Reader(byte[] bytes, int shift, int cells, Scratch scratch) {
      this.bytes = bytes;
      this.shift = shift;
      this.lanes = scratch.bytes(Math.multiplyExact(cells + 3 * GROUP, Integer.BYTES));
      this.highs = scratch.bytes(cells + 2 * GROUP);
    }

    /**
     * Decodes the first {@code wanted} of a plane's values, and up to a group more, as signed ones.
     *
     * @param first the plane's first code
     */
    void read(int offset, int end, int[] codes, int first, int count, int wanted, int[] out) {
      int groups = padded(count) / GROUP;
      int wantedGroups = padded(wanted) / GROUP;
      int step = 1 << (shift - LEAST_SHIFT);
      int bits = 0;
      int coded = 0;
      for (int group = 0, block = first; group < groups; group += step, block++) {
        int code = codes[block];
        NodeReader.check(code >= 0 && code <= Integer.SIZE, "a Rice code is too wide");
        if (code > 0) {
          bits += (code - 1) * Math.min(step, groups - group);
          coded += Math.max(0, Math.min(step, wantedGroups - group));
        }
      }
      int lowSize = bits * (GROUP / Byte.SIZE);
      NodeReader.check(lowSize <= end - offset, "a plane's low bits end early");
      int stripes = bits / Integer.SIZE;
      System.arraycopy(bytes, offset, lanes, 0, stripes * STRIPE);
      int rest = bits % Integer.SIZE;
      for (int lane = 0; lane < GROUP; lane++) {
        int word =
            BitStream.read(bytes, 8L * (offset + stripes * STRIPE) + (long) lane * rest, rest);
        BitStream.setInt(lanes, stripes * STRIPE + lane * Integer.BYTES, word);
      }
      int found = readHighs(bytes, offset + lowSize, end, coded * GROUP, highs);
      NodeReader.check(found >= coded * GROUP, "a plane's high parts end early");
      Kernels.BEST.unrice(codes, first, shift, wantedGroups * GROUP, lanes, highs, out);
    }

    private static int readHighs(byte[] bytes, int from, int to, int count, byte[] highs) {
      int found = 0;
      int zeros = 0;
      for (int at = from; at < to && found < count; at++) {
        int next = bytes[at] & 0xFF;
        BitStream.setLong(highs, found, ZEROS[next] + zeros);
        found += Integer.bitCount(next);
        zeros = (next == 0 ? zeros : 0) + Integer.numberOfLeadingZeros(next) - 24;
      }
      return found;
    }
  }
}
