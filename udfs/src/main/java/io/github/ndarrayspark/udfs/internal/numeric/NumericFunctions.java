package io.github.ndarrayspark.udfs.internal.numeric;

import io.github.ndarrayspark.udfs.internal.call.Definition;
import io.github.ndarrayspark.udfs.internal.call.Family;
import java.util.List;

/** QuestDB's reductions and products. */
public final class NumericFunctions {
  private static final String MATRIX = "array(array(1, 2), array(3, NULL))";

  public static final Family REDUCTIONS =
      new Family(
          "Reductions",
          "Without `axis` these reduce all elements, at any rank. With it they remove that axis"
              + " alone: a constant that counts from 1, or back from -1. Any axis but the last needs a"
              + " rectangular array. NULL elements are left out.",
          List.of(
              reduction(
                  "array_sum",
                  ElementStatistic.SUM,
                  "The total. An empty array gives NULL, one of only NULL elements 0.",
                  MATRIX + ", 1",
                  "[4, 2]"),
              reduction(
                  "array_avg",
                  ElementStatistic.AVG,
                  "The mean, or NULL if there is no value.",
                  MATRIX,
                  "2.0"),
              reduction(
                  "array_count",
                  ElementStatistic.COUNT,
                  "How many elements are not NULL, for any element type. A NULL array gives 0.",
                  MATRIX + ", -1",
                  "[2, 1]"),
              reduction(
                  "nd_array_min",
                  ElementStatistic.MIN,
                  "The least element of any type that has an order, or NULL if there is none.",
                  MATRIX,
                  "1"),
              reduction(
                  "nd_array_max",
                  ElementStatistic.MAX,
                  "The greatest element of any type that has an order, or NULL if there is none.",
                  MATRIX,
                  "3"),
              reduction(
                  "array_stddev",
                  ElementStatistic.STDDEV_SAMP,
                  "The same as `array_stddev_samp`.",
                  MATRIX,
                  "1.0"),
              reduction(
                  "array_stddev_samp",
                  ElementStatistic.STDDEV_SAMP,
                  "The sample standard deviation, or NULL for fewer than two values.",
                  "array(2, 4, 6)",
                  "2.0"),
              reduction(
                  "array_stddev_pop",
                  ElementStatistic.STDDEV_POP,
                  "The population standard deviation, or NULL if there is no value.",
                  "array(2, 4)",
                  "1.0")));

  public static final Family PRODUCTS =
      new Family(
          "Running totals and products",
          "Integers and decimals stay exact, except in `l2price`, which gives DOUBLE.",
          List.of(
              new Definition(
                  "array_cum_sum(a)",
                  "Running totals in row-major order, as a vector. A NULL element adds nothing.",
                  "array_cum_sum(" + MATRIX + ")",
                  "[1, 3, 6, 6]",
                  CumulativeSum::of),
              new Definition(
                  "dot_product(a, b)",
                  "The sum of pairwise products of two arrays of one shape, or of an array and a"
                      + " scalar. Pairs with a NULL are left out; NULL if no pair remains.",
                  "dot_product(array(1, 2, NULL), array(3, 4, 5))",
                  "11",
                  DotProduct::of),
              new Definition(
                  "matmul(a, b)",
                  "The matrix product, always of rank 2. A vector is a row on the left and a column on"
                      + " the right. A NULL element makes every cell that it feeds NULL.",
                  "matmul(array(array(1, 2), array(3, 4)), array(10, 1))",
                  "[[12], [34]]",
                  MatrixProduct::of),
              new Definition(
                  "l2price(target, sizes, prices [, ...])",
                  "The average price of taking `target` units from an order book's levels in turn."
                      + " The levels are two vectors, or scalars: `size1, price1, size2, price2` and"
                      + " so on. NULL if the book is too thin, or a level that is reached has a NULL.",
                  "l2price(20, array(10, 30), array(100, 102))",
                  "101.0",
                  BookPrice::of)));

  public static final Family CELL_BY_CELL =
      new Family(
          "Cell by cell",
          "With several arguments these combine them; with one they are aggregates over a group's"
              + " rows, combined partially before the shuffle. Ranks must match, and each axis of the"
              + " result is as long as the longest input's. NULL arrays, NULL elements and missing"
              + " cells are left out. Spark's `sum`, `avg`, `stddev`, `variance` and their `_pop` and"
              + " `try_` forms take an array in the same way, over a group or a window.",
          List.of(
              cellByCell("sum", ElementStatistic.SUM, "total", "[4, 5]"),
              cellByCell("avg", ElementStatistic.AVG, "mean", "[2.0, 5.0]"),
              cellByCell("min", ElementStatistic.MIN, "least value", "[1, 5]"),
              cellByCell("max", ElementStatistic.MAX, "greatest value", "[3, 5]")));

  private NumericFunctions() {}

  private static Definition reduction(
      String name,
      ElementStatistic statistic,
      String description,
      String arguments,
      String result) {
    return new Definition(
        name + "(a [, axis])",
        description,
        name + "(" + arguments + ")",
        result,
        call -> ArrayReduce.of(call, statistic));
  }

  private static Definition cellByCell(
      String suffix, ElementStatistic statistic, String noun, String result) {
    String name = "array_elem_" + suffix;
    return new Definition(
        name + "(a [, ...])",
        "The "
            + noun
            + " of each cell over the arguments, or with one argument over the rows of a"
            + " group. A cell with no value is NULL.",
        name + "(a) FROM VALUES (array(1, 5)), (array(3)) AS t(a)",
        result,
        call -> CellByCell.of(call, statistic, Arithmetic.ofSession()));
  }
}
