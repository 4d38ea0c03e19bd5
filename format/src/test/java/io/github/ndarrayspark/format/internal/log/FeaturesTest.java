package io.github.ndarrayspark.format.internal.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ndarrayspark.format.internal.io.MemoryStorage;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class FeaturesTest {
  private final MemoryStorage storage = new MemoryStorage();
  private final ArrayLog log = ArrayLog.unshared(storage);
  private final Snapshot created = Logs.create(log);

  @Test
  void anArrayThatUsesNothingNewStaysInFormatOne() {
    log.commit(created, Logs.append("a"));
    log.checkpoint();

    assertThat(log.latest().features()).isEqualTo(Features.NONE);
    assertThat(formatOf(Segment.entryPath(1))).isEqualTo(1);
    assertThat(formatOf(Segment.checkpointPath(1))).isEqualTo(1);
  }

  @Test
  void aFeatureOutlivesSlowWritersCheckpointsAndScrubs() {
    log.commit(created, Change.of("ALTER").require(Feature.TAGS));
    log.commit(created, Logs.append("a"));
    assertThat(formatOf(Segment.entryPath(2))).isEqualTo(2);
    Vacuum.of(log).scrub();

    ArrayLog other = ArrayLog.unshared(storage);
    assertThat(other.latest().features()).isEqualTo(new Features(List.of(), List.of("tags")));
    assertThat(other.history()).hasSize(4);
    assertThat(formatOf(Segment.checkpointPath(2))).isEqualTo(2);
  }

  @Test
  void aFileBringsTheFeaturesThatItNeeds() {
    DataFile file = Logs.file("a").needing(List.of(Feature.GROWN_DIMENSIONS));
    log.commit(created, Change.of("WRITE").add(List.of(file.withRemovedAt(DataFile.AT_COMMIT))));

    assertThat(ArrayLog.unshared(storage).latest().features().readers())
        .containsExactly("grownDimensions");
  }

  @Test
  void anUnknownReaderFeatureIsReportedAsANewerRelease() {
    commitAsNewerRelease(new Features(List.of("holograms"), List.of()));

    assertThatThrownBy(log::latest)
        .hasMessageContainingAll("NEWER_FORMAT", "written by a newer release", "holograms");
  }

  @Test
  void anUnknownWriterFeatureLeavesTheArrayReadableAndUntouched() {
    storage.replace("data/a", new byte[1]);
    log.commit(created, Logs.append("a"));
    log.commit(created, Change.of("COMPACT").supersede(log.latest().files()));
    commitAsNewerRelease(new Features(List.of(), List.of("holograms")));
    Vacuum vacuum = Vacuum.of(log).supersededFor(Duration.ZERO);

    for (Runnable change :
        List.<Runnable>of(
            () -> log.commit(created, Logs.append("b")),
            log::checkpoint,
            vacuum::run,
            vacuum::deleteSuperseded,
            vacuum::scrub,
            vacuum::destroy)) {
      assertThatThrownBy(change::run)
          .hasMessageContainingAll("NEWER_FORMAT", "written by a newer release", "holograms");
    }
    assertThat(log.history()).hasSize(4);
    assertThat(storage.bytes("data/a")).hasSize(1);
  }

  private void commitAsNewerRelease(Features features) {
    Snapshot latest = log.latest();
    Delta delta = new Rebase("", latest, Change.of("ALTER")).onto(latest, 0);
    storage.replace(Segment.entryPath(delta.version()), log.head().next(delta, features).encode());
  }

  private int formatOf(String path) {
    return Header.decode(path, storage.bytes(path)).format();
  }
}
