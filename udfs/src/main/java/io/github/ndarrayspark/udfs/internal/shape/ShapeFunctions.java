package io.github.ndarrayspark.udfs.internal.shape;

import io.github.ndarrayspark.udfs.internal.call.Definition;
import io.github.ndarrayspark.udfs.internal.call.Family;
import java.util.List;

/** QuestDB's functions that only move or compare elements, and {@code reshape}. */
public final class ShapeFunctions {
  private static final String MATRIX = "array(array(1, 2, 3), array(4, 5, 6))";

  public static final Family FAMILY =
      new Family(
          "Shape, order and search",
          "These take any element type. Axes and positions count from 1 in every dialect.",
          List.of(
              new Definition(
                  "array_shape(a)",
                  "The length of every axis of a rectangular array. Axes below an empty one give 0.",
                  "array_shape(" + MATRIX + ")",
                  "[2, 3]",
                  Reshaping::shape),
              new Definition(
                  "dim_length(a, axis)",
                  "The length of one axis. The array must be rectangular down to it.",
                  "dim_length(" + MATRIX + ", 2)",
                  "3",
                  Reshaping::length),
              new Definition(
                  "reshape(a, length, ...)",
                  "The elements of a rectangular array, in row-major order, under a new shape. One"
                      + " length may be -1 to have it worked out.",
                  "reshape(array(1, 2, 3, 4, 5, 6), -1, 2)",
                  "[[1, 2], [3, 4], [5, 6]]",
                  Reshaping::reshape),
              new Definition(
                  "nd_flatten(a)",
                  "All elements as one vector, in row-major order, whatever the rank. NULL sub-arrays"
                      + " are skipped.",
                  "nd_flatten(array(" + MATRIX + "))",
                  "[1, 2, 3, 4, 5, 6]",
                  Reshaping::flatten),
              new Definition(
                  "transpose(a)",
                  "A rectangular array with the order of its axes reversed.",
                  "transpose(" + MATRIX + ")",
                  "[[1, 4], [2, 5], [3, 6]]",
                  Transpose::of),
              new Definition(
                  "array_build(k, size, filler, ...)",
                  "`k` rows of length `size`, one from each filler: a vector if the constant `k` is 1,"
                      + " otherwise a matrix. A scalar filler is repeated; a vector is cut or padded"
                      + " with NULL. A vector as `size` lends its length.",
                  "array_build(2, 3, 0, array(7, 8))",
                  "[[0, 0, 0], [7, 8, null]]",
                  Build::of),
              new Definition(
                  "shift(a, n [, fill])",
                  "Moves elements `n` places along the last axis, to the right if `n` is positive."
                      + " Vacated cells get `fill`, by default NULL.",
                  "shift(" + MATRIX + ", 1, 0)",
                  "[[0, 1, 2], [0, 4, 5]]",
                  Rearranging::shift),
              new Definition(
                  "array_reverse(a)",
                  "Reverses each run along the last axis.",
                  "array_reverse(" + MATRIX + ")",
                  "[[3, 2, 1], [6, 5, 4]]",
                  Rearranging::reverse),
              new Definition(
                  "nd_array_sort(a [, descending [, nulls_first]])",
                  "Sorts each run along the last axis. The flags are constants. By default NULL goes"
                      + " last when ascending and first when descending.",
                  "nd_array_sort(array(1, NULL, 3), true, false)",
                  "[3, 1, null]",
                  Rearranging::sort),
              new Definition(
                  "nd_array_position(v, x)",
                  "Where `x` first occurs in a vector, or NULL. A NULL `x` finds a NULL element, and"
                      + " floats match within 1e-10.",
                  "nd_array_position(array(5, NULL, 7), NULL)",
                  "2",
                  Searching::position),
              new Definition(
                  "insertion_point(v, x [, ahead])",
                  "Where `x` belongs in a vector that is sorted either way and has no NULL: after equal"
                      + " values, or before them if `ahead` is true.",
                  "insertion_point(array(9, 7, 7, 2), 7)",
                  "4",
                  Searching::insertionPoint)));

  private ShapeFunctions() {}
}
