package io.github.ndarrayspark.extensions;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.testing.TestSpark;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Many factors in one SELECT stay in methods that HotSpot compiles, and share their parts. */
class ManyFactorsTest {
  private static final int LARGEST_COMPILED_METHOD = 8000;
  private static final SparkSession SPARK = TestSpark.newSession();
  private static final AtomicInteger CALLS = new AtomicInteger();

  /** Ladders of 0 to 11 levels, some NULL and some with NULL levels. */
  @BeforeAll
  static void writeBooks() {
    String path = TestSpark.temporaryDirectory().resolve("books").toString();
    SPARK.conf().set("spark.sql.adaptive.enabled", false);
    SPARK
        .sql(
            """
            SELECT id, if(id = 7, NULL, transform(levels, i -> nullif((id * 7 + i * i) % 23 / 4D, 5))) AS bid,
              transform(levels, i -> int(1 + (id + 3 * i) % 11)) AS qty
            FROM (SELECT id, slice(sequence(0, 11), 1, int(id % 12)) AS levels FROM range(0, 30, 1, 1))""")
        .write()
        .parquet(path);
    SPARK.read().parquet(path).createOrReplaceTempView("books");
  }

  private static String factor(int number) {
    String levels = "[%d:%d]".formatted(number % 5, 5 + number / 5 % 8);
    return List.of(
            "rowWavg(bid#, qty#)",
            "rowSum(bid# * qty#)",
            "(rowSum(qty#) - rowMax(bid#)) / (rowSum(qty#) + rowMax(bid#))",
            "rowStd(qty#)",
            "rowAvg(qty# * " + number + ")",
            "rowMedian(bid#)",
            "rowSum(qty#, bid#)")
        .get(number % 7)
        .replace("#", levels);
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(ints = {8, 12, 16, 24, 28, 32, 40, 100, 200})
  void noMethodIsTooLargeAtOtherCounts(int count) {
    noMethodOfAStageIsTooLargeToCompile(count);
  }

  @ParameterizedTest
  @ValueSource(ints = {20, 60})
  void noMethodOfAStageIsTooLargeToCompile(int count) {
    for (String columns :
        List.of(
            join(count, ", ", ManyFactorsTest::factor),
            join(Math.min(count, 60), ", ", i -> "avg(" + factor(i) + ")"),
            "sum(" + join(count, " + ", ManyFactorsTest::factor) + ")")) {
      Dataset<Row> query = SPARK.sql("SELECT " + columns + " FROM books");
      var stages =
          org.apache.spark.sql.execution.debug.package$.MODULE$.codegenStringSeq(
              query.queryExecution().executedPlan());

      assertThat(Scala.list(stages))
          .isNotEmpty()
          .filteredOn(stage -> stage._2().contains("arrayWork"))
          .extracting(stage -> stage._3().maxMethodCodeSize())
          .as(columns)
          .allMatch(bytes -> bytes > 0 && bytes < LARGEST_COMPILED_METHOD);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {14, 70})
  void generatedFactorsEqualInterpretedOnes(int count) {
    String query = "SELECT " + join(count, ", ", ManyFactorsTest::factor) + " FROM books";
    List<String> generated = TestSpark.rows(SPARK, query);

    SPARK.conf().set("spark.sql.codegen.wholeStage", false);
    SPARK.conf().set("spark.sql.codegen.factoryMode", "NO_CODEGEN");
    try {
      assertThat(generated).hasSize(30).isEqualTo(TestSpark.rows(SPARK, query));
    } finally {
      SPARK.conf().unset("spark.sql.codegen.wholeStage");
      SPARK.conf().unset("spark.sql.codegen.factoryMode");
    }
  }

  @Test
  void sharedPartIsComputedOnceARow() {
    UDF1<Long, Long> counted =
        id -> {
          CALLS.incrementAndGet();
          return id;
        };
    SPARK.udf().register("counted", counted, DataTypes.LongType);
    for (int count : List.of(3, 60)) {
      for (String use : List.of("", "sum")) {
        CALLS.set(0);
        String columns =
            join(
                count,
                ", ",
                i -> use + "(rowSum(qty * counted(id)) / rowMax(bid + " + (i + 1) + "))");

        SPARK.sql("SELECT " + columns + " FROM books").collectAsList();

        assertThat(CALLS).as(columns).hasValue(30);
      }
    }
  }

  private static String join(int count, String separator, IntFunction<String> part) {
    return IntStream.range(0, count).mapToObj(part).collect(Collectors.joining(separator));
  }
}
