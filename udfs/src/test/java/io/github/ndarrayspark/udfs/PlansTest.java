package io.github.ndarrayspark.udfs;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.udfs.internal.base.Scala;
import io.github.ndarrayspark.udfs.internal.call.Definition;
import io.github.ndarrayspark.udfs.internal.registry.Definitions;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenFallback;
import org.apache.spark.sql.execution.WholeStageCodegenExec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** How calls behave as parts of Spark's plans. */
class PlansTest {
  @Test
  void scalarFunctionsStayInsideWholeStageCodegen() {
    List<String> examples =
        Definitions.all().stream()
            .map(Definition::example)
            // Before 4.3, Spark's own lambdas leave generated code.
            .filter(example -> !example.contains(" FROM ") && !example.contains("->"))
            .toList();
    for (String example : examples) {
      var plan =
          Sql.spark().sql("SELECT " + example + " FROM range(2)").queryExecution().executedPlan();

      assertThat((Object) plan).as(example).isInstanceOf(WholeStageCodegenExec.class);
      assertThat(Scala.list(plan.children().head().expressions()))
          .as(example)
          .noneMatch(expression -> expression.exists(node -> node instanceof CodegenFallback));
    }
  }

  @Test
  void oneFrameServesManyRowsWithoutLeaking() {
    assertThat(
            Sql.rows(
                """
                SELECT array_sum(a), array_reverse(a), nd_array_max(a), array_elem_sum(a, a)
                FROM VALUES (array(NULL, 5D, 1D)), (NULL), (array(2D, 3D)), (array()) AS t(a)"""))
        .map(Object::toString)
        .containsExactly(
            "[6.0, [1.0, 5.0, null], 5.0, [null, 10.0, 2.0]]",
            "[null, null, null, null]",
            "[5.0, [3.0, 2.0], 3.0, [4.0, 6.0]]",
            "[null, [], null, null]");
  }

  @Test
  void columnarInputReadsLikeRows(@TempDir java.nio.file.Path folder) {
    String rows =
        "(SELECT id, reshape(transform(sequence(id, id + 139), x -> double(nullif(x % 9, 0))), 2, 70) m"
            + " FROM range(20))";
    String path = folder.resolve("matrices").toString();
    Sql.spark().sql("SELECT * FROM " + rows).write().parquet(path);
    String select =
        "SELECT array_sum(nd_select(m, struct(0, 2), struct(3, 68))), transpose(m), nd_flatten(m) FROM ";

    assertThat(Sql.rows(select + "parquet.`" + path + "` ORDER BY id"))
        .isEqualTo(Sql.rows(select + rows + " ORDER BY id"))
        .isEqualTo(
            Sql.rows(select + "(SELECT /*+ REPARTITION(2) */ * FROM " + rows + ") ORDER BY id"));
  }

  @Test
  void equalCallsMatchAsGroupingKeys() {
    assertThat(
            Sql.rows(
                """
                SELECT shift(array(id % 2, 7), 1), count(*) FROM range(5)
                GROUP BY shift(array(id % 2, 7), 1) ORDER BY 2"""))
        .containsExactly(List.of("[null, 1]", "2"), List.of("[null, 0]", "3"));
  }

  @Test
  void aCallWithThousandsOfArgumentsCompiles() {
    String items =
        IntStream.range(0, 2000).mapToObj(i -> "x + " + i).collect(Collectors.joining(", "));
    SparkSession spark = Sql.spark().newSession();
    spark.conf().set("spark.sql.codegen.wholeStage", false);

    Row total =
        spark.sql("SELECT array_sum(nd_array(" + items + ")) FROM VALUES (1) AS t(x)").head();

    assertThat(total.getLong(0)).isEqualTo(2000 * 2001 / 2);
  }

  @Test
  void columnsAreNamedLikeTheCallAndPlansPrint() {
    Dataset<Row> result =
        Sql.spark()
            .sql(
                "SELECT shift(a, 1, 0.5), mv_length(s), nd_array(s, 'b'), array_elem_sum(a)"
                    + " FROM VALUES (array(1), 'a') AS t(a, s) GROUP BY a, s");

    assertThat(result.columns())
        .containsExactly("shift(a, 1, 0.5)", "mv_length(s)", "ARRAY[s, b]", "array_elem_sum(a)");
    assertThat(result.queryExecution().analyzed().toJSON()).contains("AggregateCall");
  }

  @Test
  void constantFoldingKeepsViewsIntact() {
    SparkSession spark = Sql.spark().newSession();
    spark.conf().set("spark.sql.optimizer.excludedRules", "");

    Row row =
        spark
            .sql(
                "SELECT transpose(nd_select(array(array('a', 'b', 'c')), struct(0, 1), struct(1, 3)))[id] FROM range(1, 2)")
            .head();

    assertThat(Sql.print(row.get(0))).isEqualTo("[c]");
  }
}
