package io.github.ndarrayspark.extensions.internal.rules;

import io.github.ndarrayspark.extensions.internal.parser.SelectorPart;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import io.github.ndarrayspark.udfs.internal.call.JavaExpression;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.analysis.UnresolvedAttribute;
import org.apache.spark.sql.catalyst.analysis.UnresolvedExtractValue;
import org.apache.spark.sql.catalyst.analysis.UnresolvedFunction$;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.Not;
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenContext;
import org.apache.spark.sql.catalyst.expressions.codegen.ExprCode;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.MergeIntoTable;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.DataType;

/**
 * Reads {@code ARRAY[x]} as an array of one element where nothing is called "array".
 *
 * <p>Only Spark knows all the places that a name may come from. So once an operator's inputs are
 * resolved, the name is put on trial for one pass of the analyzer, and judged in the next.
 */
final class ResolveSingletons {
  private ResolveSingletons() {}

  static Expression resolve(Expression expression, LogicalPlan operator) {
    if (!(expression instanceof UnresolvedExtractValue extract)) {
      return expression;
    }
    Optional<String> hidden = hiddenName(extract.child());
    if (hidden.isPresent() && operator.childrenResolved()) {
      var name = Scala.seq(List.of(hidden.get()));
      boolean unknown =
          operator instanceof MergeIntoTable
              && operator.resolveChildren(name, SQLConf.get().resolver()).isEmpty();
      return unknown
          ? singleton(extract)
          : new UnresolvedExtractValue(new UnresolvedAttribute(name), extract.extraction());
    }
    if (extract.child() instanceof OnTrial trial) {
      Expression name = trial.arguments().get(0);
      return isKeyword(name)
          ? singleton(extract)
          : new UnresolvedExtractValue(name, extract.extraction());
    }
    boolean ready =
        isKeyword(extract.child())
            && expression.origin().sqlText().isDefined()
            && SelectorList.in(extract.extraction()).soleIndex().isPresent()
            && operator.childrenResolved()
            && !awaitsAlias(operator);
    return ready
        ? new UnresolvedExtractValue(new OnTrial(List.of(extract.child())), extract.extraction())
        : expression;
  }

  private static Expression singleton(UnresolvedExtractValue brackets) {
    Expression item =
        SelectorList.in(brackets.extraction()).soleIndex().orElse(brackets.extraction());
    return UnresolvedFunction$.MODULE$.apply("nd_array", Scala.seq(List.of(item)), false);
  }

  private static Optional<String> hiddenName(Expression base) {
    List<Expression> fields =
        base instanceof Not not ? Scala.list(not.child().children()) : List.of();
    return fields.size() == 2
            && fields.get(0) instanceof Literal label
            && String.valueOf(label.value()).equals(SelectorPart.HIDDEN_NAME)
            && fields.get(1) instanceof Literal name
        ? Optional.of(name.value().toString())
        : Optional.empty();
  }

  private static boolean isKeyword(Expression name) {
    return name instanceof UnresolvedAttribute attribute
        && attribute.nameParts().size() == 1
        && attribute.nameParts().head().equalsIgnoreCase("array");
  }

  /** In {@code SELECT f(x) AS array, array[0]}, Spark finds the alias only once it is resolved. */
  private static boolean awaitsAlias(LogicalPlan operator) {
    return operator
        .expressions()
        .exists(
            column ->
                column instanceof Alias alias
                    && alias.name().equalsIgnoreCase("array")
                    && !alias.resolved()
                    && !alias.exists(ResolveSingletons::isKeyword));
  }

  /** Holds a name that Spark may still resolve. It never outlives analysis. */
  private static final class OnTrial extends JavaExpression {
    OnTrial(List<Expression> name) {
      super(name);
    }

    @Override
    public Expression withArguments(List<Expression> name) {
      return new OnTrial(name);
    }

    @Override
    protected Object parameters() {
      return List.of();
    }

    @Override
    public boolean resolved() {
      return false;
    }

    @Override
    public boolean nullable() {
      return true;
    }

    @Override
    public DataType dataType() {
      throw unresolved();
    }

    @Override
    public Object eval(InternalRow input) {
      throw unresolved();
    }

    @Override
    public ExprCode doGenCode(CodegenContext context, ExprCode code) {
      throw unresolved();
    }

    private IllegalStateException unresolved() {
      return new IllegalStateException("Not resolved: " + arguments());
    }
  }
}
