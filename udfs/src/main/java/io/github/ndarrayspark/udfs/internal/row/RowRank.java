package io.github.ndarrayspark.udfs.internal.row;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.base.ErrorClass;
import io.github.ndarrayspark.udfs.internal.call.Arguments;
import io.github.ndarrayspark.udfs.internal.call.Frame;
import io.github.ndarrayspark.udfs.internal.call.Kernel;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import io.github.ndarrayspark.udfs.internal.cell.Items;
import io.github.ndarrayspark.udfs.internal.cell.Kind;
import java.util.function.IntBinaryOperator;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.types.DataTypes;

/**
 * Ranks the elements of a row from 0.
 *
 * @param groups the number of buckets to cut the ranks into, or 0
 * @param tolerance how far apart neighbours may be and still tie, or 0
 */
record RowRank(
    ArrayLayout layout,
    Dialect dialect,
    boolean ascending,
    boolean ignoreNulls,
    Ties ties,
    boolean dense,
    boolean percent,
    int groups,
    double tolerance)
    implements Kernel {
  private static final int FINEST_PRECISION = 15;
  private static final ArrayLayout INTEGERS = ArrayLayout.of(DataTypes.IntegerType, 1);
  private static final ArrayLayout FRACTIONS = ArrayLayout.of(DataTypes.DoubleType, 1);

  enum Ties {
    MIN,
    MAX,
    AVERAGE,
    FIRST
  }

  static Expression rank(Arguments call) {
    RowOptions options =
        new RowOptions(
            call, 1, "ascending", "groupNum", "ignoreNA", "tiesMethod", "percent", "precision");
    Ties ties = options.choice("tiesMethod", Ties.MIN);
    int precision = options.positive("precision", FINEST_PRECISION);
    if (precision > 0) {
      options.arguments().numericVector(0);
      if (ties == Ties.FIRST) {
        throw ErrorClass.INVALID_ARGUMENT.atAnalysis(
            "%s cannot combine precision with tiesMethod 'first'. Leave out one.", call.name());
      }
    }
    int groups = options.positive("groupNum", Integer.MAX_VALUE);
    return build(options, ties, false, groups, precision > 0 ? Math.pow(10, -precision) : 0);
  }

  static Expression denseRank(Arguments call) {
    return build(new RowOptions(call, 1, "ascending", "ignoreNA", "percent"), Ties.MIN, true, 0, 0);
  }

  private static Expression build(
      RowOptions options, Ties ties, boolean dense, int groups, double tolerance) {
    Arguments arguments = options.arguments();
    ArrayLayout layout = RowArguments.vector(arguments, 0);
    RowOrder.require(arguments, 0);
    RowRank kernel =
        new RowRank(
            layout,
            arguments.dialect(),
            options.flag("ascending", true),
            options.flag("ignoreNA", true),
            ties,
            dense,
            options.flag("percent", false),
            groups,
            tolerance);
    return arguments.call(kernel.result().type(), kernel);
  }

  private ArrayLayout result() {
    return percent || (ties == Ties.AVERAGE && groups == 0) ? FRACTIONS : INTEGERS;
  }

  @Override
  public boolean acceptsNull(int argument) {
    return argument > 0;
  }

  @Override
  public void apply(Frame frame) {
    Items values = RowArguments.read(frame, 0, layout).normalize(dialect);
    IntBinaryOperator order =
        frame.state(RowOrder.class, () -> new RowOrder(layout)).within(values, ascending);
    int[] sorted = RowOrder.sorted(values.size(), order);
    Items ranks = frame.cells(1, result());
    ranks.extend(values.size());
    int count = 0;
    for (int position : sorted) {
      if (ignoreNulls && values.isNull(position)) {
        ranks.setNull(position);
      } else {
        sorted[count++] = position;
      }
    }
    int distinct = 0;
    int end;
    for (int start = 0; start < count; start = end) {
      end = start + 1;
      while (end < count && tie(values, order, sorted[end - 1], sorted[end])) {
        end++;
      }
      for (int place = start; place < end; place++) {
        double rank = dense ? distinct : rank(start, end, place, count);
        if (ranks.lane() == Kind.Lane.LONG) {
          ranks.longs()[sorted[place]] = (long) rank;
        } else {
          ranks.doubles()[sorted[place]] = rank;
        }
      }
      distinct++;
    }
    if (percent) {
      int whole = dense ? distinct : groups > 0 ? Math.min(groups, count) : count;
      for (int place = 0; place < count; place++) {
        ranks.doubles()[sorted[place]] = (ranks.doubles()[sorted[place]] + 1) / whole;
      }
    }
    frame.returnObject(ranks.toArray());
  }

  private boolean tie(Items values, IntBinaryOperator order, int i, int j) {
    if (order.applyAsInt(i, j) == 0) {
      return true;
    }
    if (tolerance == 0 || values.isNull(i) || values.isNull(j)) {
      return false;
    }
    return switch (values.lane()) {
      case LONG -> false;
      case DOUBLE -> {
        double x = values.doubles()[i];
        double y = values.doubles()[j];
        // Decimal fractions exactly one tolerance apart may be a rounding error further as doubles.
        yield Math.abs(x - y) <= tolerance + Math.ulp(Math.min(Math.abs(x), Math.abs(y)));
      }
      case OBJECT -> values.decimal(i).subtract(values.decimal(j)).abs().doubleValue() <= tolerance;
    };
  }

  /** The rank at one place of the tie that runs from {@code start} up to {@code end}. */
  private double rank(int start, int end, int place, int count) {
    if (groups > 0) {
      return bucket(ties == Ties.FIRST ? place : start, count);
    }
    return switch (ties) {
      case MIN -> start;
      case MAX -> end - 1;
      case AVERAGE -> (start + end - 1) / 2.0;
      case FIRST -> place;
    };
  }

  /** The first {@code count % groups} buckets hold one element more than the others. */
  private int bucket(int place, int count) {
    int small = count / groups;
    int large = count % groups;
    int inLarge = large * (small + 1);
    return place < inLarge ? place / (small + 1) : large + (place - inLarge) / small;
  }
}
