package io.github.ndarrayspark.extensions;

import static io.github.ndarrayspark.testing.TestSpark.rows;
import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ndarrayspark.testing.TestSpark;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The array syntax in the default dialect, in every place where Spark takes an expression. */
@Tag("smoke")
class SyntaxTest {
  private static SparkSession spark;

  @BeforeAll
  static void createView() {
    spark = TestSpark.newSession();
    spark.sql(
        "CREATE TEMP VIEW t AS SELECT array(10, 20, 30, 40) v, array(array(1, 2, 3), array(4, 5, 6)) m,"
            + " 1 lo, 3 hi, 1 start, 3 end, named_struct('n', 2) s, map('k', array(7, 8)) kv");
  }

  @Test
  void boundsMayBeAnyExpression() {
    assertValues(
        """
        v[lo:hi] => [20, 30]
        v[1:hi] => [20, 30]
        v[:hi] => [10, 20, 30]
        v[:hi - lo] => [10, 20]
        v[:t.hi] => [10, 20, 30]
        v[:s.n] => [10, 20]
        v[s.n:t.hi] => [30]
        v[start:end] => [20, 30]
        v[:size(v) - 1] => [10, 20, 30]
        v[:] => [10, 20, 30, 40]
        v[-3:-1] => [20, 30]
        v[:NULL] => NULL
        v[m[0, 0]:m[0][2]] => [20, 30]
        v[CASE WHEN lo > 0 THEN 2 ELSE 0 END:] => [30, 40]
        v[(SELECT 2):] => [30, 40]
        v[lo /* 1:2, ] */ :`hi`] => [20, 30]
        m[:hi, :lo] => [[1], [4]]
        m[:, ARRAY[2, 0]] => [[3, 1], [6, 4]]
        m[1:][0] => [4, 5, 6]
        kv['k'][1:] => [8]
        v[v > 10 AND v < 40] => [20, 30]
        transform(array(1, 2), hi -> v[:hi]) => [[10], [10, 20]]
        transform(m, r -> r[lo:hi] * 2) => [[4, 6], [10, 12]]
        (SELECT max(x[:n]) FROM (SELECT array(1, 2) x, 1 n)) => [1]
        """);
  }

  @Test
  void constructorsNestAndStack() {
    assertValues(
        """
        ARRAY[] => []
        ARRAY[lo] => [1]
        array ['a'] => [a]
        ARRAY[1, 2.5] => [1.0, 2.5]
        ARRAY[ARRAY[ARRAY[1]]] => [[[1]]]
        ARRAY[[1], [2, 3]] => [[1], [2, 3]]
        ARRAY[v[:1], [hi]] => [[10], [3]]
        ARRAY[7][0] => 7
        ARRAY['😀]', '['][1:] => [[]
        transform(v[:2], x -> ARRAY[x]) => [[10], [20]]
        """);
    assertThat(rows(spark, "VALUES (ARRAY[1]), (ARRAY[2, 3][1:])")).containsExactly("[1]", "[3]");
  }

  @Test
  void operatorsWorkOnArrays() {
    assertValues(
        """
        -v + 1 => [-9, -19, -29, -39]
        +v => [10, 20, 30, 40]
        m * ARRAY[1, 0, 2] => [[1, 0, 6], [4, 0, 12]]
        pow(v[:2], 2) => [100.0, 400.0]
        round(v[:2] / 3, 1) => [3.3, 6.7]
        v >= 30 => [false, false, true, true]
        v >= ARRAY[10, 21] => false
        v = m => false
        ARRAY[1.5D, 2] = ARRAY[1.5, 2] AND v > ARRAY[9.5] => true
        ARRAY[1, 2] + 1 = ARRAY[2.0D, 3] => true
        if(lo = 1, v + 0, ARRAY[0.5D]) => [10.0, 20.0, 30.0, 40.0]
        """);
  }

  @Test
  void aLongFormulaDoesNotUseUpTheAnalyzersPasses() {
    assertThat(
            spark
                .sql("SELECT v" + " + 1".repeat(110) + ", v" + "[0:]".repeat(110) + " FROM t")
                .schema()
                .size())
        .isEqualTo(2);
  }

