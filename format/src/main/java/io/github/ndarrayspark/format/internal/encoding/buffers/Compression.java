package io.github.ndarrayspark.format.internal.encoding.buffers;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdCompressCtx;
import com.github.luben.zstd.ZstdDecompressCtx;
import com.github.luben.zstd.ZstdException;
import io.github.ndarrayspark.format.internal.encoding.MalformedDataException;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import net.jpountz.lz4.LZ4Exception;
import net.jpountz.lz4.LZ4Factory;

/** LZ4 blocks and Zstandard frames. */
final class Compression {
  private static final LZ4Factory LZ4 = LZ4Factory.fastestInstance();

  // A context holds native memory and costs more to make than a small buffer does to process.
  private static final int KEPT = Runtime.getRuntime().availableProcessors();
  private static final BlockingQueue<ZstdCompressCtx> COMPRESSORS = new ArrayBlockingQueue<>(KEPT);
  private static final BlockingQueue<ZstdDecompressCtx> DECOMPRESSORS =
      new ArrayBlockingQueue<>(KEPT);

  private Compression() {}

  static byte[] lz4(byte[] data, int size) {
    return LZ4.fastCompressor().compress(data, 0, size);
  }

  static byte[] zstd(byte[] data, int size, int level) {
    ZstdCompressCtx context =
        Objects.requireNonNullElseGet(COMPRESSORS.poll(), ZstdCompressCtx::new);
    try {
      byte[] frame = new byte[Math.toIntExact(Zstd.compressBound(size))];
      context.setLevel(level);
      return Arrays.copyOf(frame, context.compressByteArray(frame, 0, frame.length, data, 0, size));
    } finally {
      if (!COMPRESSORS.offer(context)) {
        context.close();
      }
    }
  }

  /** Decompresses at most {@code limit} bytes and returns how many there were. */
  static int fromLz4(byte[] source, int offset, int size, byte[] target, int limit) {
    try {
      return LZ4.safeDecompressor().decompress(source, offset, size, target, 0, limit);
    } catch (LZ4Exception e) {
      throw new MalformedDataException("an LZ4 block is invalid", e);
    }
  }

  /** Decompresses at most {@code limit} bytes and returns how many there were. */
  static int fromZstd(byte[] source, int offset, int size, byte[] target, int limit) {
    ZstdDecompressCtx context =
        Objects.requireNonNullElseGet(DECOMPRESSORS.poll(), ZstdDecompressCtx::new);
    try {
      return context.decompressByteArray(target, 0, limit, source, offset, size);
    } catch (ZstdException e) {
      throw new MalformedDataException("a Zstandard frame is invalid", e);
    } finally {
      if (!DECOMPRESSORS.offer(context)) {
        context.close();
      }
    }
  }
}
