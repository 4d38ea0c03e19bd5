package io.github.ndarrayspark.extensions.internal.statement;

import io.github.ndarrayspark.connector.internal.catalog.ArrayNames;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.List;
import java.util.Objects;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.SparkSessionExtensions;
import org.apache.spark.sql.catalyst.FunctionIdentifier;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.ExpressionInfo;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.types.DataTypes;
import scala.Tuple3;

/** The function by which a statement in a script looks its array up when its turn comes. */
public final class FullName {
  static final String FUNCTION = "__ndarray_full_name";

  private FullName() {}

  public static void injectInto(SparkSessionExtensions extensions) {
    extensions.injectFunction(
        new Tuple3<>(
            new FunctionIdentifier(FUNCTION),
            new ExpressionInfo(FullName.class.getName(), FUNCTION),
            arguments -> of(Scala.list(arguments))));
  }

  private static Expression of(List<Expression> arguments) {
    if (arguments.size() != 2 || !arguments.stream().allMatch(Expression::foldable)) {
      throw new ArrayException(
          ArrayException.Code.INVALID_ARGUMENT,
          FUNCTION + " is internal. Name the array in an ARRAY statement instead.");
    }
    ArrayNames names = ArrayNames.of(SparkSession.active());
    String name = String.valueOf(arguments.get(0).eval(null));
    boolean isNew = Objects.equals(arguments.get(1).eval(null), true);
    return Literal.create(
        (isNew ? names.forNew(name) : names.forExisting(name)).sql(), DataTypes.StringType);
  }
}
