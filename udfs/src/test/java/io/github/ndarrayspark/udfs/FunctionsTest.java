package io.github.ndarrayspark.udfs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.base.ErrorClass;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The rules of the scalar functions at their edges, and for every element type. */
class FunctionsTest {
  private static final String ROW =
      """
      FROM (SELECT array(array(1, 2, 3), array(4, NULL, 6)) m, array(1, NULL, 3) v,
        reshape(sequence(1, 12), 2, 3, 2) cube, array(array(1, 2), NULL, array(3), array()) ragged,
        CAST(array() AS ARRAY<DOUBLE>) empty, CAST(NULL AS ARRAY<DOUBLE>) none,
        CAST(array(NULL, NULL) AS ARRAY<DOUBLE>) nulls, array('b', NULL, 'a') s)""";

  @Test
  void constantArgumentsMayReadTheClock() {
    Sql.check(
        """
        array_sum(array(array(1, 2), array(3, 4)), 1 + 0 * year(current_date())) => [4, 6]
        array_sum(array(array(1, 2), array(3, 4)), 1 + int(now() > DATE'2000-01-01')) => [3, 7]
        """);
  }

  @Test
  void reductionsLeaveNullOut() {
    Sql.check(
        ROW,
        """
        array_sum(m) => 16
        array_sum(nulls) => 0.0
        array_sum(empty) => null
        array_sum(none) => null
        array_sum(NULL) => null
        array_sum(ragged) => 6
        array_sum(array(true, false, true)) => 2
        array_sum(array(1D, double('NaN'))) => NaN
        array_avg(nulls) => null
        array_count(none) => 0
        array_count(s) => 2
        nd_array_min(s) => a
        nd_array_max(array(DATE'2024-01-02', DATE'2023-01-01')) => 2024-01-02
        nd_array_max(array(1D, double('NaN'))) => NaN
        nd_array_min(nulls) => null
        array_stddev(array(1)) => null
        array_stddev_pop(array(1)) => 0.0
        array_stddev(array(array(1000000001D), array(1000000002D, 1000000003D))) => 1.0
        array_sum(cube, 1) => [[8, 10], [12, 14], [16, 18]]
        array_sum(cube, 2) => [[9, 12], [27, 30]]
        array_sum(cube, -1) => [[3, 7, 11], [15, 19, 23]]
        array_sum(v, 1) => 4
        array_sum(ragged, 2) => [3, null, 3, null]
        array_count(ragged, 2) => [2, 0, 1, 0]
        array_avg(m, 1) => [2.5, 2.0, 4.5]
        nd_array_max(m, 1) => [4, 2, 6]
        array_stddev_pop(m, 1) => [1.5, 0.0, 1.5]
        array_cum_sum(array(NULL, 2, NULL)) => [0, 2, 2]
        array_cum_sum(empty) => []
        array_cum_sum(nulls) => [0.0, 0.0]
        """);
  }

  @Test
  void productsFollowQuestDbsDocumentation() {
    Sql.check(
        ROW,
        """
        dot_product(nulls, nulls) => null
        dot_product(none, v) => null
        dot_product(2, m) => 32
        dot_product(m, 0.5) => 8.0
        dot_product(transpose(m), transpose(m)) => 66
        dot_product(nd_select(m, struct(NULL, NULL), 2), array(1, 10)) => 63
        matmul(m, transpose(m)) => [[14, null], [null, null]]
        matmul(CAST(m AS ARRAY<ARRAY<DOUBLE>>), transpose(m)) => [[14.0, null], [null, null]]
        matmul(array(1, 2), array(3, 4)) => [[11]]
        matmul(array(1D, 2D, 3D, 4D, 5D), reshape(sequence(1, 10), 5, 2)) => [[95.0, 110.0]]
        matmul(empty, empty) => [[0.0]]
        matmul(nd_select(m, struct(0, 0)), m) => []
        l2price(0, array(1, 2), array(5, 6)) => 5.0
        l2price(1, v, array(5, 6, 7)) => 5.0
        l2price(2, v, array(5, 6, 7)) => null
        l2price(1, empty, empty) => null
        l2price(4, 1, 10, 3, 20, NULL, NULL) => 17.5
        round(l2price(0.8, array(0.1, 0.7), array(8, 16)), 9) => 15.0
        l2price(5, 1, 10, 3, 20) => null
        array_elem_sum(m, array(array(1), array(1), array(1)), NULL) => [[2, 2, 3], [5, null, 6], [1, null, null]]
        array_elem_avg(v, array(2.0D), none) => [1.5, null, 3.0]
        array_elem_max(empty, none) => null
        """);
  }

