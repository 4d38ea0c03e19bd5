package io.github.ndarrayspark.format.internal.encoding.integers;

import io.github.ndarrayspark.format.internal.encoding.EncodedArray;
import io.github.ndarrayspark.format.internal.encoding.Encoding;
import io.github.ndarrayspark.format.internal.encoding.Node;
import io.github.ndarrayspark.format.internal.encoding.NodeReader;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.encoding.Selection;
import io.github.ndarrayspark.format.internal.encoding.buffers.BitStream;
import io.github.ndarrayspark.format.internal.encoding.buffers.Blob;
import io.github.ndarrayspark.format.internal.encoding.buffers.Kernels;
import io.github.ndarrayspark.format.internal.encoding.repeats.Tally;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.type.Physical;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Entropy coding for integers. Each becomes a token byte, which is compressed, and extra bits,
 * which are not. A token names either a bin of distances from a centre, wider the further out it
 * lies, or one frequent value.
 */
public final class BinnedEncoding implements Encoding {
  private static final int ID = 9;

  /** Distances below this are their own tokens; above it, a power of two has two bins a sign. */
  private static final int EXACT = 32;

  private static final int BINS = EXACT + 4 * (Integer.SIZE - 5);
  private static final int TOKENS = 256;
  private static final int MAX_COUNTED = 8192;

  @Override
  public int id() {
    return ID;
  }

  @Override
  public boolean accepts(Physical type) {
    return type == Physical.INT;
  }

  @Override
  public EncodedArray read(NodeReader in, DType type, int length) {
    int centre = (int) in.signed();
    int[] frequent = new int[in.count("the number of frequent values", 0, TOKENS - BINS)];
    for (int i = 0; i < frequent.length; i++) {
      frequent[i] = (int) in.varint() + (i == 0 ? 0 : frequent[i - 1]);
    }
    return new View(type, length, centre, frequent, new Blob(in, length), in);
  }

  public static Node write(IntVector vector, int centre) {
    int[] values = vector.values();
    int length = vector.length();
    long[] frequent = frequent(vector, centre);
    Node node = new Node(ID).signed(centre).varint(frequent.length);
    Tally index = new Tally();
    for (int i = 0; i < frequent.length; i++) {
      index.add(frequent[i]);
      node.varint(frequent[i] - (i == 0 ? 0 : frequent[i - 1]));
    }
    byte[] tokens = new byte[length];
    byte[] extras = new byte[Math.addExact(Math.multiplyExact(length, Integer.BYTES), Long.BYTES)];
    int size = split(values, centre, frequent.length == 0 ? null : index, tokens, extras);
    node.child(Blob.compress(tokens, length)).varint(size);
    return node.append(extras, 0, size).slow(length);
  }

  /**
   * Makes the tokens and the extra bits, and returns the size of those. It lays them out as a
   * {@link BitStream} would, but keeps its place in registers.
   */
  private static int split(int[] values, int centre, Tally frequent, byte[] tokens, byte[] extras) {
    long pending = 0;
    int bits = 0;
    int size = 0;
    for (int i = 0; i < tokens.length; i++) {
      int distance = distance(values[i], centre);
      int token = distance;
      if ((distance & -EXACT) != 0) {
        int number = frequent == null ? -1 : frequent.find(Integer.toUnsignedLong(distance));
        token = number < 0 ? binOf(distance) : BINS + number;
        int width = number < 0 ? 29 - Integer.numberOfLeadingZeros(distance) : 0;
        pending |= (long) ((distance >>> 1) & ((1 << width) - 1)) << bits;
        bits += width;
        BitStream.setLong(extras, size, pending);
        size += bits >>> 3;
        pending >>>= bits & ~7;
        bits &= 7;
      }
      tokens[i] = (byte) token;
    }
    return size + (bits == 0 ? 0 : 1);
  }

  /**
   * The distances, rising, that are so much commoner than their bins that a token of their own
   * pays.
   */
  private static long[] frequent(IntVector vector, int centre) {
    int step = ((vector.length() - 1) / MAX_COUNTED) | 1;
    Tally tally = new Tally();
    int[] binCounts = new int[BINS];
    for (int i = 0; i < vector.length(); i += step) {
      int distance = distance(vector.values()[i], centre);
      if ((distance & -EXACT) != 0) {
        tally.add(Integer.toUnsignedLong(distance));
        binCounts[binOf(distance)]++;
      }
    }
    long[] ranked = new long[tally.size()];
    int found = 0;
    for (int number = 0; number < tally.size(); number++) {
      int count = tally.count(number);
      if (count >= 3) {
        int bin = binOf((int) tally.word(number));
        double expected = Math.scalb((double) binCounts[bin], -extraBits(bin));
        double savedBits =
            count * (Math.log(count / expected) / Math.log(2) - 1.4) + 1.4 * expected - 24;
        if (count > expected && savedBits > 0) {
          ranked[found++] = ((long) savedBits << 32) | tally.word(number);
        }
      }
    }
    Arrays.sort(ranked, 0, found);
    long[] distances = Arrays.copyOfRange(ranked, Math.max(0, found - (TOKENS - BINS)), found);
    Arrays.setAll(distances, i -> distances[i] & 0xFFFFFFFFL);
    Arrays.sort(distances);
    return distances;
  }

