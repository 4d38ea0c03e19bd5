package io.github.ndarrayspark.integration.fault;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.file.TileFiles;
import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.io.StoredFile;
import io.github.ndarrayspark.format.internal.log.ArrayLog;
import io.github.ndarrayspark.format.internal.log.Change;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.log.Vacuum;
import io.github.ndarrayspark.format.internal.scan.Query;
import io.github.ndarrayspark.format.internal.scan.ReadTime;
import io.github.ndarrayspark.format.internal.scan.ScanPlan;
import io.github.ndarrayspark.format.internal.scan.ShownCells;
import io.github.ndarrayspark.format.internal.scan.Split;
import io.github.ndarrayspark.format.internal.scan.SplitReader;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.CellOrder;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.tile.Cells;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.Vectors;
import io.github.ndarrayspark.format.internal.write.Commits;
import io.github.ndarrayspark.format.internal.write.Compactor;
import io.github.ndarrayspark.format.internal.write.LocalWriter;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * An array to which numbered batches are appended, each as two files. It keeps duplicates, so a
 * read shows any batch that is there twice, in part, or with a wrong value.
 */
final class Ledger {
  private static final int CELLS = 16;
  private static final ArraySchema SCHEMA =
      new ArraySchema(
          List.of(
              new Dimension.Integral(Field.of("batch", DType.INT64), 0, 9999, 50),
              new Dimension.Integral(Field.of("cell", DType.INT64), 0, CELLS - 1, CELLS / 4)),
          List.of(Field.of("value", DType.STRING)),
          List.of(),
          CellOrder.Z_ORDER,
          true,
          ArraySchema.DEFAULT_CELL_CAPACITY);

  final ArrayLog log;

  Ledger(ArrayLog log) {
    this.log = log;
  }

  /** A ledger that knows nothing but what is in the store. */
  static Ledger cold(Storage storage) {
    return new Ledger(ArrayLog.unshared(storage));
  }

  /** What every value of a batch starts with. */
  static String marker(long batch) {
    return "batch " + batch + " cell ";
  }

  void create(Map<String, String> properties) {
    log.commit(null, Change.create(SCHEMA, properties));
  }

  void append(long batch) {
    Snapshot base = log.latest();
    List<DataFile> files = new ArrayList<>(stage(batch, 0, CELLS / 2));
    files.addAll(stage(batch, CELLS / 2, CELLS));
    Commits.commit(log, base, Change.of("WRITE").add(files), files);
  }

  /** Deletes everything, leaving it to a purge to erase. */
  void truncate() {
    log.commit(log.latest(), Change.of("DELETE").overwrite());
  }

  void compact() {
    new Compactor(log, Compactor.inMemory(log.storage())).compact();
  }

  /** The batches present, each of which must be there whole and once. */
  Set<Long> batches() {
    Map<Long, List<String>> found = new TreeMap<>();
    Query query = new Query(SCHEMA, ReadTime.LATEST, Filter.Constant.ALL, List.of(0, 1, 2));
    Split split = ScanPlan.of(query, log.latest()).whole();
    SplitReader reader =
        new SplitReader(new TileFiles(log.storage(), SCHEMA), query, split, Long.MAX_VALUE);
    for (ShownCells tile = reader.next(); tile != null; tile = reader.next()) {
      Vector batch = tile.column(0, new Scratch());
      Vector cell = tile.column(1, new Scratch());
      Vector value = tile.column(2, new Scratch());
      for (int i = 0; i < tile.count(); i++) {
        found
            .computeIfAbsent((Long) batch.get(i), key -> new ArrayList<>())
            .add(cell.get(i) + ": " + new String((byte[]) value.get(i), StandardCharsets.UTF_8));
      }
    }
    found.forEach(
        (batch, cells) ->
            assertThat(cells.stream().sorted().toList())
                .isEqualTo(
                    IntStream.range(0, CELLS)
                        .mapToObj(cell -> cell + ": " + marker(batch) + cell)
                        .sorted()
                        .toList()));
    return found.keySet();
  }

  /** Vacuums without grace, after which exactly the files that the log names must be left. */
  void checkVacuumLeavesOnlyNamedFiles() {
    // An hour ahead, in case the store's clock is coarser than ours.
    ArrayLog later = log.withClock(() -> System.currentTimeMillis() + 3_600_000);
    Vacuum.of(later).grace(Duration.ZERO).supersededFor(Duration.ZERO).run();
    assertThat(log.storage().list(Vacuum.DATA))
        .extracting(StoredFile::path)
        .containsExactlyInAnyOrderElementsOf(
            log.latest().files().stream().map(DataFile::path).toList());
  }

  private List<DataFile> stage(long batch, int from, int to) {
    List<Long> cells = LongStream.range(from, to).boxed().toList();
    return LocalWriter.stage(
        log.storage(),
        SCHEMA,
        Map.of(),
        Cells.of(
            List.of(
                Vectors.repeat(DType.INT64, batch, cells.size()),
                Vectors.of(DType.INT64, cells),
                Vectors.of(
                    DType.STRING, cells.stream().map(cell -> marker(batch) + cell).toList()))));
  }
}
