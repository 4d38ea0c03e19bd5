package io.github.ndarrayspark.interchange.internal.export;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdCompressCtx;
import io.github.ndarrayspark.interchange.internal.codec.Shuffle;
import io.github.ndarrayspark.interchange.internal.grid.Descriptions;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Locale;

/** How chunks are compressed on the way out. */
public enum ChunkCodec {
  /** Zstandard over shuffled bytes, which suits numbers best. */
  BLOSC,
  ZSTD,
  NONE;

  private static final int LEVEL = 1;
  private static final int HEADER_BYTES = 16;
  private static final int BLOCK_BYTES = 1 << 18;

  /** Blosc's flags for Zstandard, one stream a block and shuffled bytes. */
  private static final int BLOSC_FLAGS = 4 << 5 | 0x10 | 0x01;

  private static final int BLOSC_UNCOMPRESSED = 0x02;

  /** Compresses values of so many bytes each. */
  byte[] encode(byte[] plain, int width) {
    return switch (this) {
      case BLOSC -> blosc(plain, width);
      case ZSTD -> Zstd.compress(plain, LEVEL);
      case NONE -> plain;
    };
  }

  /** The codec's name and settings in a Zarr version's metadata, or null for none. */
  ObjectNode describe(int version, int width) {
    if (this == NONE) {
      return null;
    }
    ObjectNode codec = Descriptions.JSON.createObjectNode();
    codec.put(version == 2 ? "id" : "name", name().toLowerCase(Locale.ROOT));
    ObjectNode settings = version == 2 ? codec : codec.putObject("configuration");
    if (this == ZSTD) {
      settings.put("level", LEVEL);
      return version == 2 ? codec : codec.set("configuration", settings.put("checksum", false));
    }
    settings.put("cname", "zstd").put("clevel", LEVEL).put("blocksize", 0);
    if (version == 2) {
      settings.put("shuffle", 1);
    } else {
      settings.put("shuffle", "shuffle").put("typesize", width);
    }
    return codec;
  }

  private static byte[] blosc(byte[] plain, int width) {
    int blockBytes = Math.min(BLOCK_BYTES, plain.length);
    int blocks = (plain.length + blockBytes - 1) / blockBytes;
    byte[] shuffled = new byte[blockBytes];
    byte[] packed = new byte[(int) Zstd.compressBound(blockBytes)];
    ByteBuffer frame =
        ByteBuffer.allocate(HEADER_BYTES + 8 * blocks + plain.length)
            .order(ByteOrder.LITTLE_ENDIAN);
    frame.put((byte) 2).put((byte) 1).put((byte) BLOSC_FLAGS).put((byte) width);
    frame.putInt(plain.length).putInt(blockBytes).position(HEADER_BYTES + 4 * blocks);
    try (ZstdCompressCtx zstd = new ZstdCompressCtx().setLevel(LEVEL)) {
      for (int block = 0; block < blocks; block++) {
        int size = Math.min(blockBytes, plain.length - block * blockBytes);
        new Shuffle(width).encode(plain, block * blockBytes, size / width, shuffled);
        int length = zstd.compressByteArray(packed, 0, packed.length, shuffled, 0, size);
        frame.putInt(HEADER_BYTES + 4 * block, frame.position());
        frame
            .putInt(Math.min(length, size))
            .put(length < size ? packed : shuffled, 0, Math.min(length, size));
      }
    }
    // Readers expect no frame to exceed its content by more than the header.
    if (frame.position() > HEADER_BYTES + plain.length) {
      frame.put(2, (byte) (BLOSC_FLAGS | BLOSC_UNCOMPRESSED)).position(HEADER_BYTES).put(plain);
    }
    return Arrays.copyOf(frame.putInt(12, frame.position()).array(), frame.position());
  }
}
