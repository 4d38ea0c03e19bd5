package io.github.ndarrayspark.udfs.internal.collect;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.base.ErrorClass;
import io.github.ndarrayspark.udfs.internal.call.Arguments;
import io.github.ndarrayspark.udfs.internal.call.Definition;
import io.github.ndarrayspark.udfs.internal.call.Family;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.aggregate.First;
import org.apache.spark.sql.catalyst.expressions.aggregate.Last;
import org.apache.spark.sql.types.DataTypes;

/** QuestDB's and Druid's aggregates that gather or pick values. */
public final class CollectFunctions {
  /** Below the 2 GB that Spark allows a row. */
  static final long MOST_BYTES = 1L << 30;

  private static final long DRUID_DEFAULT_BYTES = 1024;

  private static final String SIZE_RULE =
      " Fails if the values take more than the constant `bytes`, by default 1024: 8 for a number,"
          + " 4 plus its length for a string.";

  private static final String ROWS = " FROM VALUES (array(1, NULL)), (array(1)), (NULL) AS t(a)";

  public static final Family FAMILY =
      new Family(
          "Collecting aggregates",
          "As with Spark's `collect_list` and `first`, the order of rows is not defined after a"
              + " shuffle. A group without rows gives NULL.",
          List.of(
              new Definition(
                  "nd_array_agg(x)",
                  "QuestDB's `array_agg`. Collects scalars, NULL included, or joins vectors end to"
                      + " end. NULL if every vector is NULL or empty.",
                  "nd_array_agg(a)" + ROWS,
                  "[1, null, 1]",
                  CollectFunctions::questDb),
              new Definition(
                  "nd_druid_array_agg(x [, bytes])",
                  "Druid's `ARRAY_AGG`. Collects values, NULL included; arrays are nested."
                      + SIZE_RULE,
                  "nd_druid_array_agg(a)" + ROWS,
                  "[[1, null], [1], null]",
                  call ->
                      druid(call, ArrayLayout.of(call.get(0).dataType(), 1), Collect.Input.VALUE)),
              new Definition(
                  "array_concat_agg(a [, bytes])",
                  "Joins a group's arrays, skipping NULL ones. `DISTINCT` applies to the elements."
                      + SIZE_RULE,
                  "array_concat_agg(DISTINCT a)" + ROWS,
                  "[1, null]",
                  call -> druid(call, call.items(0), Collect.Input.ITEMS)),
              new Definition(
                  "first_not_null(x)",
                  "The first value that is not NULL: Spark's `first(x, true)`.",
                  "first_not_null(a)" + ROWS,
                  "[1, null]",
                  call -> new First(call.get(0), true)),
              new Definition(
                  "last_not_null(x)",
                  "The last value that is not NULL: Spark's `last(x, true)`.",
                  "last_not_null(a)" + ROWS,
                  "[1]",
                  call -> new Last(call.get(0), true))));

  private CollectFunctions() {}

  private static Expression questDb(Arguments call) {
    ArrayLayout input = call.rank(0, 0, 1);
    if (input.isNumeric()
        && call.dialect().constructor() == Dialect.Constructor.RECTANGULAR_DOUBLE) {
      input = call.castElements(0, DataTypes.DoubleType);
    }
    Collect.Input form = input.rank() == 0 ? Collect.Input.VALUE : Collect.Input.ITEMS_UNLESS_EMPTY;
    ArrayLayout items = input.withRank(1);
    return call.aggregate(
        items.type(), new Collect(items, form, MOST_BYTES, false, call.dialect()));
  }

  private static Expression druid(Arguments call, ArrayLayout items, Collect.Input input) {
    long bytes = call.count() == 2 ? call.constantInteger(1) : DRUID_DEFAULT_BYTES;
    if (bytes < 1) {
      throw ErrorClass.INVALID_ARGUMENT.atAnalysis(
          "The size limit of %s is %d. Give a positive number of bytes.", call.name(), bytes);
    }
    return call.aggregate(
        items.type(),
        new Collect(items, input, Math.min(bytes, MOST_BYTES), false, call.dialect()));
  }
}
