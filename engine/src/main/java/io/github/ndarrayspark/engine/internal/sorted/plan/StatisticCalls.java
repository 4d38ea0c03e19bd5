package io.github.ndarrayspark.engine.internal.sorted.plan;

import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.engine.internal.sorted.column.Lane;
import io.github.ndarrayspark.engine.internal.sorted.column.Series;
import io.github.ndarrayspark.engine.internal.sorted.window.Statistic;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import io.github.ndarrayspark.udfs.internal.book.Ema;
import io.github.ndarrayspark.udfs.internal.call.AggregateCall;
import io.github.ndarrayspark.udfs.internal.call.Types;
import io.github.ndarrayspark.udfs.internal.numeric.LevelStatistic;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.spark.sql.catalyst.expressions.Add;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.EvalMode;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GreaterThan;
import org.apache.spark.sql.catalyst.expressions.If;
import org.apache.spark.sql.catalyst.expressions.IsNotNull;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.Size;
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateFunction;
import org.apache.spark.sql.catalyst.expressions.aggregate.Average;
import org.apache.spark.sql.catalyst.expressions.aggregate.Corr;
import org.apache.spark.sql.catalyst.expressions.aggregate.Count;
import org.apache.spark.sql.catalyst.expressions.aggregate.Covariance;
import org.apache.spark.sql.catalyst.expressions.aggregate.DeclarativeAggregate;
import org.apache.spark.sql.catalyst.expressions.aggregate.First;
import org.apache.spark.sql.catalyst.expressions.aggregate.Last;
import org.apache.spark.sql.catalyst.expressions.aggregate.Max;
import org.apache.spark.sql.catalyst.expressions.aggregate.Min;
import org.apache.spark.sql.catalyst.expressions.aggregate.StddevPop;
import org.apache.spark.sql.catalyst.expressions.aggregate.StddevSamp;
import org.apache.spark.sql.catalyst.expressions.aggregate.Sum;
import org.apache.spark.sql.catalyst.expressions.aggregate.VariancePop;
import org.apache.spark.sql.catalyst.expressions.aggregate.VarianceSamp;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;

/** Spells Spark's aggregate functions in terms of the {@link Statistic}s of frames. */
record StatisticCalls(Maker maker, boolean isRunning) {
  /** Gives the value of a statistic of some inputs. */
  @FunctionalInterface
  interface Maker {
    Expression make(Statistic statistic, List<Expression> inputs, DataType type, double alpha);

    default Expression make(Statistic statistic, List<Expression> inputs, DataType type) {
      return make(statistic, inputs, type, 0);
    }
  }

  /** Null if they cannot say it. */
  Expression of(AggregateFunction function) {
    List<Expression> inputs = Scala.list(function.children());
    if (function instanceof Count) {
      return inputs.size() == 1 ? count(inputs.get(0)) : null;
    } else if (function instanceof Covariance || function instanceof Corr) {
      return ofPairs((DeclarativeAggregate) function, inputs);
    } else if (function instanceof AggregateCall<?> call) {
      return Series.loads(Schemas.toType(call.dataType())) ? ofOurs(call, inputs.get(0)) : null;
    }
    DataType type = function.dataType();
    DType stored = Schemas.toType(type);
    if (inputs.isEmpty() || !Lane.holds(stored)) {
      return null;
    }
    Statistic statistic = statisticOf(function, stored);
    return statistic == null
        ? null
        : maker.make(statistic, List.of(Types.cast(inputs.get(0), type)), type);
  }

