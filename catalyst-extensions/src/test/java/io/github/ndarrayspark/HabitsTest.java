package io.github.ndarrayspark;

import io.github.ndarrayspark.testing.Cases;
import io.github.ndarrayspark.testing.TestSpark;
import org.junit.jupiter.api.Test;

/** What users of Spark do without thinking must be safe on arrays. */
class HabitsTest {
  @Test
  void everydayCases() {
    boolean hasSqlFunctions = !TestSpark.session().version().startsWith("3.");
    Cases.assertTopicPasses("habits", id -> hasSqlFunctions || !id.equals("own-function"));
  }
}
