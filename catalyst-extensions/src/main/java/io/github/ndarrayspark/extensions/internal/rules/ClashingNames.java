package io.github.ndarrayspark.extensions.internal.rules;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import io.github.ndarrayspark.udfs.internal.registry.Definitions;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.spark.sql.catalyst.FunctionIdentifier;
import org.apache.spark.sql.catalyst.analysis.FunctionRegistry;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.LambdaFunction;

/**
 * Lets a dialect take over some of Spark's function names. Other calls reach Spark's own builder.
 */
final class ClashingNames {
  private ClashingNames() {}

  /** Edits the session's table, since Spark logs a warning for each name that is injected again. */
  static void install(FunctionRegistry registry) {
    Set<String> names =
        Arrays.stream(Dialect.values())
            .flatMap(dialect -> dialect.clashes().keySet().stream())
            .collect(Collectors.toSet());
    for (FunctionIdentifier function : Scala.list(registry.listFunction())) {
      if (names.contains(function.funcName())) {
        install(registry, function);
      }
    }
  }

  private static void install(FunctionRegistry registry, FunctionIdentifier function) {
    String name = function.funcName();
    var stock = FunctionRegistry.expressions().apply(name);
    // A function that the user has registered under the name stays.
    if (registry
        .lookupFunction(function)
        .exists(info -> stock._1().getClassName().equals(info.getClassName()))) {
      registry.dropFunction(function);
      registry.registerFunction(
          function,
          stock._1(),
          arguments ->
              inDialect(name, Scala.list(arguments)).orElseGet(() -> stock._2().apply(arguments)));
    }
  }

  private static Optional<Expression> inDialect(String name, List<Expression> arguments) {
    Dialect dialect = Dialect.ofCall();
    // With a lambda, array_sort can only mean Spark's function.
    return Optional.ofNullable(dialect.clashes().get(name))
        .filter(target -> arguments.stream().noneMatch(LambdaFunction.class::isInstance))
        .map(target -> Definitions.build(target, name, arguments, dialect));
  }
}
