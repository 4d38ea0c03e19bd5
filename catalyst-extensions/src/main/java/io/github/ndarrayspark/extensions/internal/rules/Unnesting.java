package io.github.ndarrayspark.extensions.internal.rules;

import io.github.ndarrayspark.extensions.internal.parser.Ordinality;
import io.github.ndarrayspark.udfs.internal.base.ErrorClass;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import io.github.ndarrayspark.udfs.internal.select.Unnest;
import java.util.List;
import org.apache.spark.sql.SparkSessionExtensions;
import org.apache.spark.sql.catalyst.FunctionIdentifier;
import org.apache.spark.sql.catalyst.analysis.UnresolvedAttribute;
import org.apache.spark.sql.catalyst.analysis.UnresolvedTableValuedFunction;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.ExpressionInfo;
import org.apache.spark.sql.catalyst.expressions.LateralSubquery;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.plans.InnerLike;
import org.apache.spark.sql.catalyst.plans.LeftOuter$;
import org.apache.spark.sql.catalyst.plans.logical.Generate;
import org.apache.spark.sql.catalyst.plans.logical.Join;
import org.apache.spark.sql.catalyst.plans.logical.LateralJoin;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.OneRowRelation;
import scala.Option;
import scala.Tuple3;

/**
 * {@code UNNEST} as a table function, which may use the columns to its left without {@code
 * LATERAL}.
 */
final class Unnesting {
  private static final String FUNCTION = "unnest";

  private Unnesting() {}

  static void injectFunctions(SparkSessionExtensions extensions) {
    inject(extensions, FUNCTION, false);
    inject(extensions, Ordinality.FUNCTION, true);
  }

  /** Makes a join lateral if its right side is an UNNEST of names that Spark could not resolve. */
  static LogicalPlan resolve(LogicalPlan plan) {
    if (plan instanceof Join join
        && (join.joinType() instanceof InnerLike || join.joinType() instanceof LeftOuter$)
        && isCorrelatedUnnest(join.right())) {
      LateralSubquery right =
          new LateralSubquery(
              join.right(),
              Scala.seq(List.of()),
              NamedExpression.newExprId(),
              Scala.seq(List.of()),
              Option.empty());
      return new LateralJoin(join.left(), right, join.joinType(), join.condition());
    }
    return plan;
  }

  private static boolean isCorrelatedUnnest(LogicalPlan plan) {
    if (plan.resolved()) {
      return false;
    }
    if (isUnnest(plan)) {
      return plan.expressions()
          .exists(argument -> argument.exists(UnresolvedAttribute.class::isInstance));
    }
    // Aliases may wrap it, but a query of its own sees nothing outside.
    return plan.children().size() == 1
        && plan.expressions().isEmpty()
        && isCorrelatedUnnest(plan.children().head());
  }

  private static boolean isUnnest(LogicalPlan plan) {
    if (plan instanceof UnresolvedTableValuedFunction call) {
      String name = call.name().mkString(".");
      return name.equalsIgnoreCase(FUNCTION) || name.equalsIgnoreCase(Ordinality.FUNCTION);
    }
    // From Spark 4.3 the grammar has an UNNEST of its own.
    return plan instanceof Generate generate
        && ((Expression) generate.generator()).prettyName().equals(FUNCTION);
  }

  private static void inject(SparkSessionExtensions extensions, String name, boolean ordinality) {
    String usage =
        name
            + "(a, ...) - One row for each item of the first axis, one column for each array"
            + (ordinality ? ", and the position from 1." : ".");
    extensions.injectTableFunction(
        new Tuple3<>(
            new FunctionIdentifier(name),
            new ExpressionInfo(
                Unnest.class.getName(),
                null,
                name,
                usage,
                "",
                "",
                "",
                "table_funcs",
                "",
                "",
                "built-in"),
            arrays -> rows(Scala.list(arrays), ordinality)));
  }

  private static LogicalPlan rows(List<Expression> arrays, boolean ordinality) {
    if (arrays.isEmpty()) {
      throw ErrorClass.WRONG_ARGUMENT_COUNT.atAnalysis("UNNEST needs at least one array.");
    }
    return new Generate(
        Unnest.of(arrays, ordinality),
        Scala.seq(List.of()),
        false,
        Option.empty(),
        Scala.seq(List.of()),
        new OneRowRelation());
  }
}
