package io.github.ndarrayspark.udfs.internal.row;

import io.github.ndarrayspark.udfs.internal.call.Arguments;
import io.github.ndarrayspark.udfs.internal.call.Types;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import io.github.ndarrayspark.udfs.internal.cell.Kind;
import io.github.ndarrayspark.udfs.internal.fold.Fold;
import io.github.ndarrayspark.udfs.internal.fold.Reduction;
import io.github.ndarrayspark.udfs.internal.fold.TotalFolds;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;

/** Checks the arguments of the row functions that are folds, and chooses the fold and its types. */
final class Reductions {
  private Reductions() {}

  /** A fold over numbers as doubles. */
  static Reduction ofDoubles(Arguments arguments, Class<? extends Fold> fold) {
    requireNumbers(arguments, arguments.count());
    return Reduction.of(arguments, fold, DataTypes.DoubleType, DataTypes.DoubleType);
  }

  static Reduction sum(Arguments arguments) {
    return total(
        arguments,
        TotalFolds.Sum.class,
        Types.ansi() ? TotalFolds.CheckedSum.class : TotalFolds.WrappingSum.class);
  }

  static Reduction product(Arguments arguments) {
    return total(
        arguments,
        TotalFolds.Product.class,
        Types.ansi() ? TotalFolds.CheckedProduct.class : TotalFolds.WrappingProduct.class);
  }

  private static Reduction total(
      Arguments arguments, Class<? extends Fold> ofDoubles, Class<? extends Fold> ofLongs) {
    requireNumbers(arguments, arguments.count());
    boolean integers =
        indexes(arguments)
            .mapToObj(arguments::layout)
            .allMatch(layout -> layout.kind().lane() == Kind.Lane.LONG || layout.isUntyped());
    return integers
        ? Reduction.of(arguments, ofLongs, DataTypes.LongType, DataTypes.LongType)
        : ofDoubles(arguments, ofDoubles);
  }

  static Reduction count(Arguments arguments, Class<? extends Fold> fold) {
    indexes(arguments).forEach(i -> arguments.rank(i, 0, 1));
    return Reduction.of(arguments, fold, null, DataTypes.IntegerType);
  }

  static Reduction ofFlags(Arguments arguments, Class<? extends Fold> fold) {
    requireNumbers(arguments, arguments.count());
    return Reduction.of(arguments, fold, DataTypes.BooleanType, DataTypes.BooleanType);
  }

  /** A fold whose result is one of the elements. */
  static Reduction extreme(Arguments arguments, Class<? extends Fold> fold) {
    DataType element = comparable(arguments);
    return Reduction.of(arguments, fold, element, element);
  }

  static Reduction position(Arguments arguments, Class<? extends Fold> fold) {
    return Reduction.of(arguments, fold, comparable(arguments), DataTypes.IntegerType);
  }

  private static DataType comparable(Arguments arguments) {
    for (int i = 0; i < arguments.count(); i++) {
      ArrayLayout layout = arguments.rank(i, 0, 1);
      if (layout.kind() == Kind.OTHER && !layout.isUntyped()) {
        throw arguments.wrongType(i, "numeric, boolean, a date or a time");
      }
    }
    DataType element = arguments.commonElement(indexes(arguments).toArray());
    return element.equals(DataTypes.NullType) ? DataTypes.DoubleType : element;
  }

  /** Skewness or kurtosis, whose second argument chooses the estimate. */
  static Reduction moment(
      Arguments call, Class<? extends Fold> biased, Class<? extends Fold> unbiased) {
    RowOptions options = new RowOptions(call, 1, "biased");
    Arguments arguments = options.arguments();
    RowArguments.vector(arguments, 0);
    requireNumbers(arguments, 1);
    Class<? extends Fold> fold = options.flag("biased", true) ? biased : unbiased;
    return Reduction.of(arguments, fold, DataTypes.DoubleType, DataTypes.DoubleType)
        .fed(Reduction.Feed.JOINED, 1);
  }

  static Reduction ofPairs(Arguments arguments, Class<? extends Fold> fold) {
    RowArguments.vector(arguments, 0);
    requireNumbers(arguments, 2);
    return Reduction.ofPairs(arguments, fold);
  }

  /** A distance to a constant vector is NULL for the rows of another length. */
  static Reduction distance(Arguments arguments, Class<? extends Fold> fold) {
    Reduction strict = ofPairs(arguments, fold);
    return arguments.get(0).foldable() == arguments.get(1).foldable()
        ? strict
        : strict.fed(Reduction.Feed.PAIRED_OR_NULL, 2);
  }

  /** The value of a reduction after each element of the first argument. */
  static Function<Arguments, Expression> running(Function<Arguments, Reduction> reduction) {
    return arguments -> {
      RowArguments.vector(arguments, 0);
      return reduction.apply(arguments).running();
    };
  }

  /** Casts nothing: a cast of a whole array would come between the loop and its operators. */
  private static void requireNumbers(Arguments arguments, int count) {
    for (int i = 0; i < count; i++) {
      ArrayLayout layout = arguments.rank(i, 0, 1);
      if (!(layout.isNumeric() || layout.isUntyped() || layout.kind() == Kind.BOOLEAN)) {
        throw arguments.wrongType(i, "numeric");
      }
    }
  }

  private static IntStream indexes(Arguments arguments) {
    return IntStream.range(0, arguments.count());
  }
}
