package io.github.ndarrayspark.extensions.internal.rules;

import io.github.ndarrayspark.extensions.internal.parser.SelectorPart;
import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.base.ErrorClass;
import io.github.ndarrayspark.udfs.internal.select.Selectors;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.analysis.UnresolvedAttribute;
import org.apache.spark.sql.catalyst.expressions.BinaryOperator;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.Concat;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Not;
import org.apache.spark.sql.catalyst.expressions.UnaryMinus;
import org.apache.spark.sql.catalyst.expressions.UnresolvedNamedLambdaVariable;
import org.apache.spark.sql.catalyst.parser.ParseException;

/** Turns selectors and masks into array expressions once their types are known. */
final class ResolveSubscripts {
  private final SparkSession spark;

  ResolveSubscripts(SparkSession spark) {
    this.spark = spark;
  }

  Expression resolve(Expression expression) {
    return Subscript.of(expression)
        .map(subscript -> resolve(expression, subscript))
        .orElse(expression);
  }

  private Expression resolve(Expression expression, Subscript subscript) {
    Expression base = subscript.base();
    Expression content = subscript.content();
    boolean selectsByArray =
        base.resolved()
            && content.resolved()
            && RuleSteps.isArray(base)
            && RuleSteps.isArray(content);
    if (SelectorList.decode(content).isEmpty() && !selectsByArray) {
      return expression;
    }
    SelectorList written = SelectorList.in(content);
    SelectorList list = withVariantPaths(written);
    if (!list.equals(written)) {
      return subscript.with(list.encode());
    }
    if (!base.resolved() || !list.resolved()) {
      return expression;
    }
    Dialect dialect = Dialect.ofCall();
    boolean sparksOwn =
        list.soleIndex().isPresent()
            && (!RuleSteps.isArray(base)
                || (dialect == Dialect.SPARK && !RuleSteps.isArray(list.soleIndex().get())));
    return RuleSteps.settle(
        sparksOwn
            ? subscript.with(list.soleIndex().get())
            : Selectors.select(base, list.selectors(), dialect));
  }

  /**
   * Reads {@code v:f} as a path, not a range, wherever {@code v} has turned out to be a variant.
   */
  private SelectorList withVariantPaths(SelectorList list) {
    List<SelectorList.Entry> entries = new ArrayList<>();
    for (int i = 0; i < list.entries().size(); i++) {
      SelectorList.Entry entry = list.entries().get(i);
      if (entry.part() == SelectorPart.OR_PATH
          && endsInVariant(list.entries().get(i + 1).value())) {
        entries.add(
            new SelectorList.Entry(SelectorPart.INDEX, parse((byte[]) entry.value().eval(null))));
        i += 2;
      } else {
        entries.add(entry);
      }
    }
    return new SelectorList(entries);
  }

  /** A path binds more tightly than any operator, so it starts from the last operand. */
  private static boolean endsInVariant(Expression lower) {
    boolean operator =
        lower instanceof BinaryOperator
            || lower instanceof UnaryMinus
            || lower instanceof Concat
            || lower instanceof Not
            || (lower instanceof Cast && lower.getTagValue(Cast.USER_SPECIFIED_CAST()).isEmpty());
    if (operator && lower.children().nonEmpty()) {
      return endsInVariant(lower.children().last());
    }
    return lower.resolved() && lower.dataType().typeName().equals("variant");
  }

  private Expression parse(byte[] text) {
    try {
      // Spark takes such a name for a column if no lambda around it declares it.
      return spark
          .sessionState()
          .sqlParser()
          .parseExpression(new String(text, StandardCharsets.UTF_8))
          .transformUp(
              RuleSteps.everywhere(
                  part ->
                      part instanceof UnresolvedAttribute name
                          ? new UnresolvedNamedLambdaVariable(name.nameParts())
                          : part));
    } catch (ParseException e) {
      throw ErrorClass.INVALID_INDEX.atAnalysis(
          "A variant cannot be a slice bound, and this is not a path into one: %s", e.getMessage());
    }
  }
}
