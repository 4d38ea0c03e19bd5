package io.github.ndarrayspark.format.internal.log;

import static io.github.ndarrayspark.format.internal.log.Logs.append;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.format.internal.io.MemoryStorage;
import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.io.StoredFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class VacuumTest {
  private static final long DAY = Duration.ofDays(1).toMillis();

  private final MemoryStorage storage = new MemoryStorage();
  private final ArrayLog log = ArrayLog.unshared(storage).withClock(storage.time::get);

  /** On day 0 an orphan and two files are written; on day 2 one of them is superseded. */
  @BeforeEach
  void write() {
    for (String path :
        List.of(
            "data/orphan",
            "data/old",
            "data/live",
            "data/nested/data/f",
            "data/nested/_log/x",
            "notes")) {
      storage.replace(path, new byte[1]);
    }
    Snapshot base = log.commit(Logs.create(log), append("old", "live"));
    storage.time.set(2 * DAY);
    log.commit(base, Change.of("COMPACT").supersede(base.files().subList(0, 1)));
  }

  @Test
  void eachKindOfFileWaitsItsOwnTime() {
    Vacuum vacuum = Vacuum.of(log);
    storage.time.set(3 * DAY - 1);
    assertThat(vacuum.run()).isEmpty();
    storage.time.set(3 * DAY);
    assertThat(vacuum.run()).extracting(StoredFile::path).containsExactly("data/orphan");
    storage.time.set(5 * DAY);
    assertThat(vacuum.run()).extracting(StoredFile::path).containsExactly("data/old");

    assertThat(outsideTheLog())
        .containsExactly("data/live", "data/nested/_log/x", "data/nested/data/f", "notes");
    assertThat(log.latest().superseded()).isEmpty();
  }

  @Test
  void aDryRunChangesNothing() {
    storage.time.set(9 * DAY);
    List<String> before = storage.paths();

    assertThat(Vacuum.of(log).dryRun())
        .extracting(StoredFile::path)
        .containsExactly("data/old", "data/orphan");
    assertThat(storage.paths()).isEqualTo(before);
  }

  @Test
  void supersededFilesGoAtOnceOnRequestEvenUnderASlowClock() {
    storage.time.set(0);

    assertThat(Vacuum.of(log).deleteSuperseded()).isEmpty();
    assertThat(Vacuum.of(log).supersededFor(Duration.ZERO).deleteSuperseded())
        .containsExactly("data/old");
    assertThat(outsideTheLog()).contains("data/orphan").doesNotContain("data/old");
  }

  @Test
  void anEndlessGraceKeepsEverything() {
    Duration endless = Duration.ofSeconds(Long.MAX_VALUE);

    assertThat(Vacuum.of(log).grace(endless).supersededFor(endless).run()).isEmpty();
  }

  @Test
  void scrubErasesRangesAndKeepsHistory() {
    assertThat(storage.logFilesHolding("ranges of old")).isNotEmpty();

    Vacuum.of(log).scrub();

    assertThat(storage.logFilesHolding("ranges of old")).isEmpty();
    assertThat(storage.logFilesHolding("ranges of live")).hasSize(1);
    assertThat(ArrayLog.unshared(storage).history())
        .extracting(Commit::operation)
        .containsExactly("CREATE", "WRITE", "COMPACT", "SCRUB");
    assertThat(log.read(1).isScrubbed()).isTrue();
    assertThat(log.read(1).cellsAdded()).isEqualTo(20);
  }

  @Test
  void destroySparesWhatIsNotTheArrays() {
    Vacuum.of(log).destroy();

    assertThat(storage.paths())
        .containsExactly("data/nested/_log/x", "data/nested/data/f", "notes");
  }

  @Test
  void destroyWorksOnADamagedArrayAndOnNoOtherFolder() {
    storage.replace(Segment.entryPath(2), new byte[9]);
    Vacuum.of(log).destroy();
    assertThat(log.find()).isEmpty();

    storage.replace("data/theirs", new byte[1]);
    Vacuum.of(log).destroy();
    assertThat(storage.paths()).contains("data/theirs");
  }

  @Test
  void aLinkInPlaceOfTheDataFolderIsNotFollowed(@TempDir Path folder) throws IOException {
    Path kept =
        Files.writeString(Files.createDirectory(folder.resolve("outside")).resolve("kept"), "");
    ArrayLog local = ArrayLog.at(Storage.at(folder + "/array", new Configuration(false)));
    Logs.create(local);
    Files.createSymbolicLink(folder.resolve("array/data"), kept.getParent());

    assertThat(Vacuum.of(local.withClock(() -> Long.MAX_VALUE / 2)).run()).isEmpty();
    Vacuum.of(local).destroy();
    assertThat(kept).exists();
  }

  private List<String> outsideTheLog() {
    return storage.paths().stream().filter(path -> !path.startsWith("_log")).toList();
  }
}