  @Test
  void everyNumericTypeKeepsItsExactness() {
    StringBuilder cases = new StringBuilder();
    for (String type :
        List.of("TINYINT", "SMALLINT", "INT", "BIGINT", "FLOAT", "DOUBLE", "DECIMAL(4,1)")) {
      boolean decimal = type.startsWith("DECIMAL");
      String point = type.endsWith("INT") ? "" : ".0";
      cases.append(
          """
          array_sum(A) => 220#
          array_avg(A) => 110.0%s
          nd_array_min(A) => 100#
          array_stddev_pop(A) => 10.0
          array_cum_sum(A) => [120#, 120#, 220#]
          dot_product(A, A) => 24400#%s
          matmul(nd_select(A, array(0, 2)), array(1, 1)) => [[220#]]
          array_elem_sum(A, A) => [240#, null, 200#]
          nd_array_sort(A) => [100#, 120#, null]
          transpose(array(A)) => [[120#], [null], [100#]]
          nd_array_position(A, 100) => 3
          """
              .formatted(decimal ? "0000" : "", decimal ? "0" : "")
              .replace("#", point)
              .replace("A", "CAST(array(120, NULL, 100) AS ARRAY<" + type + ">)"));
    }
    Sql.check(cases.toString());
    Sql.check(
        """
        array_sum(array(9007199254740993L, 2L)) => 9007199254740995
        array_sum(array(1234567890123456789012345678901234567.1, 0.1)) => 1234567890123456789012345678901234567.2
        array_avg(array(99999999999999999999999999999999999999BD, 99999999999999999999999999999999999997BD)) => 99999999999999999999999999999999999998
        array_sum(CAST(array(NULL) AS ARRAY<DECIMAL(5, 2)>)) => 0.00
        """);
  }

  @Test
  void fusedReductionsAgreeWithPlainOnes() {
    List<String> fused = new ArrayList<>();
    for (String function :
        List.of(
            "array_sum",
            "array_avg",
            "array_count",
            "nd_array_min",
            "nd_array_max",
            "array_stddev_pop")) {
      for (String array :
          List.of("v", "nulls", "empty", "none", "array(array(1.5F, NULL), array(NULL, 2.5F))")) {
        fused.add(function + "(nd_multiply(" + array + ", 2))");
      }
    }
    fused.add("dot_product(nd_multiply(m, 2D), m)");
    fused.add("dot_product(nd_multiply(nulls, 2), 3)");
    String query = "SELECT " + String.join(", ", fused) + " " + ROW;

    assertThat(Sql.rows(query))
        .isEqualTo(Sql.rows(query.replaceAll("nd_multiply\\(.*?, 2D?\\)", "array_slice($0, 0)")));
  }

  @Test
  void overflowFollowsAnsiMode() {
    String longs = "array(9223372036854775807L, 1L)";
    String decimals = "array(99999999999999999999999999999999999999BD, 1BD)";
    for (String call :
        List.of(
            "array_sum(" + longs + ")",
            "array_sum(" + decimals + ")",
            "array_cum_sum(" + longs + ")",
            "dot_product(" + longs + ", 2)",
            "array_elem_sum(" + longs + ", array(1))")) {
      Sql.refuses(call, ErrorClass.ARITHMETIC_OVERFLOW, "spark.sql.ansi.enabled");
    }
    Sql.withoutAnsi(
        () ->
            Sql.check(
                """
                array_sum(%s) => -9223372036854775808
                array_sum(%s) => null
                nd_select(array(array(1)), 0, 5) => null
                """
                    .formatted(longs, decimals)));
  }

