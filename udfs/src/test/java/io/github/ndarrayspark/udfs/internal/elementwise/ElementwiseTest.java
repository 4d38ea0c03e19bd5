package io.github.ndarrayspark.udfs.internal.elementwise;

import static io.github.ndarrayspark.udfs.Sql.check;
import static io.github.ndarrayspark.udfs.Sql.refuses;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ndarrayspark.udfs.Sql;
import io.github.ndarrayspark.udfs.internal.base.ErrorClass;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.junit.jupiter.api.Test;

class ElementwiseTest {
  @Test
  void followsScalarRulesForTypesAndNulls() {
    check(
        "FROM (SELECT array(1, NULL, 3) v, array(1.5, 2.25) d, CAST(NULL AS ARRAY<INT>) none, 2 k)",
        """
        nd_add(v, k) => [3, null, 5]
        nd_add(v, NULL) => [null, null, null]
        nd_add(none, 1) => null
        nd_add(v, none) => null
        nd_add(array(), 1) => []
        nd_add(array(), array(1)) => []
        nd_add(slice(array(array(1)), 1, 0), v) => []
        nd_multiply(d, d) => [2.2500, 5.0625]
        nd_multiply(v, 1.5) => [1.5, null, 4.5]
        nd_multiply(v, nd_ge(v, k)) => [0, null, 3]
        nd_add(array(true, false), true) => [2, 1]
        nd_eq(array(true, false), 1) => [true, false]
        nd_ge(array('a', 'c'), 'b') => [false, true]
        nd_ge(array(DATE'2020-01-01', DATE'2022-01-01'), '2021-01-01') => [false, true]
        nd_and(array(NULL, NULL, true), array(false, true, true)) => [false, null, true]
        nd_if(nd_gt(v, 1), 'big', array('a', 'b', 'c')) => [a, b, big]
        nd_if(nd_ne(array(0, 2), 0), nd_divide(4, array(0, 2)), -1) => [-1.0, 2.0]
        nd_round(d, 1) => [1.5, 2.3]
        nd_round(array(15, 24), -1) => [20, 20]
        nd_round(array(1.005D, -0.004D, 2.675D), k) => [1.01, 0.0, 2.68]
        nd_round(array(1.25F), 1) => [1.3]
        nd_round(array(1.25D), 1000000000) => [1.25]
        """);
  }

  @Test
  void givesWhatSparkGivesForEachElementOfEveryNumericType() {
    List<String> types =
        List.of("TINYINT", "SMALLINT", "INT", "BIGINT", "FLOAT", "DOUBLE", "DECIMAL(9, 2)");
    List<String> operators =
        List.of("add +", "subtract -", "multiply *", "divide /", "mod %", "lt <");
    StringJoiner ours = new StringJoiner(", ", "SELECT ", "");
    StringJoiner sparks = new StringJoiner(", ", "SELECT ", "");
    int turn = 0;
    for (String left : types) {
      for (String right : types) {
        String[] operator = operators.get(turn++ % operators.size()).split(" ", 2);
        String x = "CAST(7.25 AS " + left + ")";
        String y = "CAST(-3.5 AS " + right + ")";
        String call = "nd_%s(array(%s), array(%s))[0]".formatted(operator[0], x, y);
        ours.add(call);
        sparks.add(x + " " + operator[1] + " " + y);
      }
    }
    assertThat(Sql.rows(ours.toString())).isEqualTo(Sql.rows(sparks.toString()));
    assertThat(types(ours.toString())).isEqualTo(types(sparks.toString()));
  }

  private static List<DataType> types(String query) {
    return Arrays.stream(Sql.spark().sql(query).schema().fields())
        .map(StructField::dataType)
        .toList();
  }

  @Test
  void longVectorsOfEveryPrimitiveTypeMatchZipWith() {
    for (String type : List.of("INT", "BIGINT", "FLOAT", "DOUBLE")) {
      // The shuffle makes them unsafe arrays; only every third row holds a NULL.
      String query =
          """
          count_if(nd_subtract(a, b) <=> zip_with(a, b, (x, y) -> x - y)
              AND nd_add(a, array(b[0])) <=> transform(a, x -> x + b[0]))
          FROM (SELECT /*+ REPARTITION(1) */ CAST(sequence(1, 130 - id) AS ARRAY<%1$s>) a,
              transform(sequence(1, 130 - id),
                x -> CAST(if(id %% 3 = 0 AND x = 130 - id, NULL, x * id) AS %1$s)) b
            FROM range(120))""";
      assertThat(Sql.value(query.formatted(type))).as(type).isEqualTo("120");
    }
  }

  @Test
  void ordersFloatsAsSparkDoes() {
    for (String type : List.of("FLOAT", "DOUBLE")) {
      String query =
          """
          count_if(nd_ge(a, y)[0] <=> (x >= y) AND nd_gt(a, y)[0] <=> (x > y)
              AND nd_le(a, y)[0] <=> (x <= y) AND nd_lt(a, y)[0] <=> (x < y)
              AND nd_lt(a, -1)[0] <=> (x < -1) AND nd_ge(double('NaN'), a)[0] <=> (x = x))
          FROM (SELECT x, array(x) a, y FROM (
            SELECT CAST(edges[id div 8] AS %1$s) x, CAST(edges[id %% 8] AS %1$s) y FROM (
              SELECT id, array('NaN', 'Inf', '-Inf', '0.0', '-0.0', '0.1', '-2', NULL) edges
              FROM range(64))))""";
      assertThat(Sql.value(query.formatted(type))).as(type).isEqualTo("64");
    }
  }

