package io.github.ndarrayspark.udfs.internal.call;

import io.github.ndarrayspark.udfs.internal.base.ArrayFunctionException;
import io.github.ndarrayspark.udfs.internal.base.ErrorClass;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.NamedArgumentExpression;

/**
 * All that is known about one SQL function. Registration, {@code DESCRIBE FUNCTION} and the
 * reference page are derived from it.
 *
 * @param signature such as {@code shift(a, n [, fill])}. It gives the name and the number of
 *     arguments: those after a {@code [} are optional, and {@code ...} allows any number more.
 * @param example what follows SELECT in a query of one value, in stock Spark's syntax
 * @param result that value, printed like {@code [1.5, null]}
 * @param builder checks the resolved arguments and returns the expression
 */
public record Definition(
    String signature,
    String description,
    String example,
    String result,
    Function<Arguments, Expression> builder) {

  public String name() {
    return signature.substring(0, signature.indexOf('('));
  }

  /** The names of the parameters, optional ones included. */
  public List<String> parameters() {
    return names(signature);
  }

  public int fewestArguments() {
    int optional = signature.indexOf('[');
    return names(optional < 0 ? signature : signature.substring(0, optional)).size();
  }

  public int mostArguments() {
    return signature.contains("...") ? Integer.MAX_VALUE : parameters().size();
  }

  private static List<String> names(String text) {
    return Arrays.stream(text.substring(text.indexOf('(') + 1).split("\\W+"))
        .filter(word -> !word.isEmpty())
        .toList();
  }

  public Expression build(Arguments arguments) {
    if (arguments.count() < fewestArguments() || arguments.count() > mostArguments()) {
      throw ErrorClass.WRONG_ARGUMENT_COUNT.atAnalysis(
          "%s cannot take %d argument(s). Call it as %s.",
          arguments.name(), arguments.count(), signature);
    }
    boolean named = arguments.all().stream().anyMatch(NamedArgumentExpression.class::isInstance);
    Expression result;
    try {
      result = builder.apply(arguments);
    } catch (ArrayFunctionException e) {
      throw e.atAnalysis();
    }
    // A builder that knows named options has taken them out.
    if (named && result.exists(node -> node instanceof NamedArgumentExpression)) {
      throw ErrorClass.INVALID_ARGUMENT.atAnalysis(
          "%s does not take these arguments by name. Pass them in order: %s.",
          arguments.name(), signature);
    }
    return result;
  }
}
