package io.github.ndarrayspark.format.internal.encoding.buffers;

import io.github.ndarrayspark.format.internal.encoding.Node;
import io.github.ndarrayspark.format.internal.encoding.NodeReader;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Locale;

/** A buffer of known size, stored as it is or compressed. */
public final class Blob {
  /** The order is part of the format. */
  public enum Method {
    PLAIN,
    LZ4,
    ZSTD
  }

  private static final List<Method> METHODS = List.of(Method.values());
  private static final int SMALLEST_COMPRESSED = 24;
  private static final int QUICK_LEVEL = 1;
  private static final int THOROUGH_LEVEL = 7;

  private final Method method;
  private final byte[] bytes;
  private final int offset;
  private final int storedSize;
  private final int size;

  public Blob(NodeReader in, long size) {
    NodeReader.check(size < Integer.MAX_VALUE - 8, "a buffer is over 2 GB");
    this.size = (int) size;
    this.method = METHODS.get(in.count("a compression method", 0, METHODS.size() - 1));
    this.storedSize =
        method == Method.PLAIN ? this.size : in.count("a compressed size", 1, in.remaining());
    this.offset = in.skip(storedSize);
    this.bytes = in.bytes();
  }

  public static Node write(Method method, byte[] data, int size) {
    return switch (method) {
      case PLAIN -> new Node().varint(0).append(data, 0, size);
      case LZ4 -> compressed(method, Compression.lz4(data, size));
      case ZSTD -> compressed(method, Compression.zstd(data, size, QUICK_LEVEL));
    };
  }

  /** Compresses where that pays, with LZ4 where Zstandard is hardly smaller. */
  public static Node compress(byte[] data, int size) {
    if (size < SMALLEST_COMPRESSED) {
      return write(Method.PLAIN, data, size);
    }
    Node best = write(Method.ZSTD, data, size);
    if (best.size() < size / 3) {
      // Only repetitive data repays a longer search for matches.
      best =
          Node.cheaper(best, compressed(Method.ZSTD, Compression.zstd(data, size, THOROUGH_LEVEL)));
    }
    if (best.size() < size / 2 || size < 1024) {
      Node lz4 = write(Method.LZ4, data, size);
      best = lz4.size() < best.size() * 1.1 ? lz4 : best;
    }
    return best.size() < size * 0.95 ? best : write(Method.PLAIN, data, size);
  }

  private static Node compressed(Method method, byte[] stored) {
    return new Node()
        .varint(METHODS.indexOf(method))
        .varint(stored.length)
        .append(stored, 0, stored.length);
  }

  public String describe() {
    return method.name().toLowerCase(Locale.ROOT);
  }

  /** The contents, little-endian and backed by an array that must not be changed. */
  public ByteBuffer open(Scratch scratch) {
    if (method == Method.PLAIN) {
      return ByteBuffer.wrap(bytes).slice(offset, size).order(ByteOrder.LITTLE_ENDIAN);
    }
    byte[] data = scratch.bytes(size);
    int actual =
        method == Method.LZ4
            ? Compression.fromLz4(bytes, offset, storedSize, data, size)
            : Compression.fromZstd(bytes, offset, storedSize, data, size);
    NodeReader.check(actual == size, "a compressed buffer has the wrong size");
    return ByteBuffer.wrap(data, 0, size).order(ByteOrder.LITTLE_ENDIAN);
  }
}
