package io.github.ndarrayspark.interchange.internal.codec;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Blosc's version 1 container: shuffled blocks, each in one or more compressed streams. */
public final class Blosc implements ByteCodec {
  private static final int HEADER_BYTES = 16;
  private static final int BYTE_SHUFFLED = 0x01;
  private static final int UNCOMPRESSED = 0x02;
  private static final int BIT_SHUFFLED = 0x04;
  private static final int UNSPLIT = 0x10;
  private static final int MAX_STREAMS = 16;
  private static final int MIN_STREAM_BYTES = 128;

  @Override
  public byte[] decode(byte[] input, int expected) throws IOException {
    ByteBuffer frame = ByteBuffer.wrap(input).order(ByteOrder.LITTLE_ENDIAN);
    int flags = input[2] & 0xff;
    int width = input[3] & 0xff;
    int length = Compressor.checkSize(frame.getInt(4), expected);
    int blockBytes = frame.getInt(8);
    if (frame.getInt(12) > input.length || blockBytes <= 0 || width == 0) {
      throw new IOException("its blosc header does not describe it");
    }
    if (input[0] > 2) {
      throw new UnsupportedOperationException("blosc2");
    }
    byte[] output = new byte[length];
    if ((flags & UNCOMPRESSED) != 0) {
      frame.get(HEADER_BYTES, output);
      return output;
    }
    boolean split =
        (flags & UNSPLIT) == 0 && width <= MAX_STREAMS && blockBytes / width >= MIN_STREAM_BYTES;
    for (int block = 0, at = 0; at < length; block++) {
      int size = Math.min(blockBytes, length - at);
      frame.position(frame.getInt(HEADER_BYTES + 4 * block));
      byte[] bytes = block(frame, size, split && size == blockBytes ? width : 1, flags >>> 5);
      if ((flags & BYTE_SHUFFLED) != 0 && width > 1) {
        bytes = new Shuffle(width).decode(bytes, size);
      } else if ((flags & BIT_SHUFFLED) != 0) {
        bytes = new Shuffle(width).decodeBits(bytes);
      }
      System.arraycopy(bytes, 0, output, at, size);
      at += size;
    }
    return output;
  }

  private static byte[] block(ByteBuffer frame, int size, int streams, int compressor)
      throws IOException {
    byte[] block = new byte[size];
    int length = size / streams;
    for (int stream = 0; stream < streams; stream++) {
      int storedLength = frame.getInt();
      if (storedLength < 0 || storedLength > frame.remaining()) {
        throw new IOException("a blosc block reaches beyond it");
      }
      byte[] stored = new byte[storedLength];
      frame.get(stored);
      byte[] bytes = storedLength == length ? stored : expand(compressor, stored, length);
      if (bytes.length != length) {
        throw new IOException("a blosc block has the wrong length");
      }
      System.arraycopy(bytes, 0, block, stream * length, length);
    }
    return block;
  }

  private static byte[] expand(int compressor, byte[] stored, int length) throws IOException {
    return switch (compressor) {
      case 0 -> bloscLz(stored, length);
      case 1 -> Compressor.lz4Block(stored, length);
      case 2 -> throw new UnsupportedOperationException("blosc with snappy");
      case 3 -> Compressor.ZLIB.decode(stored, length);
      case 4 -> Compressor.ZSTD.decode(stored, length);
      default -> throw new UnsupportedOperationException("blosc with compressor " + compressor);
    };
  }

  /**
   * Blosc's own LZ77, for which the JVM has no library. A control byte below 32 leads literals; any
   * other holds three bits of a match's length and five of its distance.
   */
  private static byte[] bloscLz(byte[] stored, int length) {
    ByteBuffer input = ByteBuffer.wrap(stored);
    byte[] output = new byte[length];
    int at = 0;
    while (input.hasRemaining()) {
      int control = input.get() & (at == 0 ? 0x1f : 0xff);
      if (control < 32) {
        input.get(output, at, control + 1);
        at += control + 1;
        continue;
      }
      int count = (control >>> 5) + 2;
      for (int more = control >>> 5 == 7 ? 0xff : 0; more == 0xff; count += more) {
        more = input.get() & 0xff;
      }
      int distance = (control & 0x1f) << 8 | (input.get() & 0xff);
      if (distance == 0x1fff) {
        distance += input.getChar();
      }
      for (int end = at + count; at < end; at++) {
        output[at] = output[at - distance - 1];
      }
    }
    return at == length ? output : Arrays.copyOf(output, at);
  }
}
