package io.github.ndarrayspark.extensions;

import static io.github.ndarrayspark.testing.TestSpark.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ndarrayspark.testing.Cases;
import io.github.ndarrayspark.testing.TestSpark;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;

/** Spark's functions and aggregates on ladders, and what dialects make of masks and zero. */
class BookFunctionsTest {
  private static final String LADDERS =
      " FROM (SELECT array(3 + id, 1, 2) AS a, array(2 + id, 2, 2) AS b, array(1, 10, 100) AS q,"
          + " id AS zero FROM range(1))";

  private final SparkSession spark = TestSpark.newSession();

  @Test
  void everydayCases() {
    Cases.assertTopicPasses("books");
  }

  @Test
  void numericFunctionsGiveEachElementWhatTheyGiveAScalar() {
    List<String> calls =
        new ArrayList<>(
            List.of(
                ("log(@x);log(2, @x);atan2(@x, @i);hypot(3, @x);greatest(@x, 1, @i);least(@i, 0.5);"
                        + "nullif(@x, 0);nullif(@i, 0);nanvl(@x, -1);coalesce(@x, 7);nvl(@i, 7);"
                        + "nvl2(@i, @x, 0);bround(@d, 1);floor(@d, 1);@i & 6;~@i;shiftleft(@i, 2);"
                        + "bit_count(@i);@i IN (0, 4);@i <=> 4;@x BETWEEN 0 AND 1;"
                        + "width_bucket(@x, -3, 3, 4);if(@i > 0, @x, 9);try_divide(@x, @i);"
                        + "CASE WHEN @i > 0 THEN 8 DIV @i WHEN @x < 0 THEN 1 END;try_divide(1, @d);"
                        + "try_add(@i, 1);try_subtract(-9, @i);try_multiply(@i, @i);"
                        + "try_divide(try_add(@i, 1), log1p(@x))")
                    .split(";")));
    Stream.of(
            "log1p expm1 tanh sinh cosh asin acos atan asinh cbrt cot degrees radians rint isnan"
                .split(" "))
        .forEach(name -> calls.add(name + "(@x)"));
    spark
        .sql(
            """
            SELECT array(0.5D + id, 0D, -2D, double('NaN'), NULL) AS xs,
              array(int(4 + id), 0, 2147483647, NULL, -3) AS is, array(1.25, 0, -3.35, NULL, 9) AS ds
            FROM range(1)""")
        .createOrReplaceTempView("t");
    String whole =
        calls.stream()
            .map(call -> call.replaceAll("@(.)", "$1s"))
            .collect(Collectors.joining(", "));
    String each =
        calls.stream()
            .map(call -> "transform(xs, (e, n) -> " + call.replaceAll("@(.)", "$1s[n]") + ")")
            .collect(Collectors.joining(", "));
    List<String> expected = List.of(rows(spark, "SELECT " + each + " FROM t").get(0).split("\\|"));

    for (String mode : List.of("CODEGEN_ONLY", "NO_CODEGEN")) {
      spark.conf().set("spark.sql.codegen.factoryMode", mode);
      spark.conf().set("spark.sql.codegen.wholeStage", mode.equals("CODEGEN_ONLY"));
      assertThat(rows(spark, "SELECT " + whole + " FROM t").get(0).split("\\|"))
          .containsExactlyElementsOf(expected);
    }
  }

  @Test
  void whatSparkTakesOrIsNotNumericIsNotLifted() {
    assertThat(
            rows(
                spark,
                "SELECT greatest(a, array(2.5D)), nullif(a, b), coalesce(NULL, q)" + LADDERS))
        .containsExactly("[3.0, 1.0, 2.0] | [3, 1, 2] | [1, 10, 100]");
    for (String call :
        List.of(
            "length(a)",
            "hex(a)",
            "if(zero = 0, a, 1)",
            "array(a, 1)",
            "a[1.5D]",
            "tanh(array('x'))")) {
      assertThatThrownBy(() -> spark.sql("SELECT " + call + LADDERS), "%s", call)
          .hasMessageContaining("DATATYPE_MISMATCH");
    }
    assertThat(spark.sql("SELECT a & 1, try_divide(a, 0), tanh(a)" + LADDERS).columns())
        .containsExactly("(a & 1)", "try_divide(a, 0)", "TANH(a)");
  }

