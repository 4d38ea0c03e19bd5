package io.github.ndarrayspark.integration.fault;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.log.ArrayLog;
import io.github.ndarrayspark.format.internal.log.Commit;
import io.github.ndarrayspark.integration.store.Jvm;
import io.github.ndarrayspark.integration.store.Place;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Eight writers in two JVMs, beside a compactor and a reader in a third. */
@Tag("slow")
class ManyWritersTest {
  private static final int WRITERS_IN_A_JVM = 4;

  @ParameterizedTest
  @CsvSource({"LOCAL, 25", "S3A, 25", "HDFS, 4", "GCS, 6", "AZURE, 6"})
  void everyWriteLandsOnceAndNoReadSeesAPart(Place.Kind kind, int commits, @TempDir Path folder)
      throws Exception {
    int batches = 2 * WRITERS_IN_A_JVM * commits;
    Place place = Place.on(kind, folder);
    Storage storage = place.storage("array");
    Ledger.cold(storage).create(Map.of());
    Ledger reader = Ledger.cold(storage);
    Set<Long> seen = new HashSet<>();
    AtomicBoolean writing = new AtomicBoolean(true);
    ExecutorService pool = Executors.newFixedThreadPool(2);
    try (Jvm first = place.start(Writers.class, "0", "" + commits);
        Jvm second = place.start(Writers.class, "1", "" + commits)) {
      first.linesUntil("ready");
      second.linesUntil("ready");
      first.signal();
      second.signal();
      Future<?> compacting = pool.submit(repeatedly(writing, Ledger.cold(storage)::compact));
      Future<?> reading =
          pool.submit(
              repeatedly(
                  writing,
                  () -> {
                    Set<Long> now = reader.batches();
                    assertThat(now.containsAll(seen)).as("no batch vanishes").isTrue();
                    seen.addAll(now);
                  }));
      first.finish();
      second.finish();
      writing.set(false);
      compacting.get();
      reading.get();
    } finally {
      pool.shutdownNow();
    }

    Ledger ledger = Ledger.cold(storage);
    ledger.checkVacuumLeavesOnlyNamedFiles();
    assertThat(ledger.batches())
        .isEqualTo(LongStream.range(0, batches).boxed().collect(Collectors.toSet()));
    assertThat(seen).isNotEmpty();
    List<Commit> history = ledger.log.history();
    assertThat(history).filteredOn(commit -> commit.operation().equals("WRITE")).hasSize(batches);
    assertThat(history).extracting(Commit::operation).contains("COMPACT");
    assertThat(history).extracting(Commit::systemTime).isSorted().doesNotHaveDuplicates();
  }

  private static Callable<Void> repeatedly(AtomicBoolean wanted, Runnable work) {
    return () -> {
      while (wanted.get()) {
        long start = System.nanoTime();
        work.run();
        // Leaves most of a small machine to the writers.
        TimeUnit.NANOSECONDS.sleep(System.nanoTime() - start + 100_000_000);
      }
      return null;
    };
  }

  /** In JVM 0 the writers share a cache and a lock, as in Spark. In JVM 1 they race outright. */
  static final class Writers {
    public static void main(String[] arguments) throws Exception {
      Storage storage = Place.from(arguments).storage("array");
      int commits = Integer.parseInt(arguments[3]);
      int jvm = Integer.parseInt(arguments[2]);
      Ledger.cold(storage).batches();
      System.out.println("ready");
      System.in.readAllBytes();
      List<Callable<Void>> writers = new ArrayList<>();
      for (int writer = 0; writer < WRITERS_IN_A_JVM; writer++) {
        int first = (jvm * WRITERS_IN_A_JVM + writer) * commits;
        Ledger ledger = jvm == 0 ? new Ledger(ArrayLog.at(storage)) : Ledger.cold(storage);
        writers.add(
            () -> {
              LongStream.range(first, first + commits).forEach(ledger::append);
              return null;
            });
      }
      ExecutorService pool = Executors.newFixedThreadPool(WRITERS_IN_A_JVM);
      try {
        for (Future<Void> writer : pool.invokeAll(writers)) {
          writer.get();
        }
      } finally {
        pool.shutdown();
      }
    }

    private Writers() {}
  }
}
