package io.github.ndarrayspark.engine.internal.reduce;

import io.github.ndarrayspark.engine.internal.batch.Batch;
import io.github.ndarrayspark.engine.internal.batch.Column;
import io.github.ndarrayspark.engine.internal.map.Formula;
import io.github.ndarrayspark.engine.internal.resample.Blend;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.DoubleVector;
import io.github.ndarrayspark.format.internal.vector.FloatVector;
import io.github.ndarrayspark.format.internal.vector.LongVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.aggregate.Average;
import org.apache.spark.sql.catalyst.expressions.aggregate.CentralMomentAgg;
import org.apache.spark.sql.catalyst.expressions.aggregate.Count;
import org.apache.spark.sql.catalyst.expressions.aggregate.DeclarativeAggregate;
import org.apache.spark.sql.catalyst.expressions.aggregate.Sum;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.FloatType;

/**
 * Fills one buffer for each place of each of a tile's {@link Stacks}, for counts and for sums,
 * means and variances of floats. Those buffers are then merged as any others.
 */
final class StackFolder {
  private final DeclarativeAggregate function;

  /** Null for a count. */
  private final Function<Batch, Column> argument;

  private final Scratch scratch = new Scratch();

  private StackFolder(DeclarativeAggregate function, Function<Batch, Column> argument) {
    this.function = function;
    this.argument = argument;
  }

  /** Null if the measure is of another kind. */
  static StackFolder of(Declared measure) {
    DeclarativeAggregate function = measure.function();
    if (measure.merges() || measure.filter() != null || function.children().size() != 1) {
      return null;
    }
    Expression value = function.children().head();
    if (function instanceof Count) {
      return Summaries.isOfNumbers(measure) ? new StackFolder(function, null) : null;
    }
    boolean isVariance = function instanceof CentralMomentAgg && measure.stateTypes().size() == 3;
    if (isVariance && value instanceof Cast cast && cast.child().dataType() instanceof FloatType) {
      value = cast.child();
    }
    return (function instanceof Sum || function instanceof Average || isVariance)
            && (value.dataType() instanceof FloatType || value.dataType() instanceof DoubleType)
        ? new StackFolder(function, new Formula(value, measure.sources(), measure.types()).open())
        : null;
  }

  /**
   * The fields of the buffers for a batch without NULL inputs, or null if its cells must be added.
   */
  List<Vector> fold(Batch batch, Stacks stacks) {
    scratch.reclaim();
    int length = stacks.count() * stacks.width();
    long[] counts = scratch.longs(length);
    for (int stack = 0; stack < stacks.count(); stack++) {
      Arrays.fill(
          counts, stack * stacks.width(), (stack + 1) * stacks.width(), stacks.height(stack));
    }
    Vector countField = new LongVector(DType.INT64, counts, length, null);
    if (argument == null) {
      return List.of(countField);
    }
    Vector values = argument.apply(batch).flat(batch.rows(), scratch);
    if (values.validity() != null) {
      return null;
    } else if (function instanceof CentralMomentAgg) {
      return moments(values, stacks, counts);
    }
    double[] sums = scratch.doubles(length);
    Arrays.fill(sums, 0, length, 0);
    for (int stack = 0; stack < stacks.count(); stack++) {
      int from = stacks.starts()[stack];
      int to = stacks.starts()[stack + 1];
      if (values instanceof FloatVector floats) {
        add(floats.values(), from, to, stacks.width(), sums, stack * stacks.width());
      } else {
        add(
            ((DoubleVector) values).values(),
            from,
            to,
            stacks.width(),
            sums,
            stack * stacks.width());
      }
    }
    return function instanceof Sum
        ? List.of(field(sums, length))
        : List.of(field(sums, length), countField);
  }

  /** Four terms at a time, so that no addition waits for the one before. */
  private static void add(float[] values, int from, int to, int width, double[] sums, int at) {
    int slice = from;
    if (width == 1) {
      double sum = 0;
      for (; slice + 4 <= to; slice += 4) {
        sum +=
            ((double) values[slice] + values[slice + 1])
                + ((double) values[slice + 2] + values[slice + 3]);
      }
      sums[at] = sum;
    }
    for (; slice + 4 * width <= to; slice += 4 * width) {
      for (int i = 0; i < width; i++) {
        int cell = slice + i;
        sums[at + i] +=
            ((double) values[cell] + values[cell + width])
                + ((double) values[cell + 2 * width] + values[cell + 3 * width]);
      }
    }
    for (; slice < to; slice += width) {
      for (int i = 0; i < width; i++) {
        sums[at + i] += values[slice + i];
      }
    }
  }

  private static void add(double[] values, int from, int to, int width, double[] sums, int at) {
    int slice = from;
    if (width == 1) {
      double sum = 0;
      for (; slice + 4 <= to; slice += 4) {
        sum += (values[slice] + values[slice + 1]) + (values[slice + 2] + values[slice + 3]);
      }
      sums[at] = sum;
    }
    for (; slice < to; slice += width) {
      for (int i = 0; i < width; i++) {
        sums[at + i] += values[slice + i];
      }
    }
  }

  /** Distances from each place's first value keep a constant's variance at exactly 0. */
  private List<Vector> moments(Vector vector, Stacks stacks, long[] counts) {
    int width = stacks.width();
    int length = stacks.count() * width;
    double[] values =
        vector instanceof DoubleVector given ? given.values() : Blend.doubles(vector, scratch);
    double[] sizes = scratch.doubles(length);
    double[] means = scratch.doubles(length);
    double[] squares = scratch.doubles(length);
    Arrays.fill(means, 0, length, 0);
    Arrays.fill(squares, 0, length, 0);
    for (int stack = 0, at = 0; stack < stacks.count(); stack++, at += width) {
      int first = stacks.starts()[stack];
      int end = stacks.starts()[stack + 1];
      for (int cell = first + 1; width == 1 && cell < end; cell++) {
        double distance = values[cell] - values[first];
        means[at] += distance;
        squares[at] += distance * distance;
      }
      for (int slice = first + width; width > 1 && slice < end; slice += width) {
        for (int i = 0; i < width; i++) {
          double distance = values[slice + i] - values[first + i];
          means[at + i] += distance;
          squares[at + i] += distance * distance;
        }
      }
      for (int i = at; i < at + width; i++) {
        sizes[i] = (double) counts[i];
        double shift = means[i] / sizes[i];
        squares[i] = Math.max(0, squares[i] - means[i] * shift);
        means[i] = values[first + i - at] + shift;
        if (!Double.isFinite(squares[i] + means[i])) {
          return null;
        }
      }
    }
    return List.of(field(sizes, length), field(means, length), field(squares, length));
  }

  private static Vector field(double[] values, int length) {
    return new DoubleVector(DType.FLOAT64, values, length, null);
  }
}