  private Expression ofOurs(AggregateCall<?> call, Expression input) {
    DataType type = call.dataType();
    if (call.aggregator() instanceof Ema ema) {
      return isRunning && !ema.dialect().finiteOnly()
          ? maker.make(Statistic.EMA, List.of(Types.cast(input, type)), type, ema.alpha())
          : null;
    }
    LevelStatistic level = LevelStatistic.of(call.aggregator()).orElse(null);
    if (level == null || ((ArrayType) type).elementType() instanceof DecimalType) {
      return null;
    }
    Statistic statistic = Statistic.valueOf(level.statistic().name());
    if (statistic == Statistic.SUM
        && level.isChecked()
        && Schemas.toType(type).element().isInteger()) {
      statistic = Statistic.CHECKED_SUM;
    }
    Expression levels = maker.make(statistic, List.of(Types.cast(input, type)), type);
    Expression none = new Literal(0, DataTypes.IntegerType);
    return onlyIf(new GreaterThan(new Size(levels, false), none), levels);
  }

  private static Statistic statisticOf(AggregateFunction function, DType type) {
    if (function instanceof Sum sum) {
      if (type.equals(DType.FLOAT64)) {
        return Statistic.SUM;
      }
      boolean isPlain = type.equals(DType.INT64) && sum.prettyName().equals("sum");
      return !isPlain ? null : isChecked(sum) ? Statistic.CHECKED_SUM : Statistic.SUM;
    } else if (function instanceof Average) {
      return type.equals(DType.FLOAT64) ? Statistic.AVG : null;
    } else if (function instanceof Min || function instanceof Max) {
      return function instanceof Min ? Statistic.MIN : Statistic.MAX;
    } else if (function instanceof First first) {
      return first.ignoreNulls() ? Statistic.FIRST_PRESENT : Statistic.FIRST;
    } else if (function instanceof Last last) {
      return last.ignoreNulls() ? Statistic.LAST_PRESENT : Statistic.LAST;
    } else if (function instanceof StddevSamp deviation) {
      return deviation.nullOnDivideByZero() ? Statistic.STDDEV_SAMP : null;
    } else if (function instanceof VarianceSamp variance) {
      return variance.nullOnDivideByZero() ? Statistic.VAR_SAMP : null;
    } else if (function instanceof StddevPop) {
      return Statistic.STDDEV_POP;
    }
    return function instanceof VariancePop ? Statistic.VAR_POP : null;
  }

  private static boolean isChecked(Sum sum) {
    return sum.mergeExpressions()
        .head()
        .exists(node -> node instanceof Add add && add.evalMode().equals(EvalMode.ANSI()));
  }

  private Expression count(Expression value) {
    boolean isMovable = Lane.holds(Schemas.toType(value.dataType()));
    Expression counted = isMovable ? value : onlyIf(new IsNotNull(value), Literal.TrueLiteral());
    return maker.make(Statistic.COUNT, List.of(counted), DataTypes.LongType);
  }

  /** The function's own last step, over statistics in place of its buffer. */
  private Expression ofPairs(DeclarativeAggregate function, List<Expression> inputs) {
    Expression x = onlyIf(new IsNotNull(inputs.get(1)), inputs.get(0));
    Expression y = onlyIf(new IsNotNull(inputs.get(0)), inputs.get(1));
    Map<String, Supplier<Expression>> fields =
        Map.of(
            "n", () -> Types.cast(count(x), DataTypes.DoubleType),
            "ck", () -> deviations(x, y),
            "xMk", () -> deviations(x, x),
            "yMk", () -> deviations(y, y));
    Expression last = function.evaluateExpression();
    return last.references().forall(field -> fields.containsKey(field.name()))
        ? substitute(last, fields)
        : null;
  }

  private Expression deviations(Expression x, Expression y) {
    return maker.make(Statistic.CO_DEVIATIONS, List.of(x, y), DataTypes.DoubleType);
  }

  private static Expression substitute(Expression node, Map<String, Supplier<Expression>> fields) {
    return node instanceof Attribute field
        ? fields.get(field.name()).get()
        : node.mapChildren(child -> substitute(child, fields));
  }

  private static Expression onlyIf(Expression condition, Expression value) {
    return new If(condition, value, new Literal(null, value.dataType()));
  }
}
