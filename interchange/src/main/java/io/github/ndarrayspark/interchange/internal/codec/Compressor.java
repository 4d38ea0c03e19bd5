package io.github.ndarrayspark.interchange.internal.codec;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.zip.GZIPInputStream;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import net.jpountz.lz4.LZ4Factory;

/** The general-purpose compressors. None allocates much more than its caller expects. */
public enum Compressor implements ByteCodec {
  ZLIB,
  /** Without a header, as in a zip archive. */
  DEFLATE,
  GZIP,
  ZSTD,
  /** An LZ4 block led by its decoded length, as numcodecs writes it. */
  LZ4;

  private static final int BUFFER_BYTES = 1 << 16;

  @Override
  public byte[] decode(byte[] input, int expected) throws IOException {
    InputStream bytes = new ByteArrayInputStream(input);
    return switch (this) {
      case ZLIB -> drain(new InflaterInputStream(bytes), expected);
      case DEFLATE -> {
        Inflater bare = new Inflater(true);
        try {
          yield drain(new InflaterInputStream(bytes, bare, BUFFER_BYTES), expected);
        } finally {
          bare.end();
        }
      }
      case GZIP -> drain(new GZIPInputStream(bytes, BUFFER_BYTES), expected);
      case ZSTD -> drain(new ZstdInputStreamNoFinalizer(bytes), expected);
      case LZ4 -> {
        int length = ByteBuffer.wrap(input).order(ByteOrder.LITTLE_ENDIAN).getInt();
        yield lz4Block(Arrays.copyOfRange(input, 4, input.length), checkSize(length, expected));
      }
    };
  }

  static byte[] lz4Block(byte[] input, int length) {
    return LZ4Factory.fastestInstance().safeDecompressor().decompress(input, length);
  }

  static int checkSize(int length, int expected) throws IOException {
    if (length < 0 || length > limit(expected)) {
      throw new IOException("it expands beyond " + limit(expected) + " bytes");
    }
    return length;
  }

  /** Leaves room for a checksum or another compressor's framing around the expected bytes. */
  static int limit(int expected) {
    return expected < 0 ? SourceErrors.maxChunkBytes() : expected + expected / 8 + 1024;
  }

  private static byte[] drain(InputStream stream, int expected) throws IOException {
    try (stream) {
      byte[] head = new byte[Math.max(0, expected)];
      int length = stream.readNBytes(head, 0, head.length);
      byte[] tail = stream.readNBytes(limit(expected) - length + 1);
      if (length == head.length && tail.length == 0) {
        return head;
      }
      byte[] all = Arrays.copyOf(head, checkSize(length + tail.length, expected));
      System.arraycopy(tail, 0, all, length, tail.length);
      return all;
    }
  }
}
