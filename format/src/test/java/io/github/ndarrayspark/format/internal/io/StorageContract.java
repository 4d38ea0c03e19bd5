package io.github.ndarrayspark.format.internal.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ndarrayspark.format.internal.log.ArrayLog;
import io.github.ndarrayspark.format.internal.log.Commit;
import io.github.ndarrayspark.format.internal.log.Logs;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.log.Vacuum;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What every storage owes. Each kind of store runs these tests. */
public abstract class StorageContract {
  protected Storage storage;

  /** A storage on a folder that does not exist yet. */
  protected abstract Storage newStorage();

  @BeforeEach
  void open() {
    storage = newStorage();
  }

  @Test
  void readsAnyRangeOfWhatWasWritten() throws IOException {
    byte[] bytes = new byte[700_000];
    new Random(1).nextBytes(bytes);
    try (OutputStream out = storage.create("data/a b%20+é/file")) {
      out.write(bytes[0]);
      out.write(bytes, 1, bytes.length - 1);
    }

    for (int[] range : new int[][] {{0, 700_000}, {1, 2}, {300_001, 700_000}, {5, 5}}) {
      assertThat(
              Requests.await(
                  storage.readAsync(
                      "data/a b%20+é/file", bytes.length, range[0], range[1] - range[0])))
          .isEqualTo(Arrays.copyOfRange(bytes, range[0], range[1]));
    }
    assertThat(storage.list("data/a b%20+é"))
        .extracting(file -> file.path() + " " + file.size())
        .containsExactly("data/a b%20+é/file 700000");
  }

  @Test
  void missingAndShortFilesAreNamed() {
    storage.replace("short", new byte[10]);

    assertThatThrownBy(() -> storage.read("missing", 20, 0, 20))
        .hasMessageContainingAll("NOT_FOUND", storage.resolve("missing"));
    for (int[] range : new int[][] {{0, 20}, {15, 5}, {-1, 2}, {10, Integer.MAX_VALUE}}) {
      assertThatThrownBy(() -> storage.read("short", 20, range[0], range[1]))
          .hasMessageContainingAll("CORRUPT_FILE", storage.resolve("short"));
    }
  }

  @Test
  void oneOfEightRacingCreatesWins() throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(8);
    try {
      for (int round = 0; round < 5; round++) {
        String path = "race/" + round;
        List<Callable<Boolean>> racers = new ArrayList<>();
        for (byte i = 0; i < 8; i++) {
          byte[] content = {i};
          racers.add(() -> storage.createIfAbsent(path, content));
        }
        List<Boolean> won = new ArrayList<>();
        for (Future<Boolean> racer : pool.invokeAll(racers)) {
          won.add(racer.get());
        }

        assertThat(won).containsOnlyOnce(true);
        assertThat(storage.read(path, 1, 0, 1)).containsExactly(won.indexOf(true));
      }
      assertThat(storage.list("race")).hasSize(5);
    } finally {
      pool.shutdown();
    }
  }

  @Test
  void replacedFileIsReadAfresh() {
    storage.replace("a/file", new byte[] {1, 2});
    assertThat(storage.read("a/file", 2, 0, 2)).containsExactly(1, 2);

    storage.replace("a/file", new byte[] {3, 4, 5});

    assertThat(storage.read("a/file", 2, 0, 2)).containsExactly(3, 4);
  }

  @Test
  void listsAndDeletes() {
    assertThat(storage.list("")).isEmpty();
    storage.replace("a/one", new byte[1]);
    storage.replace("a/b/two", new byte[0]);
    storage.replace("ab", new byte[1]);

    assertThat(storage.list("a"))
        .extracting(file -> file.path() + " " + file.isFolder())
        .containsExactlyInAnyOrder("a/one false", "a/b true");
    assertThat(storage.list("ab")).isEmpty();
    storage.delete("a/one");
    storage.delete("a/one");
    assertThat(storage.exists("a/one")).isFalse();
    assertThat(storage.exists("a/b/two")).isTrue();
    storage.deleteFolder("a");
    storage.deleteFolder("a");
    assertThat(storage.list("")).extracting(StoredFile::path).containsExactly("ab");
  }

  @Test
  void pathsCannotLeaveTheFolder() {
    for (String path : List.of("..", "../x", "a/../../x", "/x", "a//x", "./x", "a\\..\\x", "a/")) {
      assertThatThrownBy(() -> storage.replace(path, new byte[1]))
          .hasMessageContaining("leads out");
      assertThatThrownBy(() -> storage.read(path, 1, 0, 1)).hasMessageContaining("leads out");
    }
  }

  @Test
  void holdsALogThroughItsWholeLife() {
    ArrayLog log = ArrayLog.unshared(storage);
    assertThat(log.find()).isEmpty();
    Snapshot base = Logs.create(log);
    storage.replace("data/old", new byte[1]);
    storage.replace("data/new", new byte[1]);
    Snapshot written = log.commit(base, Logs.append("old"));
    log.commit(written, Logs.append("new").supersede(written.files()));
    Vacuum.of(log).scrub();
    Vacuum.of(log).supersededFor(Duration.ZERO).run();

    ArrayLog cold = ArrayLog.unshared(storage);
    assertThat(Logs.names(cold.latest())).containsExactly("new");
    assertThat(cold.history())
        .extracting(Commit::operation)
        .containsExactly("CREATE", "WRITE", "WRITE", "SCRUB", "VACUUM");
    assertThat(storage.list("data")).extracting(StoredFile::name).containsExactly("new");
    Vacuum.of(cold).destroy();
    assertThat(log.find()).isEmpty();
    assertThat(storage.list("")).isEmpty();
  }
}
