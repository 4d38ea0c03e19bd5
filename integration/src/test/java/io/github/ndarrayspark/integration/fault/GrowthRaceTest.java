package io.github.ndarrayspark.integration.fault;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.log.Commit;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.schema.Growth;
import io.github.ndarrayspark.integration.store.Place;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Writers that share nothing but the store append different days, and restore, at once. */
@Tag("slow")
class GrowthRaceTest {
  private static final int WRITERS = 8;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"LOCAL, 10", "S3A, 3"})
  void everyDayLandsUnderItsOwnLabel(Place.Kind kind, int days) throws Exception {
    Storage storage = Place.on(kind, folder).storage("array");
    new Archive(storage).create();

    Map<Integer, Snapshot> landed = race(storage, days, () -> {});

    Archive archive = new Archive(storage);
    assertThat(archive.days()).hasSize(1 + WRITERS * days).containsAll(landed.keySet());
    assertThat(Growth.labels(archive.log.latest().schema(), 0).length())
        .isEqualTo(1 + WRITERS * days);
    checkHistory(archive, landed, Map.of());
  }

  @ParameterizedTest
  @CsvSource({"LOCAL, 6", "S3A, 2"})
  void aRestoreUndoesExactlyTheAppendsThatLandBeforeIt(Place.Kind kind, int days) throws Exception {
    Storage storage = Place.on(kind, folder).storage("array");
    Archive archive = new Archive(storage);
    archive.create();
    long start = archive.log.latest().systemTime();
    Map<Long, Set<Integer>> restores = new HashMap<>();

    Map<Integer, Snapshot> landed =
        race(storage, days, () -> restores.put(archive.restore(start).version(), Set.of(0)));

    assertThat(restores).isNotEmpty();
    checkHistory(archive, landed, restores);
  }

  /** Reads at every commit give what running the commits one after another would. */
  private static void checkHistory(
      Archive archive, Map<Integer, Snapshot> landed, Map<Long, Set<Integer>> restores) {
    Map<Long, Integer> appends = new HashMap<>();
    landed.forEach((day, snapshot) -> appends.put(snapshot.version(), day));
    Set<Integer> expected = new HashSet<>(Set.of(0));
    for (Commit commit : archive.log.history()) {
      if (appends.containsKey(commit.version())) {
        expected.add(appends.get(commit.version()));
      }
      expected = new HashSet<>(restores.getOrDefault(commit.version(), expected));
      assertThat(archive.days(commit.systemTime()))
          .as("version %d", commit.version())
          .isEqualTo(expected);
    }
  }

  /** Half of the writers go back in time. The other work is done once for each of them. */
  private static Map<Integer, Snapshot> race(Storage storage, int days, Runnable beside)
      throws Exception {
    Map<Integer, Snapshot> landed = new ConcurrentHashMap<>();
    ExecutorService pool = Executors.newFixedThreadPool(WRITERS);
    try {
      List<Future<?>> writers = new ArrayList<>();
      for (int writer = 0; writer < WRITERS; writer++) {
        Archive archive = new Archive(storage);
        IntStream own = IntStream.rangeClosed(writer * days + 1, (writer + 1) * days);
        IntStream signed = writer % 2 == 0 ? own : own.map(day -> -day);
        writers.add(pool.submit(() -> signed.forEach(day -> landed.put(day, archive.append(day)))));
      }
      for (Future<?> writer : writers) {
        beside.run();
        writer.get();
      }
    } finally {
      pool.shutdownNow();
    }
    return landed;
  }
}
