package io.github.ndarrayspark.extensions.internal.labels;

import io.github.ndarrayspark.connector.internal.convert.Meaning;
import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.interchange.internal.cf.TimeUnits;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.catalyst.analysis.TempResolvedColumn;
import org.apache.spark.sql.catalyst.expressions.AttributeReference;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Lag;
import org.apache.spark.sql.catalyst.expressions.Lead;
import org.apache.spark.sql.catalyst.expressions.OuterReference;
import org.apache.spark.sql.catalyst.expressions.WindowExpression;
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateExpression;
import org.apache.spark.sql.catalyst.expressions.aggregate.AnyValue;
import org.apache.spark.sql.catalyst.expressions.aggregate.First;
import org.apache.spark.sql.catalyst.expressions.aggregate.Last;
import org.apache.spark.sql.catalyst.expressions.aggregate.Max;
import org.apache.spark.sql.catalyst.expressions.aggregate.MaxBy;
import org.apache.spark.sql.catalyst.expressions.aggregate.Min;
import org.apache.spark.sql.catalyst.expressions.aggregate.MinBy;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Union;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DatetimeType;
import org.apache.spark.sql.types.StructField;

/** Finds what a column's metadata says about the values that an expression takes from it. */
final class ColumnFacts {
  private static final List<Class<?>> PICKING =
      List.of(
          Min.class,
          Max.class,
          MinBy.class,
          MaxBy.class,
          First.class,
          Last.class,
          AnyValue.class,
          Lag.class,
          Lead.class,
          AggregateExpression.class,
          WindowExpression.class,
          TempResolvedColumn.class);

  private ColumnFacts() {}

  /** An operand as it was written, without the cast by which Spark makes types agree. */
  static Expression uncoerced(Expression operand) {
    return operand instanceof Cast cast
            && cast.getTagValue(Cast.USER_SPECIFIED_CAST()).isEmpty()
            && !(cast.dataType() instanceof DatetimeType)
        ? cast.child()
        : operand;
  }

  static boolean isFloatLabel(Expression operand) {
    return operand.dataType().equals(DataTypes.FloatType)
        && column(operand).filter(Schemas::isDimension).isPresent();
  }

  /** The units of an operand that holds times as numbers. */
  static Optional<TimeUnits> counts(Expression operand) {
    return column(operand).flatMap(column -> new Meaning(column).counts());
  }

  /** A union has the metadata of its first branch, which must then hold for the others. */
  static void checkUnions(LogicalPlan operator, TimeUnits units) {
    if (operator instanceof Union union && union.resolved()) {
      List<LogicalPlan> branches = Scala.list(union.children());
      for (int i = 0; i < union.output().size(); i++) {
        int column = i;
        List<TimeUnits> all =
            branches.stream()
                .flatMap(each -> counts(each.output().apply(column)).stream())
                .toList();
        if (all.contains(units) && !all.stream().allMatch(units::isSameAs)) {
          throw new ArrayException(
              ArrayException.Code.INVALID_ARGUMENT,
              ("A UNION mixes times in %s. Take their dates apart in each branch, or read the"
                      + " files with one glob, which converts epochs.")
                  .formatted(all));
        }
      }
    }
    Scala.list(operator.children()).forEach(child -> checkUnions(child, units));
  }

  private static Optional<StructField> column(Expression operand) {
    if (operand instanceof OuterReference outer) {
      return column((Expression) outer.e());
    } else if (operand instanceof AttributeReference column) {
      return Optional.of(
          new StructField(column.name(), column.dataType(), true, column.metadata()));
    }
    return PICKING.contains(operand.getClass())
        ? column(operand.children().head())
        : Optional.empty();
  }
}
