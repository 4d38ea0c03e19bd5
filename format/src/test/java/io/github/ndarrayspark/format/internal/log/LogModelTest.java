package io.github.ndarrayspark.format.internal.log;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.format.internal.io.MemoryStorage;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Random changes through three logs, beside a plain map of what the files should be. */
class LogModelTest {
  private final MemoryStorage storage = new MemoryStorage();
  private final Map<String, Long> removedAt = new LinkedHashMap<>();
  private final Map<String, String> properties = new HashMap<>();
  private long horizon = Snapshot.NO_HORIZON;

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void everyLogAgreesWithTheModel(long seed) {
    Random random = new Random(seed);
    List<ArrayLog> logs =
        Stream.generate(() -> ArrayLog.unshared(storage).withClock(() -> random.nextInt(2000)))
            .limit(3)
            .toList();
    Logs.create(logs.get(0));
    for (int step = 0; step < 300; step++) {
      // The third log is seldom used, so it falls behind by whole checkpoints.
      ArrayLog log = logs.get(random.nextInt(40) == 0 ? 2 : random.nextInt(2));
      act(log, random, "f" + step);

      for (Snapshot seen : List.of(log.latest(), ArrayLog.unshared(storage).latest())) {
        assertThat(
                seen.files().stream()
                    .map(file -> Map.entry(file.path(), file.removedAt()))
                    .toList())
            .isEqualTo(List.copyOf(removedAt.entrySet()));
        assertThat(seen.properties()).isEqualTo(properties);
        assertThat(seen.horizon()).isEqualTo(horizon);
      }
    }
    Snapshot last = logs.get(2).latest();
    assertThat(ArrayLog.unshared(storage).latest()).usingRecursiveComparison().isEqualTo(last);
    assertThat(logs.get(1).history().stream().map(Commit::systemTime).toList())
        .hasSize((int) last.version() + 1)
        .isSorted()
        .doesNotHaveDuplicates();
  }

  private void act(ArrayLog log, Random random, String name) {
    Snapshot base = log.latest();
    List<DataFile> some = base.files().stream().filter(file -> random.nextInt(5) == 0).toList();
    Change change = Logs.append(name);
    List<String> hidden = List.of();
    switch (random.nextInt(20)) {
      case 0, 1 -> {
        change.supersede(some);
        some.forEach(file -> removedAt.remove(file.path()));
      }
      case 2 -> {
        change.retire(some);
        hidden = some.stream().map(DataFile::path).toList();
      }
      case 3 -> {
        change.overwrite();
        hidden = List.copyOf(removedAt.keySet());
      }
      case 4 -> {
        change.setProperties(Map.of("key" + some.size(), name)).unsetProperties(List.of("key1"));
        properties.put("key" + some.size(), name);
        properties.remove("key1");
      }
      case 5 -> {
        long time = random.nextInt(1000);
        change.horizon(time);
        horizon = Math.max(horizon, time);
      }
      case 6 -> log.checkpoint();
      case 7 -> Vacuum.of(log).scrub();
      case 8 -> Vacuum.of(log).supersededFor(Duration.ZERO).run();
      default -> {}
    }
    long time = log.commit(base, change).systemTime();
    hidden.forEach(path -> removedAt.merge(path, time, Math::min));
    removedAt.put("data/" + name, DataFile.NEVER);
  }
}
