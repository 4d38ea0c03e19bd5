package io.github.ndarrayspark.extensions.internal.statement;

import io.github.ndarrayspark.connector.internal.catalog.ArrayNames;
import io.github.ndarrayspark.connector.internal.catalog.Scope;
import io.github.ndarrayspark.extensions.internal.rules.EarlyRules;
import io.github.ndarrayspark.extensions.internal.rules.RuleSteps;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.SparkSessionExtensions;
import org.apache.spark.sql.catalyst.FunctionIdentifier;
import org.apache.spark.sql.catalyst.analysis.AnalysisContext;
import org.apache.spark.sql.catalyst.analysis.FunctionRegistryBase;
import org.apache.spark.sql.catalyst.analysis.UnresolvedFunction;
import org.apache.spark.sql.catalyst.analysis.UnresolvedTableValuedFunction;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.catalyst.trees.TreeNode;
import org.apache.spark.sql.connector.catalog.FunctionCatalog;
import org.apache.spark.sql.connector.catalog.Identifier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Lets a function that the user has defined win over one of ours with its name. Spark counts an
 * extension's functions as built in, and looks at those first.
 */
public final class UsersFunctions extends Rule<LogicalPlan> {
  private static final Logger LOG = LoggerFactory.getLogger(UsersFunctions.class);

  /** Before 4.2, a temporary function takes the place of a built-in one in the same table. */
  private static final boolean SHARE_A_TABLE =
      Stream.of("3.", "4.0.", "4.1.")
          .anyMatch(org.apache.spark.package$.MODULE$.SPARK_VERSION()::startsWith);

  private final SparkSession spark;
  private final Map<String, FunctionIdentifier> scalars;
  private final Map<String, FunctionIdentifier> tables;

  private UsersFunctions(SparkSession spark) {
    this.spark = spark;
    this.scalars = oursIn(spark.sessionState().functionRegistry());
    this.tables = oursIn(spark.sessionState().tableFunctionRegistry());
  }

  public static void injectInto(SparkSessionExtensions extensions) {
    EarlyRules.inject(extensions, UsersFunctions::new);
    if (SHARE_A_TABLE) {
      extensions.injectResolutionRule(TemporaryFunctions::new);
    }
  }

  @Override
  public LogicalPlan apply(LogicalPlan plan) {
    // A metastore is asked once for each name, however many calls there are.
    Map<String, Optional<List<String>>> known = new HashMap<>();
    return Plans.resolveUp(
        plan,
        node ->
            (node instanceof UnresolvedTableValuedFunction call
                    ? qualify(node, call.name(), known)
                    : node)
                .transformExpressionsUp(
                    RuleSteps.everywhere(
                        part ->
                            part instanceof UnresolvedFunction call
                                ? qualify(part, call.nameParts(), known)
                                : part)));
  }

  private <T extends TreeNode<T>> T qualify(
      T call, scala.collection.Seq<String> written, Map<String, Optional<List<String>>> known) {
    String name = written.head().toLowerCase(Locale.ROOT);
    if (written.size() != 1 || !(scalars.containsKey(name) || tables.containsKey(name))) {
      return call;
    }
    return known
        .computeIfAbsent(name, this::usersOwn)
        .map(full -> Plans.withField(call, 0, Scala.seq(full)))
        .orElse(call);
  }

  private Optional<List<String>> usersOwn(String name) {
    if (!SHARE_A_TABLE && seesTemporary(name)) {
      return Optional.of(List.of("system", "session", name));
    }
    boolean isReplaced =
        scalars.containsKey(name)
            ? !isOurs(spark.sessionState().functionRegistry(), scalars.get(name))
            : !isOurs(spark.sessionState().tableFunctionRegistry(), tables.get(name));
    return isReplaced ? Optional.empty() : inCatalog(spark, name);
  }

  /** A view sees only the temporary functions that it was made with. */
  private boolean seesTemporary(String name) {
    AnalysisContext context = AnalysisContext.get();
    return spark.sessionState().catalog().isTemporaryFunction(new FunctionIdentifier(name))
        && (context.catalogAndNamespace().isEmpty()
            || context.referredTempFunctionNames().exists(name::equalsIgnoreCase));
  }

  /** The full name of the current namespace's function of this name. */
  static Optional<List<String>> inCatalog(SparkSession spark, String name) {
    Scope scope = Scope.current(spark);
    Identifier function = Identifier.of(scope.namespace().toArray(String[]::new), name);
    try {
      return scope.catalog() instanceof FunctionCatalog catalog && catalog.functionExists(function)
          ? Optional.of(new ArrayNames.Qualified(catalog.name(), function).parts())
          : Optional.empty();
    } catch (Exception e) {
      // A metastore that hides its functions, or is out of reach, must not take ours away.
      LOG.debug("Could not look for a function named {}", name, e);
      return Optional.empty();
    }
  }

  static Map<String, FunctionIdentifier> oursIn(FunctionRegistryBase<?> registry) {
    Map<String, FunctionIdentifier> ours = new HashMap<>();
    for (FunctionIdentifier function : Scala.list(registry.listFunction())) {
      if (isOurs(registry, function)) {
        ours.put(function.funcName(), function);
      }
    }
    return ours;
  }

  static boolean isOurs(FunctionRegistryBase<?> registry, FunctionIdentifier function) {
    return registry
        .lookupFunction(function)
        .exists(
            info ->
                String.valueOf(info.getClassName())
                    .matches("io.github.ndarrayspark.*[.]internal[.].*"));
  }
}