  @Test
  void roundsDoublesAsSparkDoes() {
    assertThat(
            Sql.value(
                """
                count_if(nd_round(array(x), 2)[0] != round(x, 2)
                    OR nd_round(array(x), -1)[0] != round(x, -1))
                FROM (SELECT (id - 2000) / 200D * pow(10, id % 17 - 2) x FROM range(4000))
                """))
        .isEqualTo("0");
  }

  @Test
  void overflowAndDivisionByZeroFollowAnsiMode() {
    assertThatThrownBy(() -> Sql.value("nd_add(array(2147483647), 1)"))
        .hasStackTraceContaining("ARITHMETIC_OVERFLOW");
    assertThatThrownBy(() -> Sql.value("nd_divide(array(1), 0)"))
        .hasStackTraceContaining("DIVIDE_BY_ZERO");
    Sql.withoutAnsi(
        () ->
            check(
                """
                nd_add(array(2147483647), 1) => [-2147483648]
                nd_divide(array(1), 0) => [null]
                """));
  }

  @Test
  void refusesWhatCannotBeBroadcast() {
    refuses("nd_add(array(1, 2), array(1, 2, 3))", ErrorClass.SHAPE_MISMATCH, "[2] and [3]");
    refuses("nd_add(array(array(1, 2), array(3)), 1)", ErrorClass.RAGGED_ARRAY, "[2] and [1]");
    refuses(
        "nd_add(array_repeat(array(1), 100000), array_repeat(1, 100000))",
        ErrorClass.LIMIT_EXCEEDED,
        "100000 x 100000");
    refuses("nd_add(array('a'), 1)", ErrorClass.TYPE_MISMATCH, "numeric");
    refuses("nd_add(1, 1)", ErrorClass.TYPE_MISMATCH, "an array");
    refuses("nd_and(array(1), true)", ErrorClass.TYPE_MISMATCH, "boolean");
    refuses("nd_lt(array(1), DATE'2020-01-01')", ErrorClass.TYPE_MISMATCH, "ARRAY<INT> and DATE");
  }

  @Test
  void chainsBroadcastAsANaiveModelDoes() {
    Random random = new Random(11);
    for (int[] ranks : new int[][] {{1, 1, 1}, {2, 1, 0}, {1, 3, 2}, {0, 2, 2}}) {
      StringJoiner rows = new StringJoiner(", ");
      List<List<String>> expected = new ArrayList<>();
      for (int row = 0; row < 40; row++) {
        int[] shape = random.ints(3, 1, 4).toArray();
        Object a = randomArray(random, shape, ranks[0]);
        Object b = randomArray(random, shape, ranks[1]);
        Object c = randomArray(random, shape, ranks[2]);
        rows.add("('%s', '%s', '%s')".formatted(a, b, c));
        Object product = combine(a, b, (x, y) -> x * y);
        Object mask = combine(b, c, (x, y) -> x >= y ? 1 : 0);
        expected.add(List.of(String.valueOf(combine(product, mask, (x, y) -> x - y))));
      }
      Object[] columns = new Object[3];
      Arrays.setAll(
          columns,
          i ->
              "from_json(concat('[', col%d, ']'), '%s')[0]"
                  .formatted(
                      i + 1, ArrayLayout.of(DataTypes.IntegerType, ranks[i] + 1).type().sql()));
      String query =
          "SELECT nd_subtract(nd_multiply(a, b), nd_ge(b, c)) FROM (SELECT %s a, %s b, %s c FROM VALUES "
              .formatted(columns);
      assertThat(Sql.rows(query + rows + ")")).isEqualTo(expected);
    }
  }

  /** An array over the last axes of {@code shape}, some of them shrunk to length 1. */
  private static Object randomArray(Random random, int[] shape, int rank) {
    return fill(
        random,
        Arrays.stream(shape, shape.length - rank, shape.length)
            .map(length -> random.nextInt(3) == 0 ? 1 : length)
            .toArray(),
        0);
  }

  private static Object fill(Random random, int[] shape, int axis) {
    if (axis == shape.length) {
      return random.nextInt(10) == 0 ? null : random.nextInt(-9, 10);
    }
    return IntStream.range(0, shape[axis]).mapToObj(i -> fill(random, shape, axis + 1)).toList();
  }

  private static Object combine(Object left, Object right, IntBinaryOperator operator) {
    int rank = Math.max(rank(left), rank(right));
    if (rank == 0) {
      return left == null || right == null ? null : operator.applyAsInt((int) left, (int) right);
    }
    List<?> xs = rank(left) == rank ? (List<?>) left : Collections.singletonList(left);
    List<?> ys = rank(right) == rank ? (List<?>) right : Collections.singletonList(right);
    return IntStream.range(0, Math.max(xs.size(), ys.size()))
        .mapToObj(i -> combine(xs.get(i % xs.size()), ys.get(i % ys.size()), operator))
        .toList();
  }

  private static int rank(Object value) {
    return value instanceof List<?> items ? 1 + rank(items.get(0)) : 0;
  }
}
