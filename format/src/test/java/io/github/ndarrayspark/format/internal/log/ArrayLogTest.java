package io.github.ndarrayspark.format.internal.log;

import static io.github.ndarrayspark.format.internal.log.Logs.append;
import static io.github.ndarrayspark.format.internal.log.Logs.names;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ndarrayspark.format.internal.io.MemoryStorage;
import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.io.WatchedStorage;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.type.DType;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ArrayLogTest {
  private static final List<Field> W = List.of(Field.of("w", DType.INT32));

  private final MemoryStorage storage = new MemoryStorage();
  private final ArrayLog log = ArrayLog.at(storage).withClock(storage.time::get);
  private final Snapshot empty = Logs.create(log);

  @Test
  void anArrayIsCreatedOnce() {
    assertThatThrownBy(() -> Logs.create(ArrayLog.unshared(storage)))
        .hasMessageContainingAll("ALREADY_EXISTS", storage.location());
    assertThatThrownBy(() -> ArrayLog.at(new MemoryStorage()).latest())
        .hasMessageContaining("NOT_FOUND");
  }

  @Test
  void systemTimeRisesWhileTheClockFalls() {
    List<Long> times = new ArrayList<>();
    for (long now : new long[] {100, 100, 7, 500}) {
      storage.time.set(now);
      times.add(log.commit(empty, append("f" + times.size())).systemTime());
    }

    assertThat(times).containsExactly(100L, 101L, 102L, 500L);
    assertThat(cold().files()).extracting(DataFile::minSystemTime).isEqualTo(times);
  }

  @Test
  void overwriteHidesWhatIsLiveWhenItLands() {
    log.commit(empty, append("unseen"));

    Snapshot after = log.commit(empty, append("new").overwrite());

    assertThat(cold().files())
        .extracting(DataFile::removedAt)
        .containsExactly(after.systemTime(), DataFile.NEVER);
  }

  @Test
  void aFileIsRewrittenOnlyAsItWasSeen() {
    Snapshot base = log.commit(empty, append("a", "b", "c"));
    log.commit(base, append("a2").supersede(base.files().subList(0, 1)));
    log.commit(base, Change.of("DELETE").retire(base.files().subList(1, 2)));

    for (DataFile file : base.files().subList(0, 2)) {
      for (Change change :
          List.of(append("x").supersede(List.of(file)), append("x").retire(List.of(file)))) {
        assertThatThrownBy(() -> log.commit(base, change))
            .hasMessageContainingAll("COMMIT_CONFLICT", file.path());
      }
    }
    log.commit(base, append("c2").supersede(base.files().subList(2, 3)));
    assertThat(names(cold())).containsExactly("b", "a2", "c2");
  }

  @Test
  void aFileSupersededAndAddedAtOnceStays() {
    Snapshot base = log.commit(empty, append("a"));

    log.commit(
        base,
        Change.of("DELETE")
            .supersede(base.files())
            .add(List.of(base.files().get(0).withRemovedAt(9))));

    assertThat(cold().files()).extracting(DataFile::removedAt).containsExactly(9L);
    assertThat(cold().superseded()).isEmpty();
  }

  @Test
  void replacingRefusesWritesOfTheOldDefinition() {
    Snapshot old = log.commit(empty, append("a").setProperties(Map.of("old", "1")));
    ArraySchema table = ArraySchema.table(W, List.of());

    Snapshot replaced = log.commit(empty, append("b").replace(table, Map.of("new", "2")));

    assertThatThrownBy(() -> log.commit(old, append("c"))).hasMessageContaining("was replaced");
    assertThat(cold().schema()).isEqualTo(table);
    assertThat(cold().properties()).isEqualTo(Map.of("new", "2"));
    assertThat(cold().horizon()).isEqualTo(replaced.systemTime());
    assertThat(names(cold())).containsExactly("b");
    assertThat(cold().superseded())
        .containsExactly(new Snapshot.Superseded("data/a", replaced.systemTime()));
  }

  @Test
  void attributesMergeUnlessFilesHaveNumberedThem() {
    log.commit(empty, Change.of("ALTER").addAttributes(W));
    List<Field> z = List.of(Field.of("z", DType.STRING));

    assertThatThrownBy(() -> log.commit(empty, Change.of("ALTER").addAttributes(W)))
        .hasMessageContaining("Two columns");
    assertThatThrownBy(() -> log.commit(empty, append("a").addAttributes(z)))
        .hasMessageContaining("COMMIT_CONFLICT");
    log.commit(empty, Change.of("ALTER").addAttributes(z));
    log.commit(empty, append("narrow"));
    assertThat(cold().schema().fields())
        .extracting(Field::name)
        .containsExactly("x", "v", "w", "z");
  }

  @Test
  void anExclusiveChangeFollowsOnlyItsBase() {
    log.commit(empty, append("a").exclusive());

    assertThatThrownBy(
            () -> log.commit(empty, append("b").replace(Logs.SCHEMA, Map.of()).exclusive()))
        .hasMessageContaining("COMMIT_CONFLICT");
    assertThat(names(cold())).containsExactly("a");
  }

  @Test
  void aRepeatedEpochCommitsNothing() {
    Change first = append("a").streamEpoch("q", 5);
    Change repeat = append("b").streamEpoch("q", 5);

    assertThat(log.commit(empty, first).madeBy(first)).isTrue();
    log.checkpoint();
    assertThat(ArrayLog.unshared(storage).commit(empty, repeat).madeBy(repeat)).isFalse();
    log.commit(empty, append("c").streamEpoch("another", 5));
    assertThat(names(cold())).containsExactly("a", "c");
  }

  @Test
  void aDroppedArrayTakesOnlyAnUndrop() {
    assertThatThrownBy(() -> log.commit(empty, Change.of("UNDROP").undrop()))
        .hasMessageContaining("not dropped");
    Snapshot dropped = log.commit(empty, Change.of("DROP").drop());

    assertThat(cold().droppedAt()).isEqualTo(dropped.systemTime());
    assertThatThrownBy(() -> log.commit(empty, append("a")))
        .hasMessageContaining("UNDROP it first");
    log.commit(dropped, Change.of("UNDROP").undrop());
    assertThat(names(log.commit(empty, append("a")))).containsExactly("a");
  }

  @Test
  void anArrayMadeAgainInOnePlaceIsNotMistakenForTheOld(@TempDir Path folder) {
    for (Storage place :
        List.of(new MemoryStorage(), Storage.at(folder.toString(), new Configuration(false)))) {
      for (int commits = 0; commits < 3; commits++) {
        ArrayLog warm = ArrayLog.at(place);
        ArrayLog other = ArrayLog.unshared(place);
        place.deleteFolder("");
        Snapshot old = warm.commit(Logs.create(warm), append("old"));
        Vacuum.of(other).destroy();
        Snapshot fresh = Logs.create(other);
        for (int i = 0; i < commits; i++) {
          fresh = other.commit(fresh, append("new" + i));
        }

        assertThat(warm.latest()).usingRecursiveComparison().isEqualTo(fresh);
        assertThatThrownBy(() -> warm.commit(old, append("late")))
            .hasMessageContaining("was removed");
      }
    }
  }

  @Test
  void filesOutsideTheFolderCannotBeAdded() {
    assertThatThrownBy(() -> log.commit(empty, append("../../x")))
        .hasMessageContaining("must lie inside");
  }

  @Test
  void historyNamesEachCommit() {
    Snapshot base = log.commit(empty, append("a", "b"));
    log.checkpoint();
    log.commit(base, Change.of("COMPACT").add(List.of(Logs.file("c"))).supersede(base.files()));

    assertThat(ArrayLog.unshared(storage).history())
        .extracting(
            c ->
                "%d %s +%d -%d"
                    .formatted(c.version(), c.operation(), c.cellsAdded(), c.cellsRemoved()))
        .containsExactly("0 CREATE +0 -0", "1 WRITE +20 -0", "2 COMPACT +10 -20");
    assertThat(log.read(1).added()).extracting(DataFile::path).containsExactly("data/a", "data/b");
    assertThatThrownBy(() -> log.read(3)).hasMessageContaining("from 0 to 2");
  }

  @Test
  void openingTakesFourRequestsAndRefreshingOneAtAnyLength() {
    for (int version = 1; version <= 10_000; version++) {
      log.commit(empty, version % 50 == 0 ? append("f" + version) : Change.of("ALTER"));
      if (version < 210 || version > 9_997) {
        List<String> requests = new ArrayList<>();
        ArrayLog reader = ArrayLog.unshared(WatchedStorage.before(storage, requests::add));

        assertThat(reader.latest().files()).hasSize(version / 50);
        assertThat(requests).hasSizeLessThanOrEqualTo(4).doesNotContain("list _log");
        requests.clear();
        assertThat(reader.latest().version()).isEqualTo(version);
        assertThat(requests).hasSize(1);
      }
    }
    assertThat(storage.paths())
        .filteredOn(path -> path.endsWith(".checkpoint"))
        .hasSizeBetween(1, 5);
    assertThat(ArrayLog.unshared(storage).history()).hasSize(10_001);
  }

  private Snapshot cold() {
    return ArrayLog.unshared(storage).latest();
  }
}