  @Test
  void worksInEveryClause() {
    assertThat(
            rows(
                spark,
                "WITH c AS (SELECT v[:hi] w, m FROM t WHERE m[1, 0] = 4)"
                    + " SELECT a.w[1:] + 1, count(*) FROM c a JOIN c b ON a.w[0:1] = ARRAY[b.w[0]]"
                    + " GROUP BY a.w[1:] + 1 HAVING size(a.w[1:] + 1) = 2"))
        .containsExactly("[21, 31] | 1");
    assertThat(rows(spark, "SELECT count(*) FROM t GROUP BY v[:hi] ORDER BY v[:hi]"))
        .containsExactly("1");
    assertThat(rows(spark, "SELECT v * 2 AS d, d[2:] FROM t"))
        .containsExactly("[20, 40, 60, 80] | [60, 80]");
    assertThat(
            rows(
                spark
                    .table("t")
                    .where("m[0, 1] = 2")
                    .select(expr("v[:hi]").as("w"))
                    .selectExpr("w[1:]")))
        .containsExactly("[20, 30]");
  }

  @Test
  void aBoundParameterWinsOverAColumn() {
    String sql =
        "SELECT v[:hi], v[:lo], v[:i : :hi], m[:i, :hi], (SELECT v[:hi]), ARRAY[:hi] FROM t";
    assertThat(rows(spark.sql(sql, Map.<String, Object>of("hi", 2, "i", 1))))
        .containsExactly("30 | [10] | [20] | 6 | 30 | [2]");
    assertThat(
            rows(spark.sql("SELECT v[?:?], ARRAY[?, ?], v[:hi] FROM t", new Object[] {1, 2, 3, 4})))
        .containsExactly("[20] | [3, 4] | [10, 20, 30]");
  }

