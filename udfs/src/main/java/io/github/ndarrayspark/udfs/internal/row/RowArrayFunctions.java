package io.github.ndarrayspark.udfs.internal.row;

import io.github.ndarrayspark.udfs.internal.call.Definition;
import io.github.ndarrayspark.udfs.internal.call.Family;
import io.github.ndarrayspark.udfs.internal.fold.Extremes;
import io.github.ndarrayspark.udfs.internal.fold.PairFolds;
import java.util.List;

/** The definitions of DolphinDB's functions that give arrays or apply a function. */
public final class RowArrayFunctions {
  public static final Family ROWS =
      new Family(
          "Row functions: one row to an array",
          "Positions and ranks count from 0 in every dialect. Options are"
              + " constants, given in order or as `name => value`; NULL stands for the"
              + " default.",
          List.of(
              new Definition(
                  "rowCumsum(x)",
                  "The running sum. A NULL element repeats the value so far.",
                  "rowCumsum(array(1, NULL, 3, 2))",
                  "[1, 1, 4, 6]",
                  Reductions.running(Reductions::sum)),
              new Definition(
                  "rowCumprod(x)",
                  "The running product.",
                  "rowCumprod(array(1, NULL, 3, 2))",
                  "[1, 1, 3, 6]",
                  Reductions.running(Reductions::product)),
              new Definition(
                  "rowCummax(x)",
                  "The running maximum.",
                  "rowCummax(array(1, NULL, 3, 2))",
                  "[1, 1, 3, 3]",
                  Reductions.running(a -> Reductions.extreme(a, Extremes.Max.class))),
              new Definition(
                  "rowCummin(x)",
                  "The running minimum.",
                  "rowCummin(array(NULL, 3, 1, 2))",
                  "[null, 3, 1, 1]",
                  Reductions.running(a -> Reductions.extreme(a, Extremes.Min.class))),
              new Definition(
                  "rowCumwsum(x, y)",
                  "The running sum of products.",
                  "rowCumwsum(array(1, 2, 3), array(2, 4, 6))",
                  "[2.0, 10.0, 28.0]",
                  Reductions.running(a -> Reductions.ofPairs(a, PairFolds.Dot.class))),
              new Definition(
                  "rowMove(x, steps)",
                  "Shifts the elements right, or left for negative `steps`, filling with NULL.",
                  "rowMove(array(1, 2, 3), -2)",
                  "[3, null, null]",
                  a -> RowMove.build(a, 0)),
              new Definition(
                  "rowPrev(x)",
                  "The element before each, within the row.",
                  "rowPrev(array(1, 2, 3))",
                  "[null, 1, 2]",
                  a -> RowMove.build(a, 1)),
              new Definition(
                  "rowNext(x)",
                  "The element after each, within the row.",
                  "rowNext(array(1, 2, 3))",
                  "[2, 3, null]",
                  a -> RowMove.build(a, -1)),
              new Definition(
                  "rowRank(x [, ascending, groupNum, ignoreNA, tiesMethod, percent, precision])",
                  "Ranks from 0. `groupNum` gives bucket numbers instead. NULL ranks as"
                      + " NULL, or lowest if `ignoreNA` is false. `tiesMethod` is 'min' (the"
                      + " default), 'max', 'average' or 'first'. `percent` divides rank + 1 by the"
                      + " number of ranked elements or buckets. With `precision` p, neighbours at"
                      + " most 10^-p apart tie.",
                  "rowRank(array(9, NULL, 2, 2), true, NULL, true, 'max')",
                  "[2, null, 1, 1]",
                  RowRank::rank),
              new Definition(
                  "rowDenseRank(x [, ascending, ignoreNA, percent])",
                  "Ranks from 0 without gaps after ties.",
                  "rowDenseRank(array(9, NULL, 2, 2))",
                  "[1, null, 0, 0]",
                  RowRank::denseRank),
              new Definition(
                  "rowAt(x [, at])",
                  "The element at a position, or NULL; the elements at an array of"
                      + " positions; or those where a mask is true. Given only a mask, the"
                      + " positions where it is true.",
                  "rowAt(array(10, 20, 30), array(2, -1, 0))",
                  "[30, null, 10]",
                  RowAt::build),
              new Definition(
                  "rowAlign(left, right, how)",
                  "Matches two price ladders: a struct of the arrays `left` and `right`,"
                      + " which give each merged price's position in that ladder, or -1. `how` is"
                      + " 'bid' (descending) or 'ask' (ascending), which stop at the depth both"
                      + " ladders reach, or 'allBid' or 'allAsk'. NULLs and trailing zeros are"
                      + " absent levels. If one ladder has no levels, all of the other's are"
                      + " listed.",
                  "rowAlign(array(9, 7, 0), array(9, 8, 7), 'bid').left",
                  "[0, -1, 1]",
                  RowAlign::build),
              new Definition(
                  "rowGroupby(f, x, keys [, mode, ascending])",
                  "Applies `f`, as for `byRow`, to the elements of `x` that share a key."
                      + " `x` may be a struct of arrays. `mode` 'tuple' (the default) gives a"
                      + " struct of the arrays `keys` and `values`, 'dict' a map, 'table' an array"
                      + " of `key` and `value`; all are sorted by key.",
                  "rowGroupby('sum', array(1, 2, 4), array('b', 'a', 'b')).values",
                  "[2, 5]",
                  RowGroups::groupBy),
              new Definition(
                  "rowFilterAndSort(keys, tags, order [, x, ...])",
                  "Keeps the positions whose tag is listed in `order`, and sorts those with"
                      + " equal `keys`, which are in order already, as listed. The first three"
                      + " arguments may be structs of up to three arrays. Gives a struct of the"
                      + " keys, the tags and the other arrays.",
                  "rowFilterAndSort(array(1, 1, 2), array('b', 'a', 'c'), array('a', 'b'),"
                      + " array(10, 20, 30)).col3",
                  "[20, 10]",
                  RowFilterAndSort::build)));

