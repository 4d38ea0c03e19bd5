package io.github.ndarrayspark.format.internal.encoding.floats;

import io.github.ndarrayspark.format.internal.encoding.EncodedArray;
import io.github.ndarrayspark.format.internal.encoding.Encoding;
import io.github.ndarrayspark.format.internal.encoding.Node;
import io.github.ndarrayspark.format.internal.encoding.NodeReader;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.encoding.Selection;
import io.github.ndarrayspark.format.internal.encoding.Words;
import io.github.ndarrayspark.format.internal.encoding.buffers.BitStream;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.type.Physical;
import io.github.ndarrayspark.format.internal.vector.Vector;

/** Floats as the bits in which each differs from the one before, after Facebook's Gorilla. */
public final class GorillaEncoding implements Encoding {
  private static final int ID = 12;
  private static final int FIELD = 6;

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
    int size = in.count("a bit stream's size", (length - 1) / 8 + 1, in.remaining());
    return new View(type, length, in.bytes(), in.skip(size), size);
  }

  public static Node write(Vector vector) {
    long mask = -1L >>> -Words.width(vector.type());
    BitStream out = new BitStream();
    long previous = 0;
    int shift = 0;
    int width = 0;
    for (int i = 0; i < vector.length(); i++) {
      long word = Words.get(vector, i) & mask;
      long change = word ^ previous;
      previous = word;
      if (change == 0) {
        out.write(0, 1);
        continue;
      }
      int low = Long.numberOfTrailingZeros(change);
      int high = Long.SIZE - Long.numberOfLeadingZeros(change);
      if (low >= shift && high <= shift + width && width <= high - low + 2 * FIELD) {
        out.write(0b01, 2);
      } else {
        shift = low;
        width = high - low;
        out.write(0b11 | (shift << 2) | ((width - 1) << (2 + FIELD)), 2 + 2 * FIELD);
      }
      out.write((int) (change >>> shift), Math.min(width, 32));
      out.write((int) (change >>> shift >>> 32), Math.max(0, width - 32));
    }
    return out.appendTo(new Node(ID).varint(out.byteSize())).slow(2 * vector.length());
  }

  private static final class View extends EncodedArray {
    private final byte[] bytes;
    private final int offset;
    private final int size;

    View(DType type, int length, byte[] bytes, int offset, int size) {
      super("gorilla", type, length);
      this.bytes = bytes;
      this.offset = offset;
      this.size = size;
    }

    @Override
    protected Vector decode(Selection selection, Scratch scratch) {
      Vector out = Words.allocate(type(), selection.to(), scratch);
      long bit = 8L * offset;
      long word = 0;
      int shift = 0;
      int width = 0;
      for (int i = 0; i < out.length(); i++) {
        int header = BitStream.read(bytes, bit++, 2 + 2 * FIELD);
        if ((header & 1) != 0) {
          bit++;
          if ((header & 2) != 0) {
            shift = (header >>> 2) & 63;
            width = (header >>> (2 + FIELD)) + 1;
            bit += 2 * FIELD;
          }
          long low = Integer.toUnsignedLong(BitStream.read(bytes, bit, Math.min(width, 32)));
          long high = BitStream.read(bytes, bit + 32, Math.max(0, width - 32));
          word ^= ((high << 32) | low) << shift;
          bit += width;
        }
        Words.set(out, i, word);
      }
      NodeReader.check(bit <= 8L * (offset + size), "a bit stream ends early");
      return selection.pick(out, 0, scratch);
    }
  }
}
