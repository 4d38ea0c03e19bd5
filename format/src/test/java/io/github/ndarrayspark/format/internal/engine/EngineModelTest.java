package io.github.ndarrayspark.format.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.scan.ReadTime;
import io.github.ndarrayspark.format.internal.write.CompactionPlan;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Random histories of random arrays, against a naive list of versions. */
class EngineModelTest {
  private static final int SEEDS = Integer.getInteger("seeds", 30);

  @TempDir Path folder;

  @Test
  void readsAtAnyPairOfTimesEqualTheModel() {
    for (int seed = 0; seed < SEEDS; seed++) {
      Draws draws = new Draws(new Random(seed), true);
      ModelledArray array = new ModelledArray(folder.resolve("a" + seed), draws, draws.schema);
      array.write(false, false);
      for (int step = 0; step < 9; step++) {
        change(array, draws);
        for (int read = 0; read < 4; read++) {
          ReadTime time = array.anyTime();
          Draws.Condition condition = draws.condition(draws.schema.columnCount(), 2);
          assertThat(sorted(array.read(time, condition.filter())))
              .as("seed %d, step %d, at %s", seed, step, time)
              .isEqualTo(sorted(array.expected(time, condition)));
        }
      }
      array.purge();
      assertThat(array.log.latest().files().stream().mapToLong(DataFile::cells).sum())
          .as("versions left by a purge, seed %d", seed)
          .isEqualTo(array.neededVersions());
      assertThat(CompactionPlan.full(array.log.latest(), 0).groups())
          .as("work left by a compaction, seed %d", seed)
          .isEmpty();
    }
  }

  private static void change(ModelledArray array, Draws draws) {
    switch (draws.random.nextInt(14)) {
      case 0, 1 -> array.delete(draws.condition(draws.schema.columnCount(), 1));
      case 2 -> array.write(true, draws.random.nextBoolean());
      case 3, 4 -> array.compactSome();
      case 5 -> array.compact();
      case 6 -> array.purge();
      default -> array.write(false, draws.random.nextBoolean());
    }
  }

  private static List<String> sorted(List<List<Object>> rows) {
    return rows.stream().map(Object::toString).sorted().toList();
  }
}
