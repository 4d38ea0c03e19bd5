package io.github.ndarrayspark.udfs.internal.select;

import io.github.ndarrayspark.udfs.internal.base.ArrayFunctionException;
import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.base.ErrorClass;
import io.github.ndarrayspark.udfs.internal.base.SizeLimits;
import io.github.ndarrayspark.udfs.internal.call.Call;
import io.github.ndarrayspark.udfs.internal.call.Types;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import io.github.ndarrayspark.udfs.internal.cell.Kind;
import io.github.ndarrayspark.udfs.internal.elementwise.Masks;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;

/** Builds {@code a[...]}. */
public final class Selectors {
  private Selectors() {}

  /** Applies one selector an axis, from the first. All expressions must be resolved. */
  public static Expression select(Expression array, List<Selector> written, Dialect dialect) {
    List<Selector> selectors =
        written.stream()
            .map(
                each ->
                    each.isRange() ? each : Selector.index(Masks.ofLadders(each.first(), dialect)))
            .toList();
    ArrayLayout input = ArrayLayout.of(array.dataType());
    if (input.rank() == 0) {
      throw ErrorClass.TYPE_MISMATCH.atAnalysis(
          "Only an array can be sliced or take several indexes, but the type of %s is %s.",
          array.sql(), array.dataType().sql());
    }
    SizeLimits.checkRank(input.rank());
    if (selectors.size() > input.rank()) {
      throw ErrorClass.RANK_MISMATCH.atAnalysis(
          "There are %d selectors, but %s has rank %d. Give at most one selector an axis.",
          selectors.size(), input.type().sql(), input.rank());
    }
    if (selectors.size() == 1 && !selectors.get(0).isRange()) {
      Expression index = selectors.get(0).first();
      ArrayLayout mask = ArrayLayout.of(index.dataType());
      if (mask.kind() == Kind.BOOLEAN && mask.rank() > 1 && mask.rank() <= input.rank()) {
        return DeepMask.of(array, index);
      }
    }
    List<Expression> arguments = new ArrayList<>(List.of(array));
    List<AxisSelector> axes = new ArrayList<>();
    for (Selector selector : selectors) {
      axes.add(
          selector.isRange()
              ? new AxisSelector(
                  AxisSelector.Form.RANGE,
                  integer(selector.first(), arguments, dialect),
                  integer(selector.last(), arguments, dialect))
              : index(selector.first(), arguments, dialect));
    }
    long removed = axes.stream().filter(axis -> axis.form() == AxisSelector.Form.INDEX).count();
    ArrayLayout result = input.withRank(input.rank() - (int) removed);
    boolean strict = dialect.missing() == Dialect.Missing.AS_SPARK && Types.ansi();
    return new Call(
        "select", result.type(), new Select(List.copyOf(axes), result, dialect, strict), arguments);
  }

  private static AxisSelector index(Expression index, List<Expression> arguments, Dialect dialect) {
    ArrayLayout layout = ArrayLayout.of(index.dataType());
    if (layout.rank() == 0) {
      return new AxisSelector(
          AxisSelector.Form.INDEX, integer(index, arguments, dialect), AxisSelector.ABSENT);
    }
    if (layout.rank() > 1) {
      throw ErrorClass.RANK_MISMATCH.atAnalysis(
          "The selector %s has rank %d. Use a vector, or alone a mask of at most the array's rank.",
          index.sql(), layout.rank());
    }
    if (layout.kind() == Kind.BOOLEAN) {
      arguments.add(index);
      return new AxisSelector(AxisSelector.Form.MASK, arguments.size() - 1, AxisSelector.ABSENT);
    }
    boolean doubles =
        dialect.constructor() == Dialect.Constructor.RECTANGULAR_DOUBLE
            && layout.kind() == Kind.DOUBLE;
    if (!layout.isIntegral() && !layout.isUntyped() && !doubles) {
      throw notAnInteger(index);
    }
    arguments.add(
        doubles ? WholeNumbers.of(index) : Types.cast(index, RowSelectors.POSITIONS.type()));
    return new AxisSelector(AxisSelector.Form.POSITIONS, arguments.size() - 1, AxisSelector.ABSENT);
  }

  /** Adds an index or a bound to the arguments, and returns its place among them. */
  private static int integer(Expression value, List<Expression> arguments, Dialect dialect) {
    if (value == null) {
      return AxisSelector.ABSENT;
    }
    ArrayLayout layout = ArrayLayout.of(value.dataType());
    if (layout.rank() > 0 || !(layout.isIntegral() || layout.isUntyped())) {
      throw notAnInteger(value);
    }
    if (value instanceof Literal literal && literal.value() instanceof Number number) {
      try {
        RowSelectors.fromZero(number.longValue(), dialect);
      } catch (ArrayFunctionException e) {
        throw e.atAnalysis();
      }
    }
    arguments.add(value);
    return arguments.size() - 1;
  }

  private static RuntimeException notAnInteger(Expression value) {
    return ErrorClass.TYPE_MISMATCH.atAnalysis(
        "An index or a slice bound must be an integer, but the type of %s is %s. Cast it to INT.",
        value.sql(), value.dataType().sql());
  }
}
