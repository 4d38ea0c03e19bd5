package io.github.ndarrayspark.udfs.internal.call;

import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.Expression;
import scala.collection.immutable.IndexedSeq;

/** Hides which {@code IndexedSeq} this version of Scala means. */
public abstract class ExpressionShim extends Expression {
  /** Returns a copy with other children. */
  public abstract Expression withArguments(List<Expression> newArguments);

  @Override
  public final Expression withNewChildrenInternal(IndexedSeq<Expression> children) {
    return withArguments(Scala.list(children));
  }
}
