package io.github.ndarrayspark.format.internal.write;

import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.io.StoredFile;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.log.Retained;
import io.github.ndarrayspark.format.internal.log.Vacuum;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.tile.Cells;
import io.github.ndarrayspark.format.internal.tile.Tiler;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What every task of one write or compaction does with its cells.
 *
 * @param run of the newest versions; a compaction puts older ones in the next
 * @param compacts whether the cells are stored versions, rather than those of a new write
 * @param retained a compaction drops the versions that no read at these times can see
 * @param preparation what becomes of each batch before anything else
 */
public record TileJob(
    ArraySchema schema,
    long targetBytes,
    long run,
    boolean compacts,
    Retained retained,
    Preparation preparation)
    implements Serializable {
  /** How many bytes of decoded cells a task works on at once. */
  public static final long BATCH_BYTES = 24L << 20;

  /** The most cells that it does, however narrow. */
  public static final int BATCH_CELLS = 1 << 22;

  /** Changes a batch, which holds all cells of its coordinates. */
  @FunctionalInterface
  public interface Preparation extends Serializable {
    Cells apply(Cells batch);
  }

  public static TileJob write(ArraySchema schema, long targetBytes) {
    return new TileJob(
        schema, targetBytes, RunWriter.newRun(), false, Retained.EVERYTHING, batch -> batch);
  }

  public static TileJob compaction(ArraySchema schema, long targetBytes, Retained retained) {
    return new TileJob(schema, targetBytes, RunWriter.newRun(), true, retained, batch -> batch);
  }

  /** Where only tags keep removed files, it drops the versions that were written after them. */
  TileJob ofFilesRemovedAt(long time) {
    return time > retained.horizon()
        ? this
        : preparing(
            batch ->
                batch.take(
                    IntStream.range(0, batch.length())
                        .filter(cell -> retained.sees(batch.time(Cells.SYSTEM_TIME, cell), time))
                        .toArray()));
  }

  public TileJob preparing(Preparation other) {
    return new TileJob(schema, targetBytes, run, compacts, retained, other);
  }

  /**
   * Tiles batches of cells in stored form and writes them. All cells of a coordinate must be in one
   * batch. On failure it leaves no file.
   */
  public List<DataFile> run(Storage storage, Iterator<Cells> batches) {
    RunWriter newest = new RunWriter(storage, schema, run, targetBytes);
    RunWriter older = new RunWriter(storage, schema, run + 1, targetBytes);
    try {
      while (batches.hasNext()) {
        Cells batch = preparation.apply(batches.next());
        Tiler.cut(
            schema,
            compacts && !schema.allowsDuplicates() ? setOlderAside(batch, older) : batch,
            tile -> {
              Admission.refuseDuplicates(schema, tile);
              newest.add(tile);
            });
      }
      return Stream.concat(newest.finish().stream(), older.finish().stream()).toList();
    } catch (RuntimeException | Error e) {
      newest.abort(e);
      older.abort(e);
      throw e;
    }
  }

  /** After the job has failed, deletes the files that its finished tasks left. */
  public void discardFiles(Storage storage, Throwable cause) {
    try {
      for (StoredFile file : storage.list(Vacuum.DATA)) {
        if (file.name().startsWith(RunWriter.prefix(run))) {
          storage.delete(file.path());
        }
      }
    } catch (RuntimeException e) {
      cause.addSuppressed(e);
    }
  }

  /** Writes the replaced versions that are still needed, and returns the newest ones. */
  private Cells setOlderAside(Cells batch, RunWriter older) {
    Cells sorted = Tiler.sort(schema, batch);
    Lifetimes lifetimes = new Lifetimes(sorted, schema.rank());
    int[] kept =
        IntStream.range(0, sorted.length())
            .filter(
                cell ->
                    lifetimes.replacedAt(cell) != DataFile.NEVER
                        && retained.sees(
                            sorted.time(Cells.SYSTEM_TIME, cell), lifetimes.hiddenAt(cell)))
            .toArray();
    if (kept.length > 0) {
      long replacedAt = Arrays.stream(kept).mapToLong(lifetimes::replacedAt).max().orElseThrow();
      long purgeableAt = Arrays.stream(kept).mapToLong(lifetimes::hiddenAt).min().orElseThrow();
      Tiler.cut(schema, sorted.take(kept), tile -> older.add(tile, replacedAt, purgeableAt));
    }
    return sorted.take(
        IntStream.range(0, sorted.length())
            .filter(cell -> lifetimes.replacedAt(cell) == DataFile.NEVER)
            .toArray());
  }
}
