package io.github.ndarrayspark.udfs.internal.elementwise;

import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.spark.sql.catalyst.expressions.Expression;

/** Rewrites expression trees without Scala's partial functions. */
public final class Rewrites {
  private Rewrites() {}

  /** Applies {@code rule} to every node, children first. What it returns is not visited again. */
  public static Expression rewriteUp(Expression tree, UnaryOperator<Expression> rule) {
    return rule.apply(mapChildren(tree, child -> rewriteUp(child, rule)));
  }

  public static Expression mapChildren(Expression node, UnaryOperator<Expression> rule) {
    List<Expression> children = Scala.list(node.children());
    return children.isEmpty()
        ? node
        : node.withNewChildren(Scala.seq(children.stream().map(rule).toList()));
  }
}