  @Test
  void comparedLaddersAreAMaskInDolphinDbAlone() {
    String uses = "SELECT (a >= b) * q, (a >= b AND a <> b) * q, iif(a > b, q, 0), rowSum(a >= b)";
    assertThat(rows(spark, uses + LADDERS))
        .containsExactly("[1, 10, 100] | [1, 10, 100] | [1, 10, 100] | 1");

    spark.conf().set("spark.ndarray.dialect", "dolphindb");
    assertThat(rows(spark, uses + LADDERS))
        .containsExactly("[1, 0, 100] | [1, 0, 0] | [1, 0, 0] | 2");
    assertThat(rows(spark, "SELECT (a > b) - (a < b), q[a = b], int(a < b) * q, a >= b" + LADDERS))
        .containsExactly("[1, -1, 0] | [100] | [0, 10, 0] | true");
    assertThat(
            rows(
                spark,
                "SELECT (a >= lag(a) OVER w) * 5 FROM VALUES (0, array(2, 2)), (1, array(3, 1)) v(t, a)"
                    + " WINDOW w AS (ORDER BY t) ORDER BY t"))
        .containsExactly("NULL", "[5, 0]");
  }

  @Test
  void scalarsDivideByZeroAsAtHome() {
    String divisions =
        "SELECT 1 / zero, 1.5D / zero, 7 % zero, 7 DIV zero, pmod(7, zero), 1.5 / 0.0";
    for (String dialect : List.of("questdb", "dolphindb")) {
      spark.conf().set("spark.ndarray.dialect", dialect);
      assertThat(rows(spark, divisions + LADDERS))
          .containsExactly("NULL | NULL | NULL | NULL | NULL | NULL");
    }
    String grouped = "SELECT 6 / id, count(*) FROM range(3) GROUP BY 6 / id";
    assertThat(rows(spark, grouped + " ORDER BY 6 / id"))
        .containsExactly("NULL | 1", "3.0 | 1", "6.0 | 1");
    assertThat(rows(spark, grouped + " HAVING 6 / id IS NULL")).containsExactly("NULL | 1");
    assertThat(spark.sql(grouped).columns()[0]).isEqualTo("(6 / id)");
    spark.sql("CREATE TEMP VIEW lenient AS SELECT 1 / id AS x FROM range(1)");

    spark.conf().set("spark.ndarray.dialect", "druid");
    assertThat(rows(spark, "SELECT -1.5D / zero, 0D / zero, try_divide(1D, zero)" + LADDERS))
        .containsExactly("-Infinity | NaN | NULL");
    assertThatThrownBy(() -> rows(spark, "SELECT 1 / zero" + LADDERS))
        .hasMessageContaining("DIVIDE_BY_ZERO");

    spark.conf().set("spark.ndarray.dialect", "spark");
    assertThat(rows(spark, "SELECT x FROM lenient")).containsExactly("NULL");
    spark.sql("CREATE TEMP VIEW strict AS SELECT 1 / id AS x FROM range(1)");
    spark.conf().set("spark.ndarray.dialect", "questdb");
    assertThatThrownBy(() -> rows(spark, "SELECT * FROM strict"))
        .hasMessageContaining("DIVIDE_BY_ZERO");
  }

  @Test
  void druidNamesTheElementAfterTheAlias() {
    String named = "SELECT * FROM UNNEST(array(4, 5)) j WHERE j > 4";
    assertThatThrownBy(() -> spark.sql(named)).hasMessageContaining("UNRESOLVED_COLUMN");

    spark.conf().set("spark.ndarray.dialect", "druid");
    assertThat(rows(spark, named)).containsExactly("5");
    assertThat(
            rows(
                spark,
                "SELECT sum(x), sum(col)" + LADDERS + ", UNNEST(a) AS u(x), UNNEST(q) WHERE x = 1"))
        .containsExactly("3 | 111");
  }

