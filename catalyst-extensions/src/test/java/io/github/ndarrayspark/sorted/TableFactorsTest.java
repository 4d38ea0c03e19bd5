package io.github.ndarrayspark.sorted;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ndarrayspark.testing.TestSpark;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Factors computed a level at a time equal, to the bit, those computed a row at a time. */
class TableFactorsTest {
  private static final List<String> OF_ONE =
      List.of(
          "rowSum",
          "rowSum2",
          "rowAvg",
          "rowMin",
          "rowMax",
          "rowCount",
          "rowSize",
          "rowVar",
          "rowVarp",
          "rowStd",
          "rowStdp",
          "rowSkew",
          "rowCumsum",
          "rowCummax",
          "array_sum",
          "array_avg",
          "array_count",
          "array_min",
          "array_max",
          "size",
          "isnull");
  private static final List<String> OF_TWO =
      List.of(
          "rowWsum",
          "rowWavg",
          "rowCovar",
          "rowCovarp",
          "rowCorr",
          "rowBeta",
          "dot_product",
          "rowCumwsum");
  private static final List<String> ARRAYS =
      List.of(
          "bid * qty",
          "qty - n",
          "bid > x",
          "-qty",
          "abs(bid - 10)",
          "sqrt(bid - 10)",
          "ln(qty)",
          "pow(bid, 2)",
          "exp(bid / 7)",
          "round(bid * f, 1)",
          "qty % 7",
          "nd_ge(bid, qty) * qty",
          "nd_if(qty > 100, bid, x)",
          "nd_and(qty > 0, bid < 10)",
          "nd_or(qty > 0, bid < x)",
          "bid[1:3]",
          "qty[2:]",
          "qty[4:9]",
          "bid[8:9] + 1",
          "slice(qty, 2, 2)",
          "array(x, n, f)",
          "CAST(qty AS ARRAY<DOUBLE>)",
          "if(n > 0, bid, array(1D))",
          "coalesce(qty, array(n))",
          "array_sort(bid) - bid",
          "nd_isnull(qty)",
          "nullFill(bid, x)",
          "rowPrev(bid) - bid",
          "rowNext(qty)",
          "rowMove(qty, -3)",
          "try_divide(bid, qty)",
          "log1p(qty)",
          "greatest(bid, x)",
          "nullif(qty, 0)");
  private static final List<String> SCALARS =
      List.of(
          "get(bid, 1) * f",
          "rowAt(qty, 4)",
          "try_element_at(bid, 2)",
          "f * f + f",
          "-n",
          "abs(n)",
          "greatest(x, n, f)",
          "least(n, id)",
          "CASE WHEN x > 0 THEN n WHEN x = 0 THEN 7 END",
          "x > 0 AND n < 0",
          "x <= f OR n IS NULL",
          "if(n = 0, NULL, x / n)",
          "try_divide(x, n)",
          "sign(x)",
          "hour(t)",
          "n IN (1, 2)",
          "length(note) + n",
          "upper(note)",
          "CAST(x AS FLOAT)",
          "CAST(f AS DECIMAL(9, 3)) * 1D",
          "rowSum(bid, x, qty)",
          "rowWavg(bid, 2)",
          "named_struct('a', x + 1, 'b', note)",
          "if(isnan(x), 0, CAST(x AS INT))");

  private static SparkSession spark;

  @BeforeAll
  static void writeBooks() {
    spark = RandomBooks.session(2, 2, 1200, 128);
  }

  @Test
  void reductionsAgree() {
    List<String> factors = new ArrayList<>();
    for (String input : List.of("bid", "qty[1:4]", "bid * qty")) {
      OF_ONE.forEach(function -> factors.add("%s(%s)".formatted(function, input)));
    }
    OF_TWO.forEach(function -> factors.add(function + "(bid[0:4], qty[0:4] + 1)"));
    assertSame(factors);
  }

  @Test
  void arraysAndScalarsAgree() {
    assertSame(ARRAYS);
    assertSame(Stream.concat(SCALARS.stream(), Stream.of("rowSum(qty)")).toList());
  }

  @Test
  void dialectsAgree() {
    for (String dialect : List.of("questdb", "dolphindb")) {
      spark.conf().set("spark.ndarray.dialect", dialect);
      try {
        assertSame(
            List.of(
                "bid / qty", "bid[2]", "qty[3:8]", "rowSum(bid[1:7] * x)", "array_sum(bid / n)"));
      } finally {
        spark.conf().unset("spark.ndarray.dialect");
      }
    }
  }

  @Test
  void arraysOfOneElementStretch() {
    assertSame(List.of("bid - bid[0:1]", "rowSum(qty * array(2))"));
  }

  @Test
  void errorsAreSparksOwn() {
    Map.of(
            "rowSum(bid / qty)", "DIVIDE_BY_ZERO",
            "rowSum(qty * 2000000000)", "ARITHMETIC_OVERFLOW",
            "bid[5] + 1", "INVALID_ARRAY_INDEX",
            "rowWavg(bid, qty[0:2])", "needs arrays of one shape")
        .forEach(
            (factor, error) ->
                assertThatThrownBy(() -> TestSpark.rows(spark, "SELECT " + factor + " FROM books"))
                    .hasMessageContaining(error));
  }

  @Test
  void totalsOfFactorsAgree() {
    String sql =
        "SELECT count(*), sum(rowSum(qty)), avg(rowWavg(bid, qty)) FROM books WHERE rowMax(qty) > 200";
    assertThat(Twins.assertSame(spark, sql, 1e-12)).contains("Filter > Compute(2) > Aggregate(3)");
  }

  private static void assertSame(List<String> factors) {
    String sql = "SELECT id, %s FROM books".formatted(String.join(", ", factors));
    assertThat(Twins.assertSame(spark, sql, 0)).contains("OnColumns").doesNotContain("Project");
  }
}
