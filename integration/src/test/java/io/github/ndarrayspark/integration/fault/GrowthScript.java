package io.github.ndarrayspark.integration.fault;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.schema.Growth;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** An archive's life through appends, a lost race for a label and a restore, cut short anywhere. */
final class GrowthScript {
  /** The days after each operation, the last one twice. */
  private static final List<Set<Integer>> STATES =
      List.of(
          Set.of(0),
          Set.of(0),
          Set.of(0, 5),
          Set.of(0, 5, -3),
          Set.of(0, 5, -3),
          Set.of(0, 5),
          Set.of(0, 5));

  private GrowthScript() {}

  /** Runs it all, reporting each operation that returns. */
  static void run(Storage storage, Consumer<String> acknowledged) {
    Archive archive = new Archive(storage);
    archive.create();
    Snapshot created = archive.log.latest();
    acknowledged.accept("create");
    long wanted = archive.append(5).systemTime();
    acknowledged.accept("append");
    archive.append(created, -3);
    acknowledged.accept("append-late");
    archive.compactor().compact();
    acknowledged.accept("compact");
    archive.restore(wanted);
    acknowledged.accept("restore");
  }

  /** The acknowledged operations hold, at most one more has landed, and others can carry on. */
  static void checkAfter(Storage storage, List<String> acknowledged) {
    Archive archive = new Archive(storage);
    if (acknowledged.isEmpty() && archive.log.find().isEmpty()) {
      archive.create();
    }
    Set<Integer> found = archive.days();
    assertThat(found)
        .as("after %s", acknowledged)
        .isIn(STATES.subList(acknowledged.size(), acknowledged.size() + 2));
    if (acknowledged.size() < 4) {
      assertThat(Growth.labels(archive.log.latest().schema(), 0).length())
          .as("labels land with their cells")
          .isEqualTo(found.size());
    }
    archive.append(9);
    assertThat(new Archive(storage).days())
        .hasSize(found.size() + 1)
        .contains(9)
        .containsAll(found);
  }
}