  @Test
  void questDbCountsNanAndInfinityAsNull() {
    Sql.inDialect(
        Dialect.QUESTDB,
        () ->
            Sql.check(
                "FROM (SELECT array(double('NaN'), 2D, double('-Infinity')) v, CAST(NULL AS ARRAY<DOUBLE>) none)",
                """
                array_sum(v) => 2.0
                array_count(v) => 1
                array_count(nd_divide(v, 0)) => 0
                nd_array_min(v) => 2.0
                array_cum_sum(v) => [0.0, 2.0, 2.0]
                array_sum(array(1e308, 1e308)) => null
                dot_product(v, v) => 4.0
                matmul(v, v) => [[null]]
                array_elem_avg(v, array(1, 1)) => [1.0, 1.5, null]
                nd_array_sort(v) => [2.0, null, null]
                nd_array_position(v, NULL) => 1
                transpose(array(v)) => [[null], [2.0], [null]]
                nd_flatten(transpose(array(v))) => [null, 2.0, null]
                nd_array(1, double('NaN')) => [1.0, null]
                nd_array('a') => [a]
                array_build(1, 2, 0) => [0.0, 0.0]
                nd_equal(v, array(NULL, 2.00000000001D, NULL)) => true
                nd_equal(v, array(NULL, 2.000000001D, NULL)) => false
                nd_equal(none, none) => true
                nd_equal(none, v) => false
                """));
  }

  @Test
  void shapesChangeWithoutTouchingElements() {
    Sql.check(
        ROW,
        """
        array_shape(cube) => [2, 3, 2]
        array_shape(nd_select(m, struct(0, 2), struct(0, 0))) => [2, 0]
        dim_length(ragged, 1) => 4
        dim_length(none, 1) => null
        dim_length(m, v[0] + 1) => 3
        transpose(cube) => [[[1, 7], [3, 9], [5, 11]], [[2, 8], [4, 10], [6, 12]]]
        transpose(transpose(reshape(sequence(1, 24), 2, 3, 2, 2))) = reshape(sequence(1, 24), 2, 3, 2, 2) => true
        transpose(array(empty, empty)) => []
        reshape(m, 3, -1) => [[1, 2], [3, 4], [null, 6]]
        reshape(empty, 2, 0) => [[], []]
        nd_flatten(ragged) => [1, 2, 3]
        nd_flatten(none) => null
        array_reverse(ragged) => [[2, 1], null, [3], []]
        shift(v, NULL) => null
        shift(v, -9223372036854775808L, 0) => [0, 0, 0]
        shift(v, 1, 0.5) => [0.5, 1.0, null]
        shift(s, -1, 'z') => [null, a, z]
        nd_array_sort(s, true) => [null, b, a]
        nd_array_sort(array(double('NaN'), NULL, 1D), false, true) => [null, 1.0, NaN]
        nd_array_position(array(1), NULL) => null
        nd_array_position(array(1.00000000001D), 1) => 1
        insertion_point(empty, 1) => 1
        insertion_point(array(1, 2), NULL) => null
        insertion_point(array('a', 'c'), 'b') => 2
        insertion_point(array(4, 4), 5) => 3
        array_build(2, s, 1, none) => [[1.0, 1.0, 1.0], [null, null, null]]
        array_build(2, 0, 1, 2) => [[], []]
        array_build(1, none, 1) => null
        nd_select(m, array(array(true, NULL, true), array(false, true, false))) => [1, 3, null]
        nd_stack(none, empty) => null
        nd_array() => []
        nd_equal(v, array(1.0, NULL, 3.0)) => true
        nd_equal(none, m) => null
        """);
  }

  @Test
  void anyElementTypeCanBeMoved() {
    Sql.check(
        """
        transpose(array(array(named_struct('x', 1), named_struct('x', 2))))[1][0].x => 2
        nd_select(array(map('k', 1), map('k', 2)), struct(1, NULL))[0]['k'] => 2
        hex(array_reverse(array(X'01', X'02'))[0]) => 02
        hex(array_slice(array(X'01', X'02'), 1)[0]) => 02
        nd_flatten(array(array(true), array(NULL, false))) => [true, null, false]
        string(nd_select(array(make_interval(0, 1), make_interval(0, 2)), struct(1, 2))) => [2 months]
        string(reshape(array(TIMESTAMP_NTZ'2024-01-01 10:00:00'), 1, 1)) => [[2024-01-01 10:00:00]]
        array_slice(array(NULL), 0, 2) => [null, null]
        """);
  }

