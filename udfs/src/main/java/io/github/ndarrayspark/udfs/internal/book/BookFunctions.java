package io.github.ndarrayspark.udfs.internal.book;

import io.github.ndarrayspark.udfs.internal.call.Arguments;
import io.github.ndarrayspark.udfs.internal.call.Definition;
import io.github.ndarrayspark.udfs.internal.call.Family;
import io.github.ndarrayspark.udfs.internal.call.Types;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import io.github.ndarrayspark.udfs.internal.cell.Kind;
import io.github.ndarrayspark.udfs.internal.elementwise.Elementwise;
import io.github.ndarrayspark.udfs.internal.elementwise.Guard;
import io.github.ndarrayspark.udfs.internal.elementwise.Operator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.expressions.Add;
import org.apache.spark.sql.catalyst.expressions.Divide;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.If;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.Multiply;
import org.apache.spark.sql.catalyst.expressions.Subtract;
import org.apache.spark.sql.types.DataTypes;

/** The functions of quotes that take scalars and ladders alike. */
public final class BookFunctions {
  public static final Family FAMILY =
      new Family(
          "Quotes and factors",
          "Each takes scalars, or arrays level by level. Prices give DOUBLE, and NULL in place of a"
              + " division by zero.",
          List.of(
              new Definition(
                  "iif(condition, a, b)",
                  "Takes `a` where the condition is true, and `b` elsewhere.",
                  "iif(array(true, false), array(1, 2), 0)",
                  "[1, 0]",
                  BookFunctions::iif),
              new Definition(
                  "spread(bid, ask)",
                  "The ask less the bid.",
                  "spread(99.5, 100.5)",
                  "1.0",
                  call -> ofDoubles(call, BookFunctions::spread)),
              new Definition(
                  "spread_bps(bid, ask)",
                  "The spread in ten-thousandths of the mid price.",
                  "spread_bps(99.5, 100.5)",
                  "100.0",
                  call ->
                      ofDoubles(
                          call,
                          quote -> new Multiply(over(spread(quote), mid(quote)), number(1e4)))),
              new Definition(
                  "mid(bid, ask)",
                  "The price halfway between.",
                  "mid(array(10, 9), array(11, 13))",
                  "[10.5, 11.0]",
                  call -> ofDoubles(call, BookFunctions::mid)),
              new Definition(
                  "wmid(bidSize, bid, ask, askSize)",
                  "The mean of the prices, each weighted by the size on the other side.",
                  "wmid(300, 10, 11, 100)",
                  "10.75",
                  call -> ofDoubles(call, BookFunctions::weightedMid)),
              new Definition(
                  "ema(x, alpha)",
                  "A window function: the exponential moving average up to this row. It starts from"
                      + " the first value, and each later one enters with the constant weight"
                      + " `alpha`, above 0 and at most 1. A NULL or a missing level leaves the"
                      + " average as it is. The window needs ORDER BY; rows that tie enter one by one.",
                  "max(e) FROM (SELECT ema(x, 0.25) OVER (ORDER BY x) AS e FROM VALUES (1), (3) AS t(x))",
                  "1.5",
                  Ema::of)));

  private BookFunctions() {}

  private static Expression iif(Arguments call) {
    ArrayLayout condition = call.layout(0);
    if (condition.kind() != Kind.BOOLEAN && !condition.isUntyped()) {
      throw call.wrongType(0, "boolean");
    }
    boolean whole =
        condition.rank() == 0
            && (call.layout(1).rank() == call.layout(2).rank()
                || call.get(1).dataType().equals(DataTypes.NullType)
                || call.get(2).dataType().equals(DataTypes.NullType));
    return whole
        ? new If(Types.cast(call.get(0), DataTypes.BooleanType), call.get(1), call.get(2))
        : Elementwise.called(Operator.IF, call);
  }

  /** A formula of doubles, over the arguments themselves or over their elements. */
  private static Expression ofDoubles(
      Arguments call, Function<List<Expression>, Expression> formula) {
    Function<List<Expression>, Expression> widened =
        values ->
            formula.apply(values.stream().map(x -> Types.cast(x, DataTypes.DoubleType)).toList());
    return IntStream.range(0, call.count()).map(i -> call.numeric(i).rank()).sum() == 0
        ? widened.apply(call.all())
        : Elementwise.called(widened, call);
  }

  private static Expression spread(List<Expression> quote) {
    return new Subtract(quote.get(1), quote.get(0));
  }

  private static Expression mid(List<Expression> quote) {
    return new Multiply(new Add(quote.get(0), quote.get(1)), number(0.5));
  }

  private static Expression weightedMid(List<Expression> book) {
    return over(
        new Add(new Multiply(book.get(0), book.get(2)), new Multiply(book.get(3), book.get(1))),
        new Add(book.get(0), book.get(3)));
  }

  private static Expression over(Expression dividend, Expression divisor) {
    return new Divide(dividend, Guard.notZero(divisor));
  }

  private static Expression number(double value) {
    return Literal.create(value, DataTypes.DoubleType);
  }
}
