package io.github.ndarrayspark.extensions.internal.rules;

import java.util.Optional;
import org.apache.spark.sql.catalyst.analysis.UnresolvedExtractValue;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GetArrayItem;
import org.apache.spark.sql.catalyst.expressions.GetMapValue;

/** {@code base[content]}, in any of the forms that it takes during Spark's analysis. */
record Subscript(Expression base, Expression content) {
  static Optional<Subscript> of(Expression expression) {
    if (expression instanceof UnresolvedExtractValue extract) {
      return Optional.of(new Subscript(extract.child(), extract.extraction()));
    }
    if (expression instanceof GetArrayItem item) {
      return Optional.of(new Subscript(item.child(), item.ordinal()));
    }
    return expression instanceof GetMapValue value
        ? Optional.of(new Subscript(value.child(), value.key()))
        : Optional.empty();
  }

  /** The same base with other content, for Spark to resolve anew. */
  Expression with(Expression newContent) {
    return new UnresolvedExtractValue(base, newContent);
  }
}