  @Test
  void sparksOwnFunctionsReadViews() {
    Sql.check(
        "FROM (SELECT array(array(3, 1, 2), array(6, 5, NULL)) m)",
        """
        sort_array(nd_select(m, 0, struct(0, 2))) => [1, 3]
        flatten(transpose(m)) => [3, 6, 1, 5, 2, null]
        reverse(transpose(m)) => [[2, null], [1, 5], [3, 6]]
        concat(array_slice(m[0], 2, 4), m[1]) => [2, null, 6, 5, null]
        hash(transpose(transpose(m))) = hash(m) => true
        to_json(transpose(m)) => [[3,6],[1,5],[2,null]]
        transform(m, row -> nd_select(row, struct(1, NULL))) => [[1, 2], [5, null]]
        transform(m, row -> array_reverse(row)) => [[2, 1, 3], [null, 5, 6]]
        array_distinct(array(nd_select(m, 0, struct(0, 1)), array(3))) => [[3]]
        map_from_arrays(nd_select(m, 0, struct(0, 2)), array('a', 'b'))[1] => b
        """);
  }

  @Test
  void druidTreatsNullAsAValue() {
    Sql.check(
        ROW,
        """
        array_length(none) => null
        array_length(m) => 2
        array_offset(v, -1) => null
        array_ordinal(v, 0) => null
        array_ordinal(m, 2) => [4, null, 6]
        array_offset_of(v, NULL) => 1
        array_offset_of(v, 2.5) => null
        nd_array_contains(v, 2) => false
        nd_array_contains(v, NULL) => true
        nd_array_contains(v, empty) => true
        nd_array_contains(none, 1) => null
        nd_array_contains(m, array(1, 2, 3)) => true
        nd_array_contains(sequence(30, 1), sequence(5, 25)) => true
        nd_array_contains(sequence(30, 1), sequence(15, 31)) => false
        array_overlap(v, nulls) => true
        array_overlap(v, empty) => false
        array_overlap(v, none) => null
        array_overlap(v, NULL) => null
        array_overlap(s, 'a') => true
        array_concat(array(named_struct('a', 1)), array(named_struct('a', 'x')))[1].a => null
        scalar_in_array(NULL, v) => true
        scalar_in_array(NULL, array(1)) => null
        scalar_in_array(1, none) => null
        nd_array_append(v, 2.5) => [1, null, 3, 2]
        nd_array_append(v, 'x') => [1, null, 3, null]
        nd_array_append(array(), 'x') => [x]
        nd_array_append(none, 1) => null
        nd_array_prepend(NULL, s) => [null, b, null, a]
        array_concat(v, array('4', 'x')) => [1, null, 3, 4, null]
        array_concat(v, none) => null
        array_slice(v, 1) => [null, 3]
        array_slice(v, 3, 3) => []
        array_slice(v, 4, 5) => null
        array_slice(v, -1, 2) => null
        array_slice(v, 2, 1) => null
        array_to_string(s, NULL) => bnulla
        array_to_string(array(NULL), ',') IS NULL => true
        array_to_string(empty, ',') = '' => true
        string_to_array(',a,,b,,', ',') => [, a, , b]
        string_to_array(NULL, ',') => null
        mv_length(NULL) => null
        mv_contains('a', 'a') => true
        mv_contains(s, array('a', 'b')) => true
        mv_offset_of(array('x', '1'), 1) => 1
        mv_filter_only(s, array('a', NULL)) => [null, a]
        mv_filter_none('a', 'a') => []
        mv_filter_prefix(s, '') => [b, a]
        mv_slice('a', 0, 2) => [a, null]
        """);
  }

  @Test
  void searchesRespectCollations() {
    assumeFalse(Sql.spark().version().startsWith("3."), "Collations came with Spark 4");
    Sql.check(
        "FROM (SELECT array('b' COLLATE UTF8_LCASE, 'C') s)",
        """
        nd_array_contains(s, 'c') => true
        mv_overlap(s, array('B')) => true
        nd_array_max(s) => C
        shift(s, 1, 'a') => [a, b]
        """);
  }

  @Test
  void severalArraysUnnestTogether() {
    assertThat(Sql.rows("SELECT nd_unnest(array(1, 2), array('a'), NULL, array(array(1.5)))"))
        .containsExactly(List.of("1", "a", "null", "[1.5]"), List.of("2", "null", "null", "null"));
  }
}
