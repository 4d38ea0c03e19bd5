package io.github.ndarrayspark.extensions;

import static io.github.ndarrayspark.testing.TestSpark.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ndarrayspark.testing.Cases;
import io.github.ndarrayspark.testing.TestSpark;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DolphinDbTest {
  @ParameterizedTest
  @ValueSource(strings = {"spark", "dolphindb"})
  void answersAsDolphinDbDocuments(String dialect) {
    Cases.assertAllPass("dolphindb", dialect);
  }

  @Test
  void dialectsDecideNanAndDivisionByZero() {
    String query =
        """
        SELECT v / array(1, 0, 1), rowSum(v), v >= 0, array(1.5) % z
        FROM (SELECT array(1D, 2D, double('NaN')) v, id z FROM range(1))""";

    assertThat(rows(TestSpark.newSession("questdb"), query))
        .containsExactly("[1.0, NULL, NULL] | 3.0 | [true, true, NULL] | [NULL]");
    assertThat(rows(TestSpark.newSession("dolphindb"), query))
        .containsExactly("[1.0, NULL, NaN] | NaN | [true, true, true] | [NULL]");
    assertThatThrownBy(() -> rows(TestSpark.newSession("spark"), query))
        .hasStackTraceContaining("_BY_ZERO");
  }

  @Test
  void rowFunctionsWorkInEveryClause() {
    SparkSession spark = TestSpark.newSession("dolphindb");
    spark.sql(
        """
        CREATE TEMPORARY VIEW books AS
        SELECT id, array(id + 2, id + 1) bid, byRow(cumsum, array(1, id)) qty FROM range(4)""");

    assertThat(
            rows(
                spark,
                """
                SELECT rowMax(bid % 2 * qty) k, sum(rowSum(bid * qty)), toArray(each(v -> v[5], bid))
                FROM books WHERE byRow(v -> v[0] - v[1], bid) = 1
                GROUP BY rowMax(bid % 2 * qty) HAVING sum(byRow(sum, qty)) > 0 ORDER BY k"""))
        .containsExactly("1 | 31 | [NULL, NULL, NULL]", "3 | 13 | [NULL]");
    assertThat(
            rows(
                spark,
                """
                SELECT byRow((a, b) -> a - b, bid * 2, lag(bid) OVER (ORDER BY id))
                FROM books ORDER BY byRow(min, bid) LIMIT 2"""))
        .containsExactly("NULL", "[4, 3]");
  }

  @Test
  void sharedChainGivesEachUserItsAnswer() {
    assertThat(
            rows(
                TestSpark.session(),
                """
                SELECT rowSum(bid * qty * (bid > 1)), rowSum(bid * qty), bid * qty + 1
                FROM (SELECT array(id + 1, id + 2) bid, array(id + 3, id + 4) qty FROM range(1))"""))
        .containsExactly("8 | 11 | [4, 9]");
  }

  @Test
  void columnsAreNamedAsWritten() {
    assertThat(
            TestSpark.session()
                .sql("SELECT rowSum(a * 2), -a, nd_ge(a, a) FROM (SELECT array(1) a)")
                .columns())
        .containsExactly("rowSum((a * 2))", "(- a)", "nd_ge(a, a)");
  }
}