  @Test
  void aggregatesWorkOnEachLevelAsOnItsOwnColumn() {
    spark
        .sql(
            """
            SELECT id, id % 2 AS side, if(id = 5, NULL,
              slice(array(id * id % 7, nullif(id % 4, 0), 1000000 + id), 1, int(1 + (id + 2) % 3))) AS a
            FROM range(0, 24, 1, 3)""")
        .createOrReplaceTempView("t");
    for (String over : List.of("", "OVER (PARTITION BY side ORDER BY id ROWS 3 PRECEDING)")) {
      List<String> ours = new ArrayList<>();
      List<String> sparks = new ArrayList<>();
      for (String name : List.of("sum", "avg", "stddev", "stddev_pop", "variance", "var_pop")) {
        for (int level : List.of(1, 2)) {
          ours.add("round(get(%s(a) %s, %d), 6)".formatted(name, over, level));
          sparks.add("round(%s(get(a, %d)) %s, 6)".formatted(name, level, over));
        }
      }
      String rest = over.isEmpty() ? " FROM t GROUP BY side ORDER BY side" : " FROM t ORDER BY id";
      assertThat(rows(spark, "SELECT " + String.join(", ", ours) + rest))
          .isEqualTo(rows(spark, "SELECT " + String.join(", ", sparks) + rest));
    }
    assertThat(rows(spark, "SELECT try_sum(array(4611686018427387904, id)) FROM range(0, 5, 1, 3)"))
        .containsExactly("[NULL, 10]");
  }

  @Test
  void emaGoesRowByRowAndPassesOverGaps() {
    String query =
        """
        SELECT ema(x, 0.5) OVER w, ema(a, 1 / 2) OVER w, ema(array(a), 1) OVER w
        FROM VALUES ('a', 0, NULL, NULL), ('a', 1, 4, array(4, NULL)), ('a', 2, NULL, array(8)),
          ('a', 3, 8, array(NULL, 2, 6)), ('b', 0, 1, array(1)) v(s, t, x, a)
        WINDOW w AS (PARTITION BY s ORDER BY t) ORDER BY s, t""";
    for (String mode : List.of("CODEGEN_ONLY", "NO_CODEGEN")) {
      spark.conf().set("spark.sql.codegen.factoryMode", mode);
      assertThat(rows(spark, query))
          .containsExactly(
              "NULL | NULL | [NULL]",
              "4.0 | [4.0, NULL] | [[4.0, NULL]]",
              "4.0 | [6.0, NULL] | [[8.0, NULL]]",
              "6.0 | [6.0, 2.0, 6.0] | [[8.0, 2.0, 6.0]]",
              "1.0 | [1.0] | [[1.0]]");
    }
    assertThat(
            rows(spark, "SELECT ema(id * 4, 0.5) OVER (ORDER BY id DIV 9) FROM range(0, 2, 1, 1)"))
        .containsExactly("0.0", "2.0");
  }

  @Test
  void badArgumentsAreRefusedByName() {
    for (String alpha : List.of("0", "1.5", "zero", "NULL")) {
      assertThatThrownBy(
              () -> spark.sql("SELECT ema(a, " + alpha + ") OVER (ORDER BY zero)" + LADDERS))
          .hasMessageContainingAll("NDARRAY_INVALID_ARGUMENT", "alpha");
    }
    assertThatThrownBy(() -> spark.sql("SELECT ema(a, 0.5)" + LADDERS))
        .hasMessageContaining("OVER");
    assertThatThrownBy(() -> spark.sql("SELECT ema(a, 0.5) OVER ()" + LADDERS))
        .hasMessageContaining("ORDER BY");
    assertThatThrownBy(() -> rows(spark, "SELECT rowQuantile(a, 95)" + LADDERS))
        .hasMessageContainingAll("NDARRAY_INVALID_ARGUMENT", "from 0 to 1");
    assertThatThrownBy(() -> spark.sql("SELECT iif(q, a, b)" + LADDERS))
        .hasMessageContaining("must be boolean");
  }

  @Test
  void quotesTakeScalarsAndLadders() {
    assertThat(
            rows(
                spark,
                "SELECT spread(b, a), wmid(q, b, 4, q * 3), wmid(zero, 1, 2, zero), mid(NULL, 1), iif(zero = 0, 1, 2.5),"
                    + " iif(zero = 1, a, 0), rowMedian(a, 7), rowMedian(array()), rowQuantile(q, 1)"
                    + LADDERS))
        .containsExactly(
            "[1.0, -1.0, 0.0] | [2.5, 2.5, 2.5] | NULL | NULL | 1.0 | [0, 0, 0] | 2.5 | NULL | 100.0");
  }
}
