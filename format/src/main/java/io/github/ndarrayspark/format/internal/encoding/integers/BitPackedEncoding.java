package io.github.ndarrayspark.format.internal.encoding.integers;

import io.github.ndarrayspark.format.internal.encoding.Between;
import io.github.ndarrayspark.format.internal.encoding.EncodedArray;
import io.github.ndarrayspark.format.internal.encoding.Encoding;
import io.github.ndarrayspark.format.internal.encoding.Loader;
import io.github.ndarrayspark.format.internal.encoding.Match;
import io.github.ndarrayspark.format.internal.encoding.Node;
import io.github.ndarrayspark.format.internal.encoding.NodeReader;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.encoding.Selection;
import io.github.ndarrayspark.format.internal.encoding.buffers.BitStream;
import io.github.ndarrayspark.format.internal.encoding.buffers.Kernels;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.type.Physical;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.Arrays;

/**
 * Frame of reference with bit-packing. Each block of 1,024 integers has its own reference and
 * width, and is interleaved over 32 lanes as in FastLanes, so that vectors of any size unpack it.
 */
public final class BitPackedEncoding implements Encoding {
  private static final int ID = 3;
  private static final int BLOCK = Kernels.BLOCK;
  private static final int LANES = Kernels.LANES;
  private static final int STRIPE = Kernels.STRIPE;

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
    return new View(in, type, length);
  }

  /** The bounds of each block, which give the packed size before any packing is done. */
  public static final class Frames {
    private final int[] values;
    private final int length;
    private final int[] references;
    private final int[] widths;
    private int min = Integer.MAX_VALUE;
    private int max = Integer.MIN_VALUE;
    private long size = 1;

    public Frames(IntVector vector) {
      values = vector.values();
      length = vector.length();
      references = new int[blocks(length)];
      widths = new int[references.length];
      for (int block = 0; block < widths.length; block++) {
        measure(block);
      }
    }

    private void measure(int block) {
      int count = countIn(block, length);
      int[] bounds = {Integer.MAX_VALUE, Integer.MIN_VALUE};
      Kernels.BEST.widen(values, block * BLOCK, block * BLOCK + count, bounds);
      int least = bounds[0];
      int greatest = bounds[1];
      references[block] = least;
      widths[block] = Integer.SIZE - Integer.numberOfLeadingZeros(greatest - least);
      min = Math.min(min, least);
      max = Math.max(max, greatest);
      size += 2 + packedSize(count, widths[block]);
    }

    public int min() {
      return min;
    }

    public int max() {
      return max;
    }

    /** The node's size, to within a few bytes a block. */
    public long size() {
      return size;
    }

    public Node write() {
      Node node = new Node(ID);
      for (int block = 0; block < widths.length; block++) {
        node.varint(widths[block]);
        node.signed(references[block] - (block == 0 ? 0 : references[block - 1]));
      }
      int whole = length / BLOCK;
      int at = node.reserve(Math.multiplyExact(Arrays.stream(widths, 0, whole).sum(), STRIPE));
      for (int block = 0; block < whole; block++) {
        pack(block, node.array(), at);
        at += widths[block] * STRIPE;
      }
      BitStream tail = new BitStream();
      for (int i = whole * BLOCK; i < length; i++) {
        tail.write(values[i] - references[whole], widths[whole]);
      }
      return tail.appendTo(node);
    }

    private void pack(int block, byte[] out, int offset) {
      int width = widths[block];
      int reference = references[block];
      for (int lane = 0; lane < LANES; lane++) {
        int at = offset + lane * Integer.BYTES;
        long pending = 0;
        int bits = 0;
        for (int row = 0; row < LANES; row++) {
          int value = values[block * BLOCK + row * LANES + lane] - reference;
          pending |= Integer.toUnsignedLong(value) << bits;
          bits += width;
          if (bits >= Integer.SIZE) {
            BitStream.setInt(out, at, (int) pending);
            at += STRIPE;
            pending >>>= Integer.SIZE;
            bits -= Integer.SIZE;
          }
        }
      }
    }
  }

  private static int blocks(int length) {
    return (length - 1) / BLOCK + 1;
  }

  private static int countIn(int block, int length) {
    return Math.min(BLOCK, length - block * BLOCK);
  }

  private static int packedSize(int count, int width) {
    return (count * width + 7) / 8;
  }

  public static final class View extends EncodedArray {
    private final byte[] bytes;
    private final int[] widths;
    private final int[] references;
    private final int[] offsets;
    private final Loader loader;

    public View(NodeReader in, DType type, int length) {
      super("bitpacked", type, length);
      int blocks = blocks(length);
      NodeReader.check(blocks <= in.remaining(), "encoded values end early");
      bytes = in.bytes();
      loader = in.loader();
      widths = new int[blocks];
      references = new int[blocks];
      offsets = new int[blocks];
      for (int block = 0; block < blocks; block++) {
        widths[block] = in.count("a bit width", 0, Integer.SIZE);
        references[block] = (int) in.signed() + (block == 0 ? 0 : references[block - 1]);
      }
      for (int block = 0; block < blocks; block++) {
        offsets[block] = in.defer(packedSize(countIn(block, length), widths[block]));
      }
    }

    @Override
    protected Vector decode(Selection selection, Scratch scratch) {
      if (selection.isSparse()) {
        load(selection.from(), selection.to());
        int[] out = scratch.ints(selection.count());
        for (int i = 0; i < selection.count(); i++) {
          out[i] = get(selection.get(i));
        }
        return new IntVector(type(), out, selection.count(), null);
      }
      int from = selection.from();
      int to = selection.to();
      int[] out = scratch.ints(to - from);
      unpackRange(from, to, out, scratch);
      return selection.pick(new IntVector(type(), out, to - from, null), from, scratch);
    }

    /** Puts a range of values at the start of an array. */
    public void unpackRange(int from, int to, int[] out, Scratch scratch) {
      load(from, to);
      for (int block = from / BLOCK; block < blocks(to); block++) {
        int first = block * BLOCK;
        int start = Math.max(from, first);
        int end = first + countIn(block, to);
        if (widths[block] == 0) {
          Arrays.fill(out, start - from, end - from, references[block]);
        } else if (end - start == BLOCK) {
          unpack(block, out, start - from);
        } else if (countIn(block, length()) == BLOCK) {
          int[] whole = scratch.ints(BLOCK);
          unpack(block, whole, 0);
          System.arraycopy(whole, start - first, out, start - from, end - start);
        } else {
          unpackTail(block, start - first, end - start, out, start - from);
        }
      }
    }

    @Override
    public long[] matches(Match match) {
      if (!(match instanceof Between range)) {
        return null;
      }
      long[] mask = Bits.none(length());
      int[] values = new int[BLOCK];
      for (int block = 0; block < widths.length; block++) {
        int from = block * BLOCK;
        int to = from + countIn(block, length());
        // Of sorted or clustered values, the reference and the width decide most blocks.
        long least = references[block];
        long most = least + (1L << widths[block]) - 1;
        if (range.first() <= least && most <= range.last()) {
          Bits.setRange(mask, from, to);
        } else if (range.first() <= most && least <= range.last()) {
          unpackRange(from, to, values, Scratch.NONE);
          range.mark(values, to - from, mask, from >>> 6);
        }
      }
      return mask;
    }

    private void load(int from, int to) {
      int last = (to - 1) / BLOCK;
      loader.load(
          offsets[from / BLOCK], offsets[last] + packedSize(countIn(last, length()), widths[last]));
    }

    private void unpack(int block, int[] out, int at) {
      Kernels.BEST.unpack(bytes, offsets[block], widths[block], references[block], out, at);
    }

    private void unpackTail(int block, int from, int count, int[] out, int at) {
      int width = widths[block];
      int reference = references[block];
      long bit = 8L * offsets[block] + (long) from * width;
      for (int i = 0; i < count; i++, bit += width) {
        out[at + i] = BitStream.read(bytes, bit, width) + reference;
      }
    }

    private int get(int position) {
      int block = position / BLOCK;
      int index = position % BLOCK;
      int width = widths[block];
      if (width == 0 || countIn(block, length()) < BLOCK) {
        return references[block]
            + BitStream.read(bytes, 8L * offsets[block] + (long) index * width, width);
      }
      int bit = index / LANES * width;
      int lane = offsets[block] + index % LANES * Integer.BYTES;
      int low = BitStream.getInt(bytes, lane + (bit >>> 5) * STRIPE) >>> bit;
      int high = BitStream.getInt(bytes, lane + ((bit + width - 1) >>> 5) * STRIPE) << -bit;
      return references[block] + ((low | high) & (-1 >>> -width));
    }
  }
}
