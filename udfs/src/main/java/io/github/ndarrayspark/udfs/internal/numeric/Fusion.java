package io.github.ndarrayspark.udfs.internal.numeric;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.call.Arguments;
import io.github.ndarrayspark.udfs.internal.call.Call;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import io.github.ndarrayspark.udfs.internal.cell.Kind;
import io.github.ndarrayspark.udfs.internal.elementwise.Elementwise;
import io.github.ndarrayspark.udfs.internal.elementwise.Guard;
import io.github.ndarrayspark.udfs.internal.fold.Counts;
import io.github.ndarrayspark.udfs.internal.fold.Extremes;
import io.github.ndarrayspark.udfs.internal.fold.Fold;
import io.github.ndarrayspark.udfs.internal.fold.Moments;
import io.github.ndarrayspark.udfs.internal.fold.PairFolds;
import io.github.ndarrayspark.udfs.internal.fold.Reduction;
import io.github.ndarrayspark.udfs.internal.fold.TotalFolds;
import java.util.Optional;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.types.DataType;

/**
 * Puts a reduction into the loop of the element-wise operators that feed it, so that their result
 * is never built. Decimals are left to the plain kernels.
 */
public final class Fusion {
  private Fusion() {}

  /** The whole-array statistic of the first argument, if that is worth fusing. */
  static Optional<Expression> reduction(Arguments call, TypedStatistic measure) {
    return call.get(0) instanceof Elementwise ? asFold(call, measure) : Optional.empty();
  }

  /** A call of a plain kernel as the fold that gives the same answer, if there is one. */
  public static Optional<Expression> asFold(Call call) {
    if (call.kernel() instanceof ArrayReduce reduce && reduce.measure().input().rank() == 1) {
      Dialect dialect = reduce.measure().dialect();
      return asFold(new Arguments(call.prettyName(), call.arguments(), dialect), reduce.measure())
          .map(fold -> Guard.normalize(fold, dialect));
    }
    if (call.kernel() instanceof DotProduct dot && dot.result().kind() == Kind.DOUBLE) {
      Arguments arguments = new Arguments(call.prettyName(), call.arguments(), dot.dialect());
      return Optional.of(
          Guard.normalize(Reduction.ofPairs(arguments, PairFolds.Dot.class), dot.dialect()));
    }
    return Optional.empty();
  }

  private static Optional<Expression> asFold(Arguments call, TypedStatistic measure) {
    if (measure.input().kind().lane() == Kind.Lane.OBJECT) {
      return Optional.empty();
    }
    DataType result = measure.result().type();
    Class<? extends Fold> fold =
        switch (measure.statistic()) {
          case SUM ->
              !measure.input().isIntegral()
                  ? DoubleSum.class
                  : measure.arithmetic().ansi() ? CheckedSum.class : WrappingSum.class;
          case AVG -> TotalFolds.Mean.class;
          case MIN -> Extremes.Min.class;
          case MAX -> Extremes.Max.class;
          case COUNT -> Counts.Count.class;
          case STDDEV_SAMP -> Moments.SampleDeviation.class;
          case STDDEV_POP -> Moments.PopulationDeviation.class;
          case VAR_SAMP -> Moments.SampleVariance.class;
          case VAR_POP -> Moments.PopulationVariance.class;
        };
    DataType input = measure.statistic() == ElementStatistic.COUNT ? null : result;
    return Optional.of(Reduction.of(call, fold, input, result).fed(Reduction.Feed.JOINED, 1));
  }

  /** The dot product of the two arguments, if that is worth fusing. */
  static Optional<Expression> dotProduct(Arguments call, ArrayLayout result) {
    return result.kind() == Kind.DOUBLE
            && call.all().stream().anyMatch(Elementwise.class::isInstance)
        ? Optional.of(Reduction.ofPairs(call, PairFolds.Dot.class))
        : Optional.empty();
  }

  /** A sum in which NULL elements count as zero, so that only an empty array gives NULL. */
  public abstract static class Sum extends Fold {
    boolean anyElement;

    @Override
    public final void skip() {
      anyElement = true;
    }

    @Override
    public final boolean isNull() {
      return !anyElement;
    }
  }

  public static final class DoubleSum extends Sum {
    private double total;

    @Override
    public void add(double value) {
      anyElement = true;
      total += value;
    }

    @Override
    public double doubleValue() {
      return total;
    }
  }

  public static class WrappingSum extends Sum {
    long total;

    @Override
    public void add(long value) {
      anyElement = true;
      total += value;
    }

    @Override
    public final long longValue() {
      return total;
    }
  }

  public static final class CheckedSum extends WrappingSum {
    private static final Arithmetic CHECKED = new Arithmetic(true, false);

    @Override
    public void add(long value) {
      anyElement = true;
      total = CHECKED.add(total, value);
    }
  }
}
