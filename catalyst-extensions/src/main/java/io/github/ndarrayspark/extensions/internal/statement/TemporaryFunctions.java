package io.github.ndarrayspark.extensions.internal.statement;

import io.github.ndarrayspark.connector.internal.catalog.CaseClasses;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.FunctionIdentifier;
import org.apache.spark.sql.catalyst.analysis.FunctionRegistry;
import org.apache.spark.sql.catalyst.analysis.FunctionRegistryBase;
import org.apache.spark.sql.catalyst.analysis.TableFunctionRegistry;
import org.apache.spark.sql.catalyst.analysis.UnresolvedFunction;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.ExpressionInfo;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.execution.command.DropFunctionCommand;
import org.apache.spark.sql.execution.command.RunnableCommand;

/**
 * For Spark before 4.2, where a temporary function and one of ours cannot have the same name at
 * once: ours gives way when the user's is made, and comes back when that is dropped.
 */
final class TemporaryFunctions extends Rule<LogicalPlan> {
  private final SparkSession spark;
  private final Map<String, Place<?>> places = new HashMap<>();

  /** Where one of our functions stands in the session's table, and what stands there. */
  private record Place<T>(
      FunctionRegistryBase<T> registry,
      FunctionIdentifier name,
      ExpressionInfo info,
      Function<List<Expression>, T> builder) {
    boolean holdsOurs() {
      return UsersFunctions.isOurs(registry, name);
    }

    void clear() {
      registry.dropFunction(name);
    }

    void restore() {
      clear();
      registry.registerFunction(name, info, arguments -> builder.apply(Scala.list(arguments)));
    }
  }

  TemporaryFunctions(SparkSession spark) {
    this.spark = spark;
    add(FunctionRegistry.builtin(), spark.sessionState().functionRegistry(), this::deferred);
    add(
        TableFunctionRegistry.builtin(),
        spark.sessionState().tableFunctionRegistry(),
        (name, arguments) -> Optional.empty());
  }

  private <T> void add(
      FunctionRegistryBase<T> builtIn,
      FunctionRegistryBase<T> session,
      BiFunction<String, List<Expression>, Optional<T>> instead) {
    for (FunctionIdentifier name : UsersFunctions.oursIn(builtIn).values()) {
      var ours = builtIn.lookupFunctionBuilder(name).get();
      Place<T> place =
          new Place<>(
              session,
              name,
              builtIn.lookupFunction(name).get(),
              arguments ->
                  instead
                      .apply(name.funcName(), arguments)
                      .orElseGet(() -> ours.apply(Scala.seq(arguments))));
      places.put(name.funcName(), place);
      if (place.holdsOurs()) {
        place.restore();
      }
    }
  }

  /** Spark 3.5 runs no added rule before it has found a function, so there ours itself defers. */
  private Optional<Expression> deferred(String name, List<Expression> arguments) {
    return spark.version().startsWith("3.")
        ? UsersFunctions.inCatalog(spark, name)
            .map(
                full ->
                    CaseClasses.create(
                        UnresolvedFunction.class, Scala.seq(full), Scala.seq(arguments), false))
        : Optional.empty();
  }

  @Override
  public LogicalPlan apply(LogicalPlan plan) {
    return Plans.resolveUp(
        plan,
        node ->
            node instanceof RunnableCommand command
                ? Plans.field(node, FunctionIdentifier.class)
                    .filter(name -> name.database().isEmpty())
                    .map(name -> places.get(name.funcName().toLowerCase(Locale.ROOT)))
                    .map(place -> rewrite(command, place))
                    .orElse(node)
                : node);
  }

  private LogicalPlan rewrite(RunnableCommand command, Place<?> place) {
    LogicalPlan node = (LogicalPlan) command;
    if (command instanceof DropFunctionCommand drop
        && drop.isTemp()
        && (!place.holdsOurs() || drop.ifExists())) {
      return DriverCommand.of("DROP FUNCTION " + place.name, place::restore);
    }
    if (!place.holdsOurs() || !node.nodeName().matches("Create(SQL)?FunctionCommand")) {
      return node;
    }
    return DriverCommand.of(
        "CREATE FUNCTION " + place.name,
        () -> {
          place.clear();
          try {
            command.run(spark);
          } catch (Exception e) {
            place.restore();
            throw e;
          }
        });
  }
}
