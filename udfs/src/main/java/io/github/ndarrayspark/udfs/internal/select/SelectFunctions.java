package io.github.ndarrayspark.udfs.internal.select;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import io.github.ndarrayspark.udfs.internal.call.Arguments;
import io.github.ndarrayspark.udfs.internal.call.Definition;
import io.github.ndarrayspark.udfs.internal.call.Family;
import io.github.ndarrayspark.udfs.internal.call.Types;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.Coalesce;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GetStructField;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import scala.Option;

/** The array syntax as plain functions, for the Column API and for use without our parser. */
public final class SelectFunctions {
  public static final Family FAMILY =
      new Family(
          "Syntax as functions",
          "These do what the syntax does, for the `Column` API and where the parser is turned off.",
          List.of(
              new Definition(
                  "nd_array([x, ...])",
                  "`ARRAY[...]`: like `array`, but in the `questdb` dialect rectangular and of DOUBLE.",
                  "nd_array(1, 2.5)",
                  "[1.0, 2.5]",
                  call -> Constructors.array(call.all(), call.dialect())),
              new Definition(
                  "nd_stack(x, ...)",
                  "Builds a vector from scalars, or stacks arrays of one shape along a new first"
                      + " axis. Unlike `array`, it refuses ragged input.",
                  "nd_stack(array(1, 2), array(3, 4))",
                  "[[1, 2], [3, 4]]",
                  Constructors::stack),
              new Definition(
                  "nd_select(a, selector, ...)",
                  "`a[...]` as in the `spark` dialect, counting from 0. A selector is an index, an"
                      + " array of indexes, a mask, or `struct(lo, hi)` for a half-open range in"
                      + " which NULL leaves a bound open.",
                  "nd_select(array(array(1, 2, 3), array(4, 5, 6)), 1, struct(1, NULL))",
                  "[5, 6]",
                  SelectFunctions::select),
              new Definition(
                  "nd_equal(a, b)",
                  "Whether two arrays have the same shape and elements. Two NULL elements agree, and"
                      + " arrays of different ranks are unequal.",
                  "nd_equal(array(1, 2), array(array(1, 2)))",
                  "false",
                  call -> Equality.of(call.get(0), call.get(1), call.dialect())),
              new Definition(
                  "nd_lift(a, rank)",
                  "Adds leading axes of length 1 until `a` has the given constant rank.",
                  "nd_lift(array(1, 2), 3)",
                  "[[[1, 2]]]",
                  call ->
                      Constructors.lift(
                          call.name(),
                          call.get(0),
                          (int)
                              Math.max(-1, Math.min(call.constantInteger(1), Integer.MAX_VALUE)))),
              new Definition(
                  "nd_unnest(a, ...)",
                  "A generator: one row for each item of the first axis, one column for each array."
                      + " Shorter arrays are padded with NULL.",
                  "nd_unnest(array(array(1, 2)))",
                  "[1, 2]",
                  call -> (Expression) Unnest.of(call.all(), false))));

  private SelectFunctions() {}

  private static Expression select(Arguments call) {
    List<Selector> selectors = new ArrayList<>();
    for (int i = 1; i < call.count(); i++) {
      Expression selector = call.get(i);
      if (!(selector.dataType() instanceof StructType range)) {
        selectors.add(Selector.index(selector));
      } else if (range.size() == 2) {
        selectors.add(Selector.range(bound(selector, 0, 0), bound(selector, 1, Long.MAX_VALUE)));
      } else {
        throw call.wrongType(i, "a struct of two bounds");
      }
    }
    return Selectors.select(call.get(0), selectors, Dialect.SPARK);
  }

  private static Expression bound(Expression range, int field, long open) {
    Expression bound = new GetStructField(range, field, Option.empty());
    ArrayLayout layout = ArrayLayout.of(bound.dataType());
    if (layout.rank() > 0 || !(layout.isIntegral() || layout.isUntyped())) {
      return bound; // Refused along with other selectors of the wrong type.
    }
    return new Coalesce(
        Scala.seq(
            List.of(Types.cast(bound, DataTypes.LongType), new Literal(open, DataTypes.LongType))));
  }
}
