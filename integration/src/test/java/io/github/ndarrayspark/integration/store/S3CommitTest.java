package io.github.ndarrayspark.integration.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ndarrayspark.format.internal.io.MemoryStorage;
import io.github.ndarrayspark.format.internal.io.Requests;
import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.log.ArrayLog;
import io.github.ndarrayspark.format.internal.log.Change;
import io.github.ndarrayspark.format.internal.log.Logs;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.integration.s3.FaultProxy;
import io.github.ndarrayspark.integration.s3.FaultProxy.Fault;
import java.io.IOException;
import java.net.URI;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The log on S3, while the network and the server misbehave. */
class S3CommitTest {
  private final FaultProxy proxy = S3.proxy();
  private Storage storage;
  private ArrayLog log;
  private Snapshot base;

  @BeforeEach
  void create() {
    proxy.reset();
    storage = S3.newStorage();
    log = ArrayLog.unshared(storage);
    base = Logs.create(log);
  }

  @AfterEach
  void mend() {
    proxy.reset();
  }

  @ParameterizedTest
  @EnumSource(names = {"STATUS_409", "STATUS_500", "STATUS_503", "DONE_BUT_500", "LOSE_REPLY"})
  void aSpoiledCommitIsRecordedOnce(Fault fault) {
    proxy.inject(fault, 2, request -> request.puts(".commit"));

    log.commit(base, Logs.append("a"));

    assertThat(proxy.requests())
        .filteredOn(request -> request.puts(".commit"))
        .hasSizeGreaterThan(1);
    assertThat(cold().version()).isEqualTo(1);
    assertThat(Logs.names(cold())).containsExactly("a");
  }

  @Test
  void aWriterThatLosesTheRaceLandsAfterTheWinner() {
    AtomicBoolean first = new AtomicBoolean(true);
    proxy.inject(
        request -> {
          if (request.puts(".commit") && first.getAndSet(false)) {
            ArrayLog.unshared(storage).commit(base, Logs.append("winner"));
          }
          return Fault.NONE;
        });

    log.commit(base, Logs.append("loser"));

    assertThat(Logs.names(cold())).containsExactly("winner", "loser");
  }

  @Test
  @Tag("slow")
  void anOutageDuringTheCommitIsReportedAsUnknown() {
    AtomicBoolean down = new AtomicBoolean();
    proxy.inject(
        request -> {
          if (down.get()) {
            return Fault.STATUS_500;
          }
          down.set(request.puts(".commit"));
          return down.get() ? Fault.LOSE_REPLY : Fault.NONE;
        });

    assertThatThrownBy(() -> log.commit(base, Logs.append("a")))
        .hasMessageContainingAll("COMMIT_STATE_UNKNOWN", "version 1");
    proxy.reset();
    assertThat(Logs.names(cold())).containsExactly("a");
  }

  @ParameterizedTest
  @EnumSource(names = {"CLAIM_SUCCESS", "STATUS_501"})
  void aStoreThatIgnoresOrRejectsTheConditionNeedsASingleWriter(Fault fault) throws IOException {
    proxy.inject(request -> request.isConditional() ? fault : Fault.NONE);
    Configuration configuration = S3.configuration();
    // Forgets that this bucket has been seen to honour the condition.
    FileSystem.get(URI.create(storage.location()), configuration).close();
    ArrayLog doubtful = ArrayLog.unshared(Storage.at(storage.location(), configuration));

    assertThatThrownBy(() -> doubtful.commit(base, Logs.append("a")))
        .hasMessageContainingAll("UNSUPPORTED", Storage.SINGLE_WRITER);
    configuration.setBoolean(Storage.SINGLE_WRITER, true);
    assertThat(Logs.names(doubtful.commit(base, Logs.append("b")))).containsExactly("b");
  }

  @Test
  void openingAShortLogTakesFewRequests() {
    checkRequestsToOpen(10);
  }

  @Test
  @Tag("slow")
  void openingALongLogTakesNoMore() {
    checkRequestsToOpen(10_000);
  }

  /** The log is made in memory. Of long-finished segments only one entry each is uploaded. */
  private void checkRequestsToOpen(int commits) {
    MemoryStorage memory = new MemoryStorage();
    ArrayLog source = ArrayLog.unshared(memory);
    Snapshot empty = Logs.create(source);
    for (int i = 1; i < commits; i++) {
      if (i == commits - 5) {
        source.checkpoint();
      }
      source.commit(empty, i % 50 == 1 ? Logs.append("f" + i) : Change.of("ALTER"));
    }
    List<String> entries =
        memory.paths().stream().filter(path -> path.endsWith(".commit")).toList();
    Set<String> old = new HashSet<>(entries.subList(0, Math.max(0, commits - 200)));
    old.removeIf(path -> path.endsWith("00.commit"));
    Storage copy = S3.newStorage();
    Requests.forEach(
        copy,
        memory.paths().stream().filter(path -> !old.contains(path)).toList(),
        path -> copy.replace(path, memory.bytes(path)));
    ArrayLog reader = ArrayLog.unshared(copy);

    proxy.reset();
    assertThat(reader.latest().version()).isEqualTo(commits - 1);
    assertThat(proxy.requests()).hasSize(4);
    proxy.reset();
    reader.latest();
    assertThat(proxy.requests()).hasSize(1);
  }

  private Snapshot cold() {
    return ArrayLog.unshared(storage).latest();
  }
}
