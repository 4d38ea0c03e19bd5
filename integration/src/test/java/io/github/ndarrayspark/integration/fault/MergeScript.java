package io.github.ndarrayspark.integration.fault;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.format.internal.file.TileFiles;
import io.github.ndarrayspark.format.internal.filter.Filters;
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
import io.github.ndarrayspark.format.internal.scan.Versions;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.tile.Cells;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.Vectors;
import io.github.ndarrayspark.format.internal.write.ArraySettings;
import io.github.ndarrayspark.format.internal.write.Commits;
import io.github.ndarrayspark.format.internal.write.Compactor;
import io.github.ndarrayspark.format.internal.write.Deletion;
import io.github.ndarrayspark.format.internal.write.Found;
import io.github.ndarrayspark.format.internal.write.LocalWriter;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The commits of MERGEs that mark one cell as deleted and write another, cut short anywhere. */
final class MergeScript {
  private static final int CELLS = 20;
  private static final ArraySchema SCHEMA =
      ArraySchema.array(
          List.of(new Dimension.Integral(Field.of("x", DType.INT32), 0, 99, 50)), List.of());

  private MergeScript() {}

  static void run(Storage storage, Consumer<String> acknowledged) {
    ArrayLog log = ArrayLog.unshared(storage);
    List<DataFile> files = stage(storage, IntStream.range(0, CELLS));
    log.commit(
        null,
        Change.create(
                SCHEMA,
                Map.of(ArraySettings.TARGET_FILE_BYTES, "4096", ArraySettings.AUDIT_RETAIN_MS, "0"))
            .add(files));
    acknowledged.accept("create");
    for (int turn = 0; turn < 2; turn++) {
      shift(log, turn);
      acknowledged.accept("merge");
    }
    new Compactor(log, Compactor.inMemory(storage)).compact();
  }

  /** The acknowledged merges hold, at most one more has landed, whole, and others can carry on. */
  static void checkAfter(Storage storage, List<String> acknowledged) {
    ArrayLog log = ArrayLog.unshared(storage);
    if (acknowledged.isEmpty() && log.find().isEmpty()) {
      return;
    }
    int landed = cells(log).first();
    assertThat(landed).isBetween(acknowledged.size() - 1, acknowledged.size());
    shift(log, landed);
    Vacuum.of(log.withClock(() -> System.currentTimeMillis() + 3_600_000))
        .grace(Duration.ZERO)
        .supersededFor(Duration.ZERO)
        .run();
    assertThat(cells(log))
        .containsExactlyElementsOf(
            IntStream.rangeClosed(landed + 1, landed + CELLS).boxed().toList());
    assertThat(storage.list(Vacuum.DATA))
        .extracting(StoredFile::path)
        .containsExactlyInAnyOrderElementsOf(
            log.latest().files().stream().flatMap(DataFile::paths).toList());
  }

  /** Deletes the first cell, and adds one after the last. */
  private static void shift(ArrayLog log, int first) {
    Snapshot base = log.latest();
    TileFiles files = new TileFiles(log.storage(), SCHEMA);
    Query query =
        new Query(SCHEMA, ReadTime.LATEST, Filters.in(SCHEMA, 0, List.of(first)), List.of());
    List<Found> found = Found.in(files, query, ScanPlan.of(query, base).whole());
    Change change = Change.of("MERGE").add(stage(log.storage(), IntStream.of(first + CELLS)));
    Deletion.addTo(
        change, Deletion.plan(base, found).stream().map(task -> task.run(files, 4096)).toList());
    Commits.commit(log, base, change, change.added());
  }

  private static List<DataFile> stage(Storage storage, IntStream cells) {
    return LocalWriter.stage(
        storage,
        SCHEMA,
        Map.of(),
        Cells.of(List.of(Vectors.of(DType.INT32, cells.boxed().toList()))));
  }

  private static SortedSet<Integer> cells(ArrayLog log) {
    Versions versions =
        new Versions(
            new TileFiles(log.storage(), SCHEMA),
            log.latest().files().stream()
                .filter(file -> file.removedAt() == DataFile.NEVER)
                .toList());
    Vector all = versions.nextBatch(Long.MAX_VALUE).column(0);
    return IntStream.range(0, all.length())
        .mapToObj(i -> (Integer) all.get(i))
        .collect(Collectors.toCollection(TreeSet::new));
  }
}