  @Test
  void resultsAreNamedAsWritten() {
    assertThat(
            spark
                .sql(
                    "SELECT v[1:3], m[:, lo], v[:hi], ARRAY[1, 2], ARRAY[lo], v + 1, v[v > 1] FROM t")
                .columns())
        .containsExactly(
            "v[1:3]", "m[:, lo]", "v[:hi]", "ARRAY[1, 2]", "ARRAY[lo]", "(v + 1)", "v[(v > 1)]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          DOUBLE[] | array<double>
          double[2][3] | array<array<double>>
          BIGINT ARRAY | array<bigint>
          INT ARRAY[4] | array<int>
          VARCHAR ARRAY | array<string>
          DECIMAL(9, 2)[] | array<decimal(9,2)>
          INTERVAL DAY TO SECOND[] | array<interval day to second>
          ARRAY<INT>[] | array<array<int>>
          MAP<STRING, INT[2]> | map<string,array<int>>
          STRUCT<date DATE[], b: INT ARRAY>[] | array<struct<date:array<date>,b:array<int>>>
          """)
  void typeNamesWorkInCastsAndDeclarations(String written, String type) throws AnalysisException {
    var parser = spark.sessionState().sqlParser();
    String table = "CREATE TABLE x (id INT, value %s NOT NULL, c %<s) USING parquet";

    assertThat(
            spark
                .sql("SELECT CAST(NULL AS " + written + ")")
                .schema()
                .apply(0)
                .dataType()
                .simpleString())
        .isEqualTo(type);
    assertThat(parser.parseDataType(written).simpleString()).isEqualTo(type);
    assertThat(
            parser
                .parseTableSchema("date " + written + ", b INT")
                .apply(0)
                .dataType()
                .simpleString())
        .isEqualTo(type);
    for (String statement :
        List.of(table, "ALTER TABLE x ADD COLUMN c %s", "ALTER TABLE x ALTER COLUMN c TYPE %s")) {
      assertThat(parser.parsePlan(statement.formatted(written)).toString())
          .isEqualTo(parser.parsePlan(statement.formatted(type)).toString());
    }
  }

  @Test
  void aColumnsDefaultMayBeAnArray() {
    spark.sql(
        "CREATE TABLE with_default (id INT, a INT[][] DEFAULT ARRAY[[1], [2]], b INT ARRAY DEFAULT ARRAY[3]) USING json");
    try {
      spark.sql("INSERT INTO with_default (id) VALUES (1)");
      assertThat(rows(spark, "TABLE with_default")).containsExactly("1 | [[1], [2]] | [3]");
    } finally {
      spark.sql("DROP TABLE with_default");
    }
  }

  @Test
  void unnestSeesTheColumnsToItsLeft() {
    assertThat(rows(spark, "SELECT lo, x FROM t CROSS JOIN UNNEST(v[2:]) AS u(x)"))
        .containsExactly("1 | 30", "1 | 40");
    assertThat(
            rows(spark, "SELECT u.* FROM t, UNNEST(t.m[0, 1:], v[:1]) WITH ORDINALITY u(a, b, n)"))
        .containsExactly("2 | 10 | 1", "3 | NULL | 2");
    assertThat(rows(spark, "SELECT sum(x) FROM t, UNNEST(m) a(r), UNNEST(r) b(x)"))
        .containsExactly("21");
    assertThat(rows(spark, "SELECT lo, x FROM t LEFT JOIN UNNEST(v[9:]) u(x) ON true"))
        .containsExactly("1 | NULL");
    assertThat(rows(spark, "SELECT col, ordinality FROM UNNEST(ARRAY['a']) WITH ORDINALITY"))
        .containsExactly("a | 1");
    assertThat(rows(spark, "SELECT x FROM t, LATERAL UNNEST(v[3:]) u(x)")).containsExactly("40");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          v[1:3:1] | :1] | takes no step
          v[::2] | : | takes no step
          m[1, ] | ] | expected an index
          v[1:2) | ) | expected ']'
          v[1:2 +] | ] | PARSE_SYNTAX_ERROR
          ARRAY[1, 2] + nope | nope | UNRESOLVED_COLUMN
          m[0, lo:nope] | nope | UNRESOLVED_COLUMN
          v[1, 2] | v[1, 2] | RANK_MISMATCH
          v[0.5:] | v[0.5:] | TYPE_MISMATCH
          kv[1:2] | kv[1:2] | Only an array
          """)
  void errorsPointIntoTheUsersText(String expression, String culprit, String message) {
    String line = "  m[0, :], " + expression + " FROM t";

    assertThatThrownBy(() -> spark.sql("SELECT ARRAY[[1], [2]],\n" + line))
        .isInstanceOfSatisfying(
            AnalysisException.class,
            error -> {
              assertThat(error.getSimpleMessage() + error.getMessage()).contains(message);
              assertThat(error.getSimpleMessage()).doesNotContain("named_struct", "nd_array");
              assertThat(error.line().get()).isEqualTo(2);
              assertThat(line.substring((int) error.startPosition().get())).startsWith(culprit);
            });
  }

  @Test
  void errorsAtRunTimeQuoteTheUsersText() {
    assertThatThrownBy(() -> rows(spark, "SELECT v[1:], 1 / 0 FROM t"))
        .hasMessageContaining("SELECT v[1:], 1 / 0 FROM t");
    assertThatThrownBy(() -> rows(spark, "SELECT m[0, 9] FROM t"))
        .hasMessageContaining("SELECT m[0, 9] FROM t");
  }

  @Test
  void deepNestingIsRefusedBeforeSparkSeesIt() {
    for (String deep :
        List.of(
            "ARRAY" + "[".repeat(50_000) + "1" + "]".repeat(50_000),
            "v[0:".repeat(50_000) + "1" + "]".repeat(50_000),
            "CAST(NULL AS INT" + "[]".repeat(50_000) + ")")) {
      assertThatThrownBy(() -> spark.sql("SELECT " + deep))
          .hasMessageContaining("at most 64 levels");
    }
  }

  private static void assertValues(String lines) {
    List<String[]> cases = lines.lines().map(line -> line.split(" => ")).toList();
    String sql =
        cases.stream()
            .map(parts -> parts[0])
            .collect(Collectors.joining(", ", "SELECT ", " FROM t"));
    String[] values = rows(spark, sql).get(0).split(" \\| ", -1);

    assertThat(IntStream.range(0, cases.size()).mapToObj(i -> cases.get(i)[0] + " => " + values[i]))
        .containsExactlyElementsOf(lines.lines().toList());
  }
}
