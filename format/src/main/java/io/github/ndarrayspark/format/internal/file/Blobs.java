package io.github.ndarrayspark.format.internal.file;

import io.github.ndarrayspark.format.internal.codec.Codec;
import io.github.ndarrayspark.format.internal.encoding.EncodedArray;
import io.github.ndarrayspark.format.internal.encoding.MalformedDataException;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.wasm.AttachedEncoding;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Objects;
import java.util.zip.CRC32C;

/**
 * One column of one tile, as a Parquet page of its own with a single binary value. The value is the
 * encoded tile, one byte that says where in the page that starts, and a CRC-32C of the page before
 * it. So a reader needs one byte range and no page header.
 */
final class Blobs {
  static final int TRAILER = 1 + Integer.BYTES;

  private Blobs() {}

  static byte[] page(byte[] encoded) {
    return page(encoded, 0);
  }

  /** A page that {@link PageParts} can read, if the tile is large enough. */
  static byte[] pageInParts(byte[] encoded) {
    if (encoded.length >= PageParts.LEAST_BYTES) {
      // The header's length depends on the size that it gives, so a few sizes have no such page.
      int before = PageParts.START - Integer.BYTES;
      int spare = before - header(encoded.length + before).length;
      if (header(encoded.length + spare).length + spare == before) {
        return page(encoded, spare);
      }
    }
    return page(encoded);
  }

  private static byte[] header(int content) {
    int size = Integer.BYTES + content + TRAILER;
    return ParquetOutput.pageHeader(1, size, size);
  }

  private static byte[] page(byte[] encoded, int spare) {
    byte[] header = header(spare + encoded.length);
    int start = header.length + Integer.BYTES + spare;
    ByteBuffer page =
        ByteBuffer.allocate(start + encoded.length + TRAILER).order(ByteOrder.LITTLE_ENDIAN);
    page.put(header)
        .putInt(spare + encoded.length + TRAILER)
        .position(start)
        .put(encoded)
        .put((byte) start);
    if (spare > 0) {
      PageParts.sign(page.array(), encoded.length);
    }
    return page.putInt(checksum(page.array(), 0, page.position())).array();
  }

  static EncodedArray view(
      byte[] bytes, int offset, int size, DType type, int cells, AttachedEncoding attached) {
    int checked = size - Integer.BYTES;
    if (size < TRAILER
        || ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getInt(offset + checked)
            != checksum(bytes, offset, checked)) {
      throw new MalformedDataException("a tile fails its checksum");
    }
    int start = Objects.checkIndex(bytes[offset + size - TRAILER], size - TRAILER + 1);
    return attached == null
        ? Codec.view(bytes, offset + start, size - TRAILER - start, type, cells)
        : attached.view(bytes, offset + start, size - TRAILER - start, cells);
  }

  static int checksum(byte[] bytes, int offset, int size) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, offset, size);
    return (int) crc.getValue();
  }
}
