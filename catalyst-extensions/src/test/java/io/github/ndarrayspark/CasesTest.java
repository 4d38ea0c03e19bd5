package io.github.ndarrayspark;

import io.github.ndarrayspark.testing.Cases;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The answers that the source systems give, or that their documentation prints. */
class CasesTest {
  @Test
  void brackets() {
    Cases.assertAllPass("brackets", "spark");
  }

  @Test
  void questdb() {
    Cases.assertAllPass("questdb", "questdb");
  }

  @ParameterizedTest
  @ValueSource(strings = {"spark", "druid"})
  void druid(String dialect) {
    Cases.assertAllPass("druid", dialect);
  }
}
