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
        checkReads(array, draws, "seed %d, step %d".formatted(seed, step));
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

  @Test
  void restoresAndTagsEqualTheModel() {
    for (int seed = 0; seed < SEEDS; seed++) {
      Draws draws = new Draws(new Random(3000 + seed), true);
      ModelledArray array = new ModelledArray(folder.resolve("t" + seed), draws, draws.schema);
      boolean restores = seed % 3 > 0;
      Runnable back = restores ? array::restore : array::purge;
      array.write(false, false);
      for (int step = 0; step < 12; step++) {
        switch (draws.random.nextInt(5)) {
          case 0 -> array.changeTags();
          case 1 -> back.run();
          default -> change(array, draws);
        }
        checkReads(array, draws, "seed %d, step %d".formatted(seed, step));
      }
      array.purge();
      checkReads(array, draws, "seed %d, after a purge".formatted(seed));
      if (!restores) {
        assertThat(array.log.latest().files().stream().mapToLong(DataFile::cells).sum())
            .as("versions that tags leave, seed %d", seed)
            .isEqualTo(array.neededVersions());
      }
    }
  }

  private static void checkReads(ModelledArray array, Draws draws, String when) {
    for (int read = 0; read < 4; read++) {
      ReadTime time = array.anyTime();
      Draws.Condition condition = draws.condition(draws.schema.columnCount(), read == 0 ? 0 : 2);
      assertThat(sorted(array.read(time, condition.filter())))
          .as("%s, at %s", when, time)
          .isEqualTo(sorted(array.expected(time, condition)));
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
