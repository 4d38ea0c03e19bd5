package io.github.ndarrayspark.extensions.internal.statement;

import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.expressions.ExpressionInfo;
import org.apache.spark.sql.catalyst.FunctionIdentifier;
import java.util.Locale;
import io.github.ndarrayspark.connector.internal.catalog.CaseClasses;
import java.util.Map;
import org.apache.spark.sql.execution.command.RunnableCommand;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.rules.Rule;
import java.util.HashMap;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.analysis.FunctionRegistry;
import java.util.Optional;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import org.apache.spark.sql.catalyst.analysis.UnresolvedFunction;
import org.apache.spark.sql.execution.command.DropFunctionCommand;

/**
 * For Spark before 4.2, where a temporary function and one of ours cannot have the same name at
 * once: ours gives way when the user's is made, and comes back when that is dropped.
 */
final class TemporaryFunctions extends Rule<LogicalPlan> {
  private final FunctionRegistry registry;
  private final Map<String, Runnable> restorers = new HashMap<>();

  TemporaryFunctions(SparkSession spark) {
    registry = spark.sessionState().functionRegistry();
    FunctionRegistry pristine = FunctionRegistry.builtin();
    for (FunctionIdentifier function : UsersFunctions.oursIn(pristine).values()) {
      restorers.put(key(function), () -> install(spark, function, pristine));
      if (UsersFunctions.isOurs(registry, function)) {
        install(spark, function, pristine);
      }
    }
  }

  /** Spark 3.5 runs no added rule before it has found a function, so there ours itself defers. */
  private void install(SparkSession spark, FunctionIdentifier function, FunctionRegistry from) {
    var ours = from.lookupFunctionBuilder(function).get();
    boolean defers = spark.version().startsWith("3.");
    registry.dropFunction(function);
    registry.registerFunction(
        function,
        from.lookupFunction(function).get(),
        arguments -> {
          Optional<List<String>> theirs =
              defers ? UsersFunctions.inCatalog(spark, key(function)) : Optional.empty();
          return theirs.isEmpty()
              ? ours.apply(arguments)
              : CaseClasses.create(UnresolvedFunction.class, Scala.seq(theirs.get()), arguments, false);
        });
  }

  @Override
  public LogicalPlan apply(LogicalPlan plan) {
    return Plans.resolveUp(plan, this::rewrite);
  }

  private LogicalPlan rewrite(LogicalPlan node) {
    Optional<FunctionIdentifier> function =
        node instanceof RunnableCommand
            ? Plans.field(node, FunctionIdentifier.class)
                .filter(name -> name.database().isEmpty() && restorers.containsKey(key(name)))
            : Optional.empty();
    if (function.isEmpty()) {
      return node;
    }
    boolean isOurs = UsersFunctions.isOurs(registry, function.get());
    if (node instanceof DropFunctionCommand drop && drop.isTemp() && (!isOurs || drop.ifExists())) {
      return DriverCommand.of("DROP FUNCTION " + function.get(), restorers.get(key(function.get())));
    }
    int replace = node.productArity() - 1;
    return isOurs
            && node.nodeName().matches("Create(SQL)?FunctionCommand")
            && node.productElement(replace).equals(false)
        ? Plans.withField(node, replace, true)
        : node;
  }

  private static String key(FunctionIdentifier function) {
    return function.funcName().toLowerCase(Locale.ROOT);
  }
}
