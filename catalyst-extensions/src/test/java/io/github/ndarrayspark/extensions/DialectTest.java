package io.github.ndarrayspark.extensions;

import static io.github.ndarrayspark.testing.TestSpark.rows;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.flatten;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import io.github.ndarrayspark.testing.TestSpark;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Where a dialect applies, and where it must not. */
@Tag("smoke")
class DialectTest {
  private static final String DIALECT = "spark.ndarray.dialect";
  private static final String VALUES =
      "(SELECT array(10, 20) v, array(array(array(1), array(2))) c, map(1, 'one') m, named_struct('f', 5) s, array(named_struct('f', 6)) fs)";

  private final SparkSession spark = TestSpark.newSession("questdb");

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          questdb; 10 | NULL | 20 | [10, 20] | [1.0] | [1, 2]
          dolphindb; 20 | NULL | NULL | [20, NULL] | [1] | [[1], [2]]
          DRUID; 20 | NULL | NULL | [20] | [1] | [[1], [2]]
          """)
  void decidesWhatClashes(String dialect, String expected) {
    spark.conf().set(DIALECT, dialect);

    assertThat(rows(spark, "SELECT v[1], v[5], v[-1], v[1:3], ARRAY[1], flatten(c) FROM " + VALUES))
        .containsExactly(expected);
  }

  @Test
  void leavesMapsStructsAndSparksFunctionsAlone() {
    Dataset<Row> result =
        spark.sql(
            "SELECT m[1], s['f'], fs['f'], fs[1].f, get(v, 1), element_at(v, 1), array(1), array_sort(v, (a, b) -> b - a) FROM "
                + VALUES);

    assertThat(rows(result)).containsExactly("one | 5 | [6] | 6 | 20 | 10 | [1] | [20, 10]");
    assertThat(result.columns()).startsWith("m[1]", "s.f");
    assertThat(
            rows(
                spark.sql(
                    "SELECT s[:name], v[:i], ARRAY[3, 4][:i] FROM " + VALUES,
                    Map.<String, Object>of("name", "f", "i", 1))))
        .containsExactly("5 | 10 | 3.0");
  }

  @Test
  void leavesThePivotThatSparkBuildsFromSubscriptsAlone() {
    assertThat(
            rows(
                spark,
                "SELECT * FROM VALUES ('a', 1), ('b', 2) t(k, n) PIVOT (sum(n) FOR k IN ('a', 'b'))"))
        .containsExactly("1 | 2");
  }

  @Test
  void appliesToTextButNotToTheColumnApi() {
    Dataset<Row> values = spark.sql("SELECT * FROM " + VALUES);

    assertThat(
            rows(
                values.select(
                    col("v").getItem(1),
                    expr("v").getItem(1),
                    expr("v[1]"),
                    flatten(col("c")),
                    expr("flatten(c)"),
                    col("v").plus(1))))
        .containsExactly("20 | 20 | 10 | [[1], [2]] | [1, 2] | [11, 21]");
  }

  @Test
  void appliesInEveryClause() {
    assertThat(
            rows(
                spark,
                "SELECT v[1] FROM "
                    + VALUES
                    + " WHERE (SELECT v[2]) = 20 GROUP BY v[1] HAVING v[1] = 10"))
        .containsExactly("10");
    assertThat(rows(spark, "VALUES (array(7, 8)[1])")).containsExactly("7");
    assertThat(
            rows(
                spark,
                "SELECT transform(c, x -> x[1][1]), array[1] FROM "
                    + VALUES
                    + ", (SELECT array(3, 4) array)"))
        .containsExactly("[1] | 3");
  }

  @Test
  void appliesToVariablesAndSqlFunctions() {
    assumeFalse(spark.version().startsWith("3."), "Spark 3.5 has neither");
    spark.sql("DECLARE a INT[] DEFAULT array(7, 8)");
    spark.sql(
        "CREATE TEMPORARY FUNCTION second_of(x INT[2]) RETURNS INT ARRAY RETURN array(x[2]) || x[2:]");

    spark.sql("SET VAR a = a[1:]");
    assertThat(rows(spark, "VALUES (a[1])")).containsExactly("7");
    spark.conf().set(DIALECT, "spark");
    assertThat(rows(spark, "SELECT second_of(a), a[1], a[1::INT:]"))
        .containsExactly("[8, 8] | 8 | [8]");
  }

  @ParameterizedTest
  @ValueSource(strings = {"VIEW", "TEMP VIEW"})
  void aViewKeepsTheDialectItWasMadeIn(String kind) {
    String query =
        " AS SELECT v[1] x, v[:n] y, flatten(c) z, ARRAY[1, 2] w FROM " + VALUES + ", (SELECT 2 n)";
    spark.sql("CREATE " + kind + " in_questdb" + query);
    spark.conf().unset(DIALECT);
    spark.sql("CREATE " + kind + " in_spark" + query);
    try {
      for (String dialect : List.of("spark", "questdb")) {
        spark.conf().set(DIALECT, dialect);
        assertThat(rows(spark, "SELECT a.*, c.* FROM in_questdb a, in_spark b, in_spark c"))
            .containsExactly(
                "10 | [10] | [1, 2] | [1.0, 2.0] | 20 | [10, 20] | [[1], [2]] | [1, 2]");
      }
      if (kind.equals("VIEW")) {
        assertThat(rows(spark, "SHOW CREATE TABLE in_questdb").get(0)).contains(query.substring(1));
      }
    } finally {
      spark.sql("DROP VIEW in_questdb");
      spark.sql("DROP VIEW in_spark");
    }
  }

  @Test
  void aDataFrameKeepsTheDialectItWasMadeIn() {
    spark.conf().set(DIALECT, "spark");
    Dataset<Row> earlier = spark.sql("SELECT array(id, 5)[1] x FROM range(1)");
    spark.conf().set(DIALECT, "questdb");

    assertThat(rows(earlier.crossJoin(earlier))).containsExactly("5 | 5");
  }

  @Test
  void questdbLiftsRanksInCastsAndUnions() {
    assertThat(rows(spark, "SELECT CAST(ARRAY[1, 2] AS INT[][][])")).containsExactly("[[[1, 2]]]");
    assertThat(
            rows(
                spark, "SELECT ARRAY[1, 2] UNION ALL SELECT array(array(3)) UNION ALL SELECT NULL"))
        .containsExactly("[[1.0, 2.0]]", "[[3.0]]", "NULL");
    assertThatThrownBy(() -> spark.sql("SELECT CAST(ARRAY[[1]] AS INT[])"))
        .hasMessageContaining("DATATYPE_MISMATCH");
  }

  @Test
  void worksWithTheParserOff() {
    spark.conf().set("spark.ndarray.parser.enabled", "false");

    assertThat(
            rows(
                spark,
                "SELECT v[1], -v * 2, v[v > 10], flatten(c), v = c, x FROM "
                    + VALUES
                    + " CROSS JOIN UNNEST(c) u(x)"))
        .containsExactly("10 | [-20, -40] | [20] | [1, 2] | false | [[1], [2]]");
    assertThatThrownBy(() -> spark.sql("SELECT ARRAY[1, 2]"))
        .hasMessageContaining("PARSE_SYNTAX_ERROR");
  }

  @Test
  void aUsersFunctionOutranksAClashingName() {
    assumeFalse(
        spark.version().compareTo("4.2") >= 0, "later releases search built-in functions first");
    spark.udf().register("flatten", (UDF1<Integer, Integer>) n -> n + 1, DataTypes.IntegerType);

    assertThat(rows(spark, "SELECT flatten(1)")).containsExactly("2");
  }

  @Test
  void anUnknownDialectIsRefusedWhenSet() {
    assertThatThrownBy(() -> spark.sql("SET " + DIALECT + " = quest"))
        .hasMessageContaining("questdb, dolphindb or druid");
  }
}
