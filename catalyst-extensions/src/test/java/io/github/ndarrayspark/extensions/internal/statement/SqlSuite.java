package io.github.ndarrayspark.extensions.internal.statement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ndarrayspark.testing.Case;
import io.github.ndarrayspark.testing.TestSpark;
import org.apache.spark.sql.SparkSession;
import org.assertj.core.api.ListAssert;

/** A fresh session and an empty warehouse for each test. */
public abstract class SqlSuite {
  protected static final String GRID =
      " DIMS (x INT64 DOMAIN [0, 100), y INT64 DOMAIN [0, 100)) ATTRS (v FLOAT64) TILE_EXTENTS (8, 8) ";

  protected final SparkSession spark = TestSpark.newSession();

  protected final void run(String... statements) {
    for (String statement : statements) {
      spark.sql(statement).collect();
    }
  }

  protected final ListAssert<String> rows(String query) {
    return assertThat(TestSpark.rows(spark, query)).as("%s", query);
  }

  /** The statement fails with a named error, whose message holds all of these. */
  protected final void refuses(String statement, String... mentions) {
    assertThatThrownBy(() -> run(statement), "%s", statement)
        .matches(Case::isRefusal, "names its condition")
        .message()
        .contains(mentions);
  }

  /** A path at which there is nothing yet. */
  protected static String newPath() {
    return TestSpark.temporaryDirectory().resolve("an array").toString();
  }
}