  /** The zigzag of the difference, unsigned. */
  private static int distance(int value, int centre) {
    int difference = value - centre;
    return (difference << 1) ^ (difference >> 31);
  }

  private static int binOf(int distance) {
    int extra = 29 - Integer.numberOfLeadingZeros(distance);
    return EXACT + 4 * (extra - 3) + ((distance >>> extra) & 2) + (distance & 1);
  }

  private static int extraBits(int token) {
    return token < EXACT || token >= BINS ? 0 : (token - EXACT) / 4 + 3;
  }

  private static final class View extends EncodedArray {
    /** How many values are decoded between two checks for the end of the extra bits. */
    private static final int STRETCH = 1024;

    private static final int[] EXTRA_BITS =
        IntStream.range(0, TOKENS).map(BinnedEncoding::extraBits).toArray();
    private static final int[] FLOORS =
        IntStream.range(0, BINS)
            .map(
                token ->
                    token < EXACT ? token : ((4 + (token & 2)) << extraBits(token)) | (token & 1))
            .toArray();

    private final int centre;
    private final int[] frequent;
    private final Blob tokens;
    private final byte[] bytes;
    private final int extrasSize;
    private final int extrasOffset;

    View(DType type, int length, int centre, int[] frequent, Blob tokens, NodeReader in) {
      super("binned+" + tokens.describe(), type, length);
      this.centre = centre;
      this.frequent = frequent;
      this.tokens = tokens;
      this.bytes = in.bytes();
      this.extrasSize = in.count("the size of the extra bits", 0, in.remaining());
      this.extrasOffset = in.skip(extrasSize);
    }

    @Override
    protected Vector decode(Selection selection, Scratch scratch) {
      ByteBuffer buffer = tokens.open(scratch);
      int from = selection.from();
      int count = selection.to() - from;
      int[] values = Arrays.copyOf(FLOORS, TOKENS);
      System.arraycopy(frequent, 0, values, BINS, frequent.length);
      for (int token = 0; token < TOKENS; token++) {
        values[token] = valueAt(values[token]);
      }
      int[] out = scratch.ints(count);
      if (extrasSize == 0) {
        lookUp(buffer.array(), buffer.arrayOffset() + from, count, values, out);
      } else {
        long bit = 0;
        for (int i = 0; i < from; i++) {
          bit += EXTRA_BITS[buffer.get(i) & 0xFF];
        }
        // With room after the last field, every one can be read as a whole word.
        byte[] extras = scratch.bytes(extrasSize + STRETCH * Integer.BYTES + Long.BYTES);
        System.arraycopy(bytes, extrasOffset, extras, 0, extrasSize);
        for (int done = 0; done < count && bit <= 8L * extrasSize; done += STRETCH) {
          int at = buffer.arrayOffset() + from + done;
          int end = Math.min(count, done + STRETCH);
          if (frequent.length == 0 && Kernels.BEST != Kernels.SCALAR) {
            bit = extract(buffer.array(), at - done, done, end, extras, bit, out);
            Kernels.BEST.unbin(buffer.array(), at - done, done, end, centre, out);
          } else {
            bit = expand(buffer.array(), at - done, done, end, values, extras, bit, out);
          }
        }
        NodeReader.check(bit <= 8L * extrasSize, "extra bits end early");
      }
      return selection.pick(new IntVector(type(), out, count, null), from, scratch);
    }

    private static void lookUp(byte[] in, int offset, int count, int[] values, int[] out) {
      for (int i = 0; i < count; i++) {
        out[i] = values[in[offset + i] & 0xFF];
      }
    }

    /** Gives each value its extra bits with others above, which leaves the rest to vectors. */
    private static long extract(
        byte[] in, int offset, int from, int to, byte[] extras, long start, int[] out) {
      int first = (int) (start >>> 3);
      int bit = (int) start & 7;
      for (int i = from; i < to; i++) {
        out[i] = (int) (BitStream.getLong(extras, first + (bit >>> 3)) >>> (bit & 7));
        bit += EXTRA_BITS[in[offset + i] & 0xFF];
      }
      return 8L * first + bit;
    }

    /** Extra bits count away from the centre, which in the odd bins is downwards. */
    private static long expand(
        byte[] in,
        int offset,
        int from,
        int to,
        int[] values,
        byte[] extras,
        long start,
        int[] out) {
      int first = (int) (start >>> 3);
      int bit = (int) start & 7;
      for (int i = from; i < to; i++) {
        int token = in[offset + i] & 0xFF;
        int extra = (int) (BitStream.getLong(extras, first + (bit >>> 3)) >>> (bit & 7));
        int sign = -(token & 1);
        int width = EXTRA_BITS[token];
        out[i] = values[token] + (((extra & ((1 << width) - 1)) ^ sign) - sign);
        bit += width;
      }
      return 8L * first + bit;
    }

    private int valueAt(int distance) {
      return centre + ((distance >>> 1) ^ -(distance & 1));
    }
  }
}
