package io.github.ndarrayspark.format.internal.log;

import static io.github.ndarrayspark.format.internal.log.Logs.append;
import static io.github.ndarrayspark.format.internal.log.Logs.names;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.io.MemoryStorage;
import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.io.WatchedStorage;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Stops one party before each of its requests in turn, to let another act or to make it die. */
class LogRaceTest {
  private static final class Death extends Error {}

  /** Logs in mid-segment and on either side of a segment's end, with "secret" superseded. */
  private static List<MemoryStorage> starts() {
    MemoryStorage storage = new MemoryStorage();
    ArrayLog log = ArrayLog.unshared(storage);
    Snapshot base = log.commit(Logs.create(log), append("secret"));
    log.checkpoint();
    log.commit(base, append("kept").supersede(base.files()));
    List<MemoryStorage> starts = new ArrayList<>(List.of(storage.copy()));
    while (log.latest().version() < 100) {
      long version = log.commit(base, Change.of("ALTER")).version();
      if (version == 96) {
        // Keeps the scrubs under test short.
        Vacuum.of(log).scrub();
      } else if (version >= 98) {
        starts.add(storage.copy());
      }
    }
    return starts;
  }

  private static final Map<String, BiConsumer<ArrayLog, String>> PARTIES =
      Map.of(
          "write", (log, name) -> log.commit(log.latest(), append(name)),
          "checkpoint", (log, name) -> log.commit(log.checkpoint(), append(name)),
          "scrub",
              (log, name) -> {
                Vacuum.of(log).scrub();
                Vacuum.of(log).supersededFor(Duration.ZERO).run();
                log.commit(log.latest(), append(name));
              },
          "history",
              (log, name) -> {
                assertThat(log.history().get(1).cellsAdded()).isEqualTo(10);
                log.commit(log.latest(), append(name));
              });

  @Test
  void anyPartyMayActInTheMiddleOfAnyOther() {
    for (MemoryStorage start : starts()) {
      PARTIES.forEach(
          (first, slow) ->
              PARTIES.forEach(
                  (second, quick) ->
                      atEachStep(
                          start,
                          log -> slow.accept(log, "slow"),
                          storage -> quick.accept(ArrayLog.unshared(storage), "quick"),
                          storage -> {
                            assertThat(names(ArrayLog.unshared(storage).latest()))
                                .as("%s within %s", second, first)
                                .containsExactlyInAnyOrder("kept", "slow", "quick");
                            if (first.equals("scrub") || second.equals("scrub")) {
                              assertThat(storage.logFilesHolding("ranges of secret")).isEmpty();
                            }
                          })));
    }
  }

  @Test
  void aDeathAtAnyStepLeavesALogThatOthersCarryOn() {
    for (MemoryStorage start : starts()) {
      for (BiConsumer<ArrayLog, String> party : PARTIES.values()) {
        atEachStep(
            start,
            log ->
                assertThatThrownBy(() -> dieAfter(() -> party.accept(log, "dying")))
                    .isInstanceOf(Death.class),
            storage -> {
              throw new Death();
            },
            storage -> {
              PARTIES.get("scrub").accept(ArrayLog.unshared(storage), "next");
              assertThat(names(ArrayLog.unshared(storage).latest()))
                  .isIn(List.of("kept", "next"), List.of("kept", "dying", "next"));
              assertThat(storage.logFilesHolding("ranges of secret")).isEmpty();
            });
      }
    }
  }

  @Test
  void aFailureAtAnyStepTellsTheTruthAboutTheCommit() {
    for (MemoryStorage start : starts()) {
      AtomicBoolean acknowledged = new AtomicBoolean();
      atEachStep(
          start,
          log -> {
            try {
              PARTIES.get("checkpoint").accept(log, "a");
              acknowledged.set(true);
            } catch (ArrayException e) {
              assertThat(e.code()).isEqualTo(ArrayException.Code.STORAGE_FAILURE);
              acknowledged.set(false);
            }
          },
          storage -> {
            throw new ArrayException(ArrayException.Code.STORAGE_FAILURE, "No space left");
          },
          storage ->
              assertThat(names(ArrayLog.unshared(storage).latest()).contains("a"))
                  .isEqualTo(acknowledged.get()));
    }
  }

  @Test
  void aWriterOfADestroyedArrayLeavesNoEntryBehind() {
    for (MemoryStorage start : starts()) {
      for (boolean makesAnother : new boolean[] {false, true}) {
        Snapshot base = ArrayLog.unshared(start).latest();
        atEachStep(
            start,
            log -> {
              try {
                log.commit(base, append("late"));
              } catch (ArrayException e) {
                assertThat(e).hasMessageContaining("was removed");
              }
            },
            storage -> {
              Vacuum.of(ArrayLog.unshared(storage)).destroy();
              if (makesAnother) {
                Logs.create(ArrayLog.unshared(storage));
              }
            },
            storage ->
                assertThat(ArrayLog.unshared(storage).find().map(Snapshot::version))
                    .isEqualTo(makesAnother ? Optional.of(0L) : Optional.empty()));
      }
    }
  }

  @Test
  void aCheckpointOfAnotherArrayIsNotBuiltOn() {
    MemoryStorage other = new MemoryStorage();
    MemoryStorage storage = new MemoryStorage();
    ArrayLog log = ArrayLog.unshared(storage);
    Snapshot base = Logs.create(log);
    Logs.create(ArrayLog.unshared(other));
    ArrayLog.unshared(other).checkpoint();
    storage.replace(Segment.checkpointPath(0), other.bytes(Segment.checkpointPath(0)));

    log.commit(base, append("a"));

    assertThat(ArrayLog.unshared(storage).latest().id()).isEqualTo(base.id());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void commitWhoseReplyIsLostIsRecordedOnce(boolean storeRetriesAndLoses) {
    MemoryStorage storage = new MemoryStorage();
    Snapshot base = Logs.create(ArrayLog.unshared(storage));
    Storage lossy =
        new WatchedStorage(
            storage,
            (request, proceed) -> {
              Object reply = proceed.get();
              if (!request.startsWith("createIfAbsent")) {
                return reply;
              } else if (storeRetriesAndLoses) {
                return proceed.get();
              }
              throw new ArrayException(ArrayException.Code.COMMIT_STATE_UNKNOWN, "Timed out");
            });

    ArrayLog.unshared(lossy).commit(base, append("a"));

    assertThat(names(ArrayLog.unshared(storage).latest())).containsExactly("a");
  }

  private static void dieAfter(Runnable work) {
    work.run();
    throw new Death();
  }

  private static void atEachStep(
      MemoryStorage start,
      Consumer<ArrayLog> party,
      Consumer<MemoryStorage> interruption,
      Consumer<MemoryStorage> check) {
    for (int step = 0; ; step++) {
      MemoryStorage storage = start.copy();
      AtomicInteger left = new AtomicInteger(step);
      party.accept(
          ArrayLog.unshared(
              WatchedStorage.before(
                  storage,
                  request -> {
                    if (left.getAndDecrement() == 0) {
                      interruption.accept(storage);
                    }
                  })));
      if (left.get() >= 0) {
        assertThat(step).isGreaterThan(3);
        return;
      }
      check.accept(storage);
    }
  }
}
