package io.github.ndarrayspark.format.internal.write;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.format.internal.file.FileRanges;
import io.github.ndarrayspark.format.internal.file.TileFiles;
import io.github.ndarrayspark.format.internal.io.MemoryStorage;
import io.github.ndarrayspark.format.internal.log.ArrayLog;
import io.github.ndarrayspark.format.internal.log.Change;
import io.github.ndarrayspark.format.internal.log.Commit;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.log.Vacuum;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.schema.Growth;
import io.github.ndarrayspark.format.internal.tile.Cells;
import io.github.ndarrayspark.format.internal.tile.Tiling;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Daily appends to an array that was made from one day, without Spark. */
class AppendsTest {
  private static final int LATS = 64;
  private static final int LONS = 96;

  private final ArrayLog log = ArrayLog.unshared(new MemoryStorage());
  private final Compactor.Rewriter rewriter = Compactor.inMemory(log.storage());

  @Test
  void filesThatAreNeverSmallStillBecomeTheTilesOfOneImport() {
    create(Map.of());
    for (int day = 0; day < 70; day++) {
      new Compactor(log, rewriter).afterWrite(LocalWriter.append(log, cells(day)));
    }

    assertThat(shapes()).containsOnly("[32, 32, 64]", "[32, 32, 32]", "[1, 64, 96]");
    assertThat(shapes()).filteredOn("[1, 64, 96]"::equals).hasSize(70 - 64);
    assertThat(log.history()).filteredOn(commit -> commit.operation().equals("COMPACT")).hasSize(2);
  }

  @Test
  void extentsThatTheUserGaveStay() {
    create(Map.of(Tiling.CHOSEN, "true"));
    IntStream.range(0, 33).forEach(day -> LocalWriter.append(log, cells(day)));
    log.commit(
        log.latest(), Change.of("ALTER").unsetProperties(List.of(ArraySettings.TARGET_FILE_BYTES)));

    new Compactor(log, rewriter).compact();

    assertThat(log.latest().files()).hasSize(1);
    assertThat(shapes()).containsOnly("[1, 64, 96]");
  }

  @Test
  void aWriteThatLosesEveryRaceCommitsItsLabelFirst() {
    Snapshot base = create(Map.of());
    Change change = Change.of("WRITE");
    ArraySchema grown = TimeLabels.add(base, change, Vectors.of(DType.DATE, List.of(-1)));
    change.add(LocalWriter.stage(log.storage(), grown, Map.of(), cells(-1)));
    AtomicInteger rival = new AtomicInteger();
    Runnable outrun =
        () -> {
          Vector day = Vectors.of(DType.DATE, List.of(rival.incrementAndGet()));
          log.commit(base, Change.of("RIVAL").grow(new Growth(0, day)));
        };
    outrun.run();

    Snapshot landed =
        TimeLabels.commit(
            log,
            base,
            change,
            (job, files) -> {
              outrun.run();
              return rewriter.rewrite(job, files);
            });

    long position = new FileRanges(landed.files().get(0)).range(0).min();
    assertThat(Growth.labels(landed.schema(), 0).get((int) position)).isEqualTo(-1);
    assertThat(log.history())
        .extracting(Commit::operation)
        .endsWith("ADD LABELS", "RIVAL", "WRITE");
    assertThat(log.storage().list(Vacuum.DATA)).hasSameSizeAs(landed.files());
  }

  private Snapshot create(Map<String, String> ofTime) {
    ArraySchema schema =
        ArraySchema.array(
            List.of(
                new Dimension.Labelled(
                    new Field("day", DType.DATE, false, ofTime),
                    Vectors.of(DType.DATE, List.of(0)),
                    1),
                new Dimension.Integral(Field.of("y", DType.INT32), 0, LATS - 1, LATS),
                new Dimension.Integral(Field.of("x", DType.INT32), 0, LONS - 1, LONS)),
            List.of(Field.of("v", DType.INT32)));
    return log.commit(
        null, Change.create(schema, Map.of(ArraySettings.TARGET_FILE_BYTES, "16000")));
  }

  private static Cells cells(int day) {
    return Cells.of(
        List.of(
            column(DType.DATE, cell -> day),
            column(DType.INT32, cell -> cell / LONS),
            column(DType.INT32, cell -> cell % LONS),
            column(DType.INT32, cell -> (cell + day) % 7)));
  }

  private static Vector column(DType type, IntUnaryOperator value) {
    return new IntVector(
        type, IntStream.range(0, LATS * LONS).map(value).toArray(), LATS * LONS, null);
  }

  private List<String> shapes() {
    TileFiles files = new TileFiles(log.storage(), log.latest().schema());
    return log.latest().files().stream()
        .flatMap(file -> files.open(file).tiles().stream())
        .map(tile -> Arrays.toString(tile.fullBox().shape()))
        .toList();
  }
}
