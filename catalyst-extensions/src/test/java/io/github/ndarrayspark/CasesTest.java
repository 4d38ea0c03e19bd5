package io.github.ndarrayspark;

import io.github.ndarrayspark.testing.Cases;
import org.junit.jupiter.api.Test;

/** The answers that the source systems give, or that their documentation prints. */
class CasesTest {
  @Test
  void brackets() {
    Cases.assertAllPass("brackets", "spark", 100);
  }
}
