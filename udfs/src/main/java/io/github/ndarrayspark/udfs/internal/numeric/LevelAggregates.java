package io.github.ndarrayspark.udfs.internal.numeric;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import io.github.ndarrayspark.udfs.internal.call.Arguments;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.aggregate.Average;
import org.apache.spark.sql.catalyst.expressions.aggregate.StddevPop;
import org.apache.spark.sql.catalyst.expressions.aggregate.StddevSamp;
import org.apache.spark.sql.catalyst.expressions.aggregate.Sum;
import org.apache.spark.sql.catalyst.expressions.aggregate.VariancePop;
import org.apache.spark.sql.catalyst.expressions.aggregate.VarianceSamp;
import org.apache.spark.sql.types.ArrayType;

/** Spark's aggregates of numbers, which refuse arrays, as aggregates of each cell. */
public final class LevelAggregates {
  private static final Map<Class<?>, ElementStatistic> STATISTICS =
      Map.of(
          Sum.class, ElementStatistic.SUM,
          Average.class, ElementStatistic.AVG,
          StddevSamp.class, ElementStatistic.STDDEV_SAMP,
          StddevPop.class, ElementStatistic.STDDEV_POP,
          VarianceSamp.class, ElementStatistic.VAR_SAMP,
          VariancePop.class, ElementStatistic.VAR_POP);

  private LevelAggregates() {}

  /** What stands in for a function whose children are resolved, if it is such an aggregate. */
  public static Optional<Expression> of(Expression function, Dialect dialect) {
    ElementStatistic statistic = STATISTICS.get(function.getClass());
    if (statistic == null || !(function.children().head().dataType() instanceof ArrayType)) {
      return Optional.empty();
    }
    Arguments call = new Arguments(function.prettyName(), Scala.list(function.children()), dialect);
    boolean tries = call.name().startsWith("try_");
    return Optional.of(
        CellByCell.of(call, statistic, tries ? Arithmetic.TRYING : Arithmetic.ofSession()));
  }
}
