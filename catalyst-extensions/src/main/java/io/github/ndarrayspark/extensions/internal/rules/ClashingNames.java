package io.github.ndarrayspark.extensions.internal.rules;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import io.github.ndarrayspark.udfs.internal.registry.Definitions;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.SparkSessionExtensions;
import org.apache.spark.sql.catalyst.FunctionIdentifier;
import org.apache.spark.sql.catalyst.analysis.FunctionRegistry;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.LambdaFunction;
import scala.Tuple3;

/**
 * Lets a dialect take over some of Spark's function names. Other calls reach Spark's own builder.
 */
final class ClashingNames {
  private ClashingNames() {}

  static void injectInto(SparkSessionExtensions extensions) {
    Arrays.stream(Dialect.values())
        .flatMap(dialect -> dialect.clashes().keySet().stream())
        .distinct()
        .forEach(name -> inject(extensions, name));
  }

  private static void inject(SparkSessionExtensions extensions, String name) {
    var stock = FunctionRegistry.expressions().apply(name);
    extensions.injectFunction(
        new Tuple3<>(
            new FunctionIdentifier(name),
            stock._1(),
            arguments ->
                inDialect(name, Scala.list(arguments))
                    .orElseGet(() -> stock._2().apply(arguments))));
  }

  private static Optional<Expression> inDialect(String name, List<Expression> arguments) {
    Dialect dialect = Dialect.ofCall();
    // With a lambda, array_sort can only mean Spark's function.
    return Optional.ofNullable(dialect.clashes().get(name))
        .filter(target -> arguments.stream().noneMatch(LambdaFunction.class::isInstance))
        .map(target -> Definitions.build(target, name, arguments, dialect));
  }
}
