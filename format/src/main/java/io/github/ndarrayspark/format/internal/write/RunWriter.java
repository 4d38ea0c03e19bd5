package io.github.ndarrayspark.format.internal.write;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.file.FileBuffer;
import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.log.Vacuum;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.tile.Cells;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.UUID;

/** Writes tiles into data files of one run, starting a new file when one is large enough. */
public final class RunWriter {
  /** Keeps a file's index small when its tiles are tiny. */
  static final int MOST_TILES = 16_384;

  private final Storage storage;
  private final ArraySchema schema;
  private final long run;
  private final long targetBytes;
  private final List<String> paths = new ArrayList<>();
  private final List<DataFile> written = new ArrayList<>();
  private FileBuffer buffer;
  private long replacedAt;
  private long purgeableAt;

  public RunWriter(Storage storage, ArraySchema schema, long run, long targetBytes) {
    this.storage = storage;
    this.schema = schema;
    this.run = run;
    this.targetBytes = targetBytes;
  }

  /** An even number, which leaves the next for the older versions of a compaction. */
  static long newRun() {
    UUID random = UUID.randomUUID();
    return (random.getMostSignificantBits() ^ random.getLeastSignificantBits()) & ~1L;
  }

  /** How the names of the files of a run, and of its older versions, begin. */
  static String prefix(long run) {
    return HexFormat.of().toHexDigits(run & ~1L) + "-";
  }

  public void add(Cells tile) {
    add(tile, DataFile.NEVER, DataFile.NEVER);
  }

  /** Adds a tile of older versions. The times are those of {@link DataFile}. */
  public void add(Cells tile, long tileReplacedAt, long tilePurgeableAt) {
    if (buffer == null) {
      buffer = new FileBuffer(schema, storage);
      replacedAt = Long.MIN_VALUE;
      purgeableAt = DataFile.NEVER;
    }
    buffer.add(tile);
    replacedAt = Math.max(replacedAt, tileReplacedAt);
    purgeableAt = Math.min(purgeableAt, tilePurgeableAt);
    if (buffer.bytes() >= targetBytes || buffer.tiles() >= MOST_TILES) {
      flush();
    }
  }

  public List<DataFile> finish() {
    if (buffer != null) {
      flush();
    }
    return List.copyOf(written);
  }

  /** Deletes what was written. What cannot be deleted is left for a vacuum. */
  public void abort(Throwable cause) {
    for (String path : paths) {
      try {
        storage.delete(path);
      } catch (RuntimeException e) {
        cause.addSuppressed(e);
      }
    }
  }

  private void flush() {
    String path = Vacuum.DATA + "/" + prefix(run) + UUID.randomUUID() + ".parquet";
    paths.add(path);
    try (OutputStream out = storage.create(path)) {
      written.add(buffer.write(out, path, run, replacedAt, purgeableAt));
    } catch (IOException e) {
      throw new ArrayException(
          ArrayException.Code.STORAGE_FAILURE,
          "Cannot write %s: %s. Nothing was committed; mend the storage and write again."
              .formatted(storage.resolve(path), e.getMessage()),
          e);
    }
    buffer = null;
  }
}
