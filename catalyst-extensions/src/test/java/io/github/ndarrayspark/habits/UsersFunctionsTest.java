package io.github.ndarrayspark.habits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import io.github.ndarrayspark.extensions.internal.statement.SqlSuite;
import io.github.ndarrayspark.testing.TestSpark;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.expressions.MutableAggregationBuffer;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;

/** A function that the user defined wins over one of ours. */
class UsersFunctionsTest extends SqlSuite {
  private static final String OURS = "SELECT array_sum(array(1, 2))";
  private static final String COUNTER = " AS '" + Counter.class.getName() + "'";

  @Test
  void aRegisteredFunctionWinsInItsSessionOnly() {
    spark.udf().register("SHIFT", (UDF1<Integer, Integer>) n -> n + 1, DataTypes.IntegerType);
    run("CREATE TEMP VIEW v AS SELECT shift(2) n");
    rows("SELECT Shift(1), (SELECT shift(n) FROM v)").containsExactly("2 | 4");
    assertThat(TestSpark.rows(spark.range(1).select(functions.call_udf("shift", functions.lit(5)))))
        .containsExactly("6");
    assertThat(TestSpark.rows(spark.newSession(), "SELECT shift(array(1.5D, 2), 1)"))
        .containsExactly("[NULL, 1.5]");
  }

  @Test
  void aTemporaryFunctionWinsUntilItIsDropped() {
    run(
        "DROP TEMPORARY FUNCTION IF EXISTS array_sum",
        "CREATE TEMPORARY FUNCTION array_sum" + COUNTER);
    rows("SELECT array_sum(DISTINCT id % 3) FILTER (WHERE id > 0) FROM range(9)")
        .containsExactly("3");
    refuses("CREATE TEMPORARY FUNCTION array_sum" + COUNTER, "ROUTINE_ALREADY_EXISTS");
    run("DROP TEMPORARY FUNCTION array_sum");
    rows(OURS).containsExactly("3");
  }

  @Test
  void aCatalogFunctionWinsInItsDatabaseAndItsViews() {
    run("CREATE DATABASE own", "USE own");
    try {
      run(
          "CREATE FUNCTION array_sum" + COUNTER,
          "CREATE VIEW v AS SELECT array_sum(id) n FROM range(4)");
      rows("SELECT array_sum(id) FROM range(9)").containsExactly("9");
      run("USE default");
      rows(OURS + ", n FROM own.v").containsExactly("3 | 4");
      run("DROP FUNCTION own.array_sum");
    } finally {
      run("USE default", "DROP DATABASE own CASCADE");
    }
  }

  @Test
  void sqlFunctionsOfBothKindsWin() {
    assumeFalse(spark.version().startsWith("3."), "SQL functions came with Spark 4");
    run(
        "CREATE OR REPLACE TEMPORARY FUNCTION ndarray_list(n INT) RETURNS TABLE (m INT) RETURN SELECT n + 1",
        "CREATE FUNCTION shift(n INT) RETURNS INT RETURN n * 2");
    try {
      rows("SELECT shift(m) FROM ndarray_list(2)").containsExactly("6");
    } finally {
      run("DROP FUNCTION default.shift");
    }
  }

  /** The one kind of class that CREATE FUNCTION takes without Hive. */
  @SuppressWarnings("deprecation")
  public static final class Counter
      extends org.apache.spark.sql.expressions.UserDefinedAggregateFunction {
    @Override
    public StructType inputSchema() {
      return StructType.fromDDL("n BIGINT");
    }

    @Override
    public StructType bufferSchema() {
      return inputSchema();
    }

    @Override
    public DataType dataType() {
      return DataTypes.LongType;
    }

    @Override
    public boolean deterministic() {
      return true;
    }

    @Override
    public void initialize(MutableAggregationBuffer count) {
      count.update(0, 0L);
    }

    @Override
    public void update(MutableAggregationBuffer count, Row row) {
      count.update(0, count.getLong(0) + 1);
    }

    @Override
    public void merge(MutableAggregationBuffer count, Row other) {
      count.update(0, count.getLong(0) + other.getLong(0));
    }

    @Override
    public Object evaluate(Row count) {
      return count.getLong(0);
    }
  }
}