  public static final Family UTILITIES =
      new Family(
          "Array-vector utilities",
          "DolphinDB's ways to make array columns and to apply a function to each row.",
          List.of(
              new Definition(
                  "fixedLengthArrayVector(x, ...)",
                  "Joins scalars and vectors into one vector. A NULL vector gives NULL.",
                  "fixedLengthArrayVector(1, array(2, 3), NULL)",
                  "[1, 2, 3, null]",
                  ArrayVectors::join),
              new Definition(
                  "arrayVector(ends, values)",
                  "Cuts a vector into rows, each up to but not including its end.",
                  "arrayVector(array(2, 3), array(7, 8, 9))",
                  "[[7, 8], [9]]",
                  ArrayVectors::cut),
              new Definition(
                  "nullFill(x, y)",
                  "Replaces the NULL elements of `x` by the scalar `y`, or by the element"
                      + " of `y` in the same place. Keeps the type of `x`.",
                  "nullFill(array(1, NULL), 0)",
                  "[1, 0]",
                  NullFill::build),
              new Definition(
                  "toArray(x [, order, ...])",
                  "Aggregate: gathers a group into an array, NULLs included, in ascending"
                      + " order of the other arguments. Without them, or where they tie, values"
                      + " stay as they arrive.",
                  "toArray(v, t) FROM VALUES (5, 2), (NULL, 1) AS g(v, t)",
                  "[null, 5]",
                  Gathering::toArray),
              new Definition(
                  "rowMergeAndSort(keys, ascending [, x, ...])",
                  "Aggregate: joins the rows of a group and sorts them by `keys`, an array"
                      + " or a struct of two; `ascending` is a boolean, or an array of one for"
                      + " each. Gives the sorted keys, or a struct if there are several arrays.",
                  "rowMergeAndSort(v, false) FROM VALUES (array(3, 1)), (array(2)) AS g(v)",
                  "[3, 2, 1]",
                  Gathering::mergeAndSort),
              new Definition(
                  "byRow(f, x [, y, ...])",
                  "Applies `f` to the arguments. It is a lambda or a function's name, where"
                      + " `cumsum` means `rowCumsum` and so on. It must give a scalar, or an array"
                      + " as long as `x`.",
                  "byRow(cumsum, array(1, 2, 3))",
                  "[1, 3, 6]",
                  NamedFunction::byRow),
              new Definition(
                  "each(f, x [, y, ...])",
                  "As `byRow`, but the result may have any length.",
                  "each(v -> array(rowMin(v), rowMax(v)), array(2, 1, 3))",
                  "[1, 3]",
                  NamedFunction::each),
              new Definition(
                  "loop(f, x [, y, ...])",
                  "The same as `each`.",
                  "loop(wsum, array(1, 2), array(3, 4))",
                  "11.0",
                  NamedFunction::each)));

  private RowArrayFunctions() {}
}
