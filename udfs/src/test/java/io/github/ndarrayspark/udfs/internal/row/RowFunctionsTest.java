package io.github.ndarrayspark.udfs.internal.row;

import static io.github.ndarrayspark.udfs.Sql.check;
import static io.github.ndarrayspark.udfs.Sql.refuses;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ndarrayspark.udfs.Sql;
import io.github.ndarrayspark.udfs.internal.base.ErrorClass;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RowFunctionsTest {
  private static final String ROWS =
      """
      FROM (SELECT array(3, NULL, 1, 3) v, CAST(NULL AS ARRAY<INT>) none, CAST(array() AS ARRAY<INT>) e,
          array(1.50, 0.25) d, array('b', 'a', 'b', 'c') tags, 2 k, 0.5D h)""";

  @Test
  void severalColumnsFormOneRow() {
    check(
        ROWS,
        """
        rowSum(k, h, NULL) => 2.5
        rowSum(v, k, none) => 9
        rowSum(true, true, false) => 2
        rowMax(k, h) => 2.0
        rowMin(d, k) => 0.25
        rowMax(DATE'2020-01-02', DATE'2020-01-01') => 2020-01-02
        rowImax(NULL, k, v) => 2
        rowImaxLast(NULL, k, v) => 5
        rowCount(k, 'x', NULL) => 2
        rowSize(k, 'x', NULL, v) => 7
        rowAnd(k, h) => true
        rowXor(1, 0, 5, 7) => true
        rowStd(1, k, 3) => 1.0
        """);
  }

  @Test
  void hundredsOfColumnsStillCompile() {
    String columns =
        IntStream.range(0, 300).mapToObj(i -> "id + " + i).collect(Collectors.joining(", "));
    assertThat(Sql.value("rowSum(" + columns + ") FROM range(1)")).isEqualTo("44850");
  }

  @Test
  void rowsWithoutValues() {
    check(
        ROWS,
        """
        rowSum(none) => null
        rowSum(e) => null
        rowMin(array(NULL)) => null
        rowCount(none) => 0
        rowImin(e) => -1
        rowOr(array(NULL)) => null
        rowWavg(v, none) => null
        rowWavg(array(1, 2), array(1, -1)) => null
        rowDot(v, array(1, 2)) => null
        rowCumsum(none) => null
        rowCumsum(e) => []
        rowRank(e) => []
        rowAt(v, array(false, NULL, false, false)) => []
        rowAt(v, NULL) => null
        rowAt(none, array(0, NULL)) => [null, null]
        nullFill(v, none) => [3, null, 1, 3]
        fixedLengthArrayVector(k, none) => null
        """);
  }

  @Test
  void otherTypesThanDoubleWork() {
    check(
        ROWS,
        """
        rowSum(d) => 1.75
        rowCummin(d) => [1.50, 0.25]
        rowRank(d) => [1, 0]
        rowRank(tags) => [1, 0, 1, 3]
        rowPrev(tags) => [null, b, a, b]
        rowMove(v, -9223372036854775808) => [null, null, null, null]
        rowAt(array(v, e), 0) => [3, null, 1, 3]
        rowAlign(d, array(1.5), 'ALLBID').right => [0, -1]
        nullFill(array(v, none), 0) => [[3, 0, 1, 3], null]
        nullFill(CAST(NULL AS INT), k) => 2
        fixedLengthArrayVector(k, d) => [2.00, 1.50, 0.25]
        rowSum(array(2147483647, 1)) => 2147483648
        """);
  }

  @Test
  void ranksTakeEveryOption() {
    check(
        ROWS,
        """
        rowRank(v, tiesMethod=>'average') => [1.5, null, 0.0, 1.5]
        rowRank(v, false, tiesMethod=>'first', ignoreNA=>false) => [0, 3, 2, 1]
        rowRank(v, groupNum=>9) => [1, null, 0, 1]
        rowRank(array(4, 3, 2, 1), groupNum=>2, percent=>true) => [1.0, 1.0, 0.5, 0.5]
        rowRank(array(1.000001D, 1.000002D, 1.00001D), precision=>6) => [0, 0, 2]
        rowRank(array(1.01, 1.02, 1.04), precision=>2) => [0, 0, 2]
        rowDenseRank(v, percent=>true) => [1.0, null, 0.5, 1.0]
        """);
  }

  @Test
  void paddingIsAbsentLevels() {
    check(
        """
        FROM (SELECT rowAlign(array(5, 6, 0, 0), array(4, 6, 7, NULL), 'ask') a,
            rowAlign(array(5, 6, 0, 0), array(4, 6, 7, NULL), if(rand(1) < 2, 'allAsk', '')) b,
            rowAlign(array(0, NULL), array(9, NULL, 8, 0), 'bid') c)""",
        """
        a.left => [-1, 0, 1]
        a.right => [0, -1, 1]
        b.left => [-1, 0, 1, -1]
        b.right => [0, -1, 1, 2]
        c.left => [-1, -1]
        c.right => [0, 2]
        """);
  }

  @Test
  void functionsAreGivenByNameOrAsLambdas() {
    check(
        ROWS.replace("2 k", "2 k, 7 sum"),
        """
        byRow(cumsum, v) => [3, 3, 4, 7]
        byRow(sum, v) => 7
        byRow('last', v) => 3
        byRow(reverse, v) => [3, 1, null, 3]
        byRow(wavg, v, v) => 2.7142857142857144
        byRow(x -> rowMax(x) * k, v) => 6
        each((x, y) -> concat(x, y), v, array(k)) => [3, null, 1, 3, 2]
        loop(x -> transform(x, x -> x + 1), v) => [4, null, 2, 4]
        loop(x -> loop(y -> rowSum(x, y), array(k)), v) => 9
        transform(array(v, e), r -> byRow(size, r)) => [4, 0]
        transform(array(v, e), r -> each(x -> size(x) + size(r), r)) => [8, 0]
        each(s -> s.a, named_struct('a', k)) => 2
        rowGroupby(sum, v, tags).keys => [a, b, c]
        rowGroupby(sum, v, tags).values => [null, 4, 3]
        rowGroupby(x -> rowSize(x) * k, v, tags, 'dict')['b'] => 4
        rowGroupby(wsum, struct(v, v), tags, 'table', false).value => [9.0, 10.0, null]
        rowGroupby(x -> concat_ws('', x), tags, v).values => [a, b, bc]
        rowGroupby(sum, none, tags) => null
        """);
  }

  @Test
  void filtersAndSortsByTags() {
    check(
        """
        FROM (SELECT rowFilterAndSort(struct(px, t), struct(venue, kind),
            struct(array('x', 'y'), array('q', 'p')), qty) r
          FROM (SELECT array(9, 9, 9, 9, 8, 8) px, array(1, 1, 1, 2, 2, 2) t,
            array('y', 'x', 'x', 'x', 'z', 'x') venue, array('p', 'p', 'q', 'q', 'p', 'p') kind,
            array(0, 1, 2, 3, 4, 5) qty))""",
        """
        r.qty => [2, 1, 0, 3, 5]
        r.venue => [x, x, y, x, x]
        r.px => [9, 9, 9, 9, 8]
        """);
  }

  @Test
  void aggregatesKeepNullsAndSortAcrossPartitions() {
    check(
        "FROM (SELECT id, nullif(id, 2) v FROM range(0, 4, 1, 3))",
        """
        toArray(v, -id) => [3, null, 1, 0]
        toArray(concat('s', v), id % 2, id) => [s0, null, s1, s3]
        toArray(array(v), id) => [[0], [1], [null], [3]]
        toArray(v, id) FILTER (WHERE id > 9) => []
        rowMergeAndSort(array(v, 2), true) => [null, 0, 1, 2, 2, 2, 2, 3]
        rowMergeAndSort(struct(array(id % 2) a, array(id) b), array(true, false), array(v)).col3 => [null, 0, 3, 1]
        """);
    assertThat(Sql.rows("SELECT toArray(nullif(id, 1)) OVER (ORDER BY id) FROM range(3)"))
        .containsExactly(List.of("[0]"), List.of("[0, null]"), List.of("[0, null, 2]"));
  }

  @Test
  void integerTotalsOverflowAsAnsiModeSays() {
    assertThatThrownBy(() -> Sql.value("rowSum(9223372036854775807, 1)"))
        .hasStackTraceContaining("ARITHMETIC_OVERFLOW");
    assertThatThrownBy(() -> Sql.value("rowProd(9223372036854775807, 2)"))
        .hasStackTraceContaining("ARITHMETIC_OVERFLOW");
    Sql.withoutAnsi(() -> check("rowSum(9223372036854775807, 1) => -9223372036854775808"));
  }

  @Test
  void refusesBadInput() {
    refuses("rowWavg(array(1, 2), array(1))", ErrorClass.SHAPE_MISMATCH, "rowWavg", "[2] and [1]");
    refuses("rowAt(array(1, 2), array(true))", ErrorClass.SHAPE_MISMATCH, "[2] and [1]");
    refuses("nullFill(array(1), array(1, 2))", ErrorClass.SHAPE_MISMATCH, "[1] and [2]");
    refuses("byRow(v -> array(1), array(1, 2))", ErrorClass.SHAPE_MISMATCH, "each or loop");
    refuses("byRow((a, b) -> a, array(1))", ErrorClass.WRONG_ARGUMENT_COUNT, "2 parameter");
    refuses("each(v -> v + v, rand())", ErrorClass.INVALID_ARGUMENT, "deterministic");
    refuses("rowSum(array(array(1)))", ErrorClass.RANK_MISMATCH, "rank 2");
    refuses("rowSum(array('1'))", ErrorClass.TYPE_MISMATCH, "numeric");
    refuses("rowAlign(array(1), array(1), 'mid')", ErrorClass.INVALID_ARGUMENT, "allBid");
    refuses("rowRank(array(1), groupNum => 0)", ErrorClass.INVALID_ARGUMENT, "groupNum");
    refuses("rowRank(array(1), ties => 'max')", ErrorClass.INVALID_ARGUMENT, "tiesMethod");
    refuses("arrayVector(array(2, 2), array(1, 2))", ErrorClass.INVALID_ARGUMENT, "2 follows 2");
    assertThatThrownBy(() -> Sql.value("byRow(nosuch, array(1))")).hasMessageContaining("nosuch");
  }
}
