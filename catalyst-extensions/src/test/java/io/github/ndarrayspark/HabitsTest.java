package io.github.ndarrayspark;

import io.github.ndarrayspark.testing.Cases;
import org.junit.jupiter.api.Test;

/** What users of Spark do without thinking must be safe on arrays. */
class HabitsTest {
  @Test
  void everydayCases() {
    Cases.assertTopicPasses("habits", id -> !id.matches("column-default"));
  }
}
