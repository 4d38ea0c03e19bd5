package io.github.ndarrayspark.udfs.internal.call;

import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.trees.Origin;

/**
 * What a Scala case class would give an expression: children, equality and copying. Java cannot
 * extend Spark's unary and binary expressions, so everything here starts from this class.
 */
public abstract class JavaExpression extends ExpressionShim implements Serializable {
  private final List<Expression> arguments;
  private final Origin place = super.origin();
  private transient scala.collection.immutable.List<Expression> children;
  private transient int hash;

  protected JavaExpression(List<Expression> arguments) {
    this.arguments = List.copyOf(arguments);
  }

  /** Everything besides the children that tells two expressions of this class apart. */
  protected abstract Object parameters();

  /** Spark forgets an origin when it serializes a tree, and then copies the tree on executors. */
  @Override
  public final Origin origin() {
    return place;
  }

  public final List<Expression> arguments() {
    return arguments;
  }

  @Override
  public final scala.collection.immutable.List<Expression> children() {
    if (children == null) {
      children = Scala.seq(arguments);
    }
    return children;
  }

  @Override
  public final int productArity() {
    return 1;
  }

  @Override
  public final Object productElement(int index) {
    return children();
  }

  @Override
  public final boolean canEqual(Object other) {
    return getClass().isInstance(other);
  }

  @Override
  public final Expression makeCopy(Object[] elements) {
    List<?> items = Scala.list((scala.collection.Iterable<?>) elements[0]);
    return withArguments(items.stream().map(Expression.class::cast).toList());
  }

  @Override
  public final Expression clone() {
    return withArguments(arguments.stream().map(Expression::clone).toList());
  }

  @Override
  public final boolean equals(Object other) {
    return other instanceof JavaExpression that
        && getClass() == that.getClass()
        && Objects.equals(parameters(), that.parameters())
        && arguments.equals(that.arguments);
  }

  @Override
  public final int hashCode() {
    // Parameters stay out: an enum's hash differs between JVMs.
    if (hash == 0) {
      hash = 31 * getClass().getName().hashCode() + arguments.hashCode();
    }
    return hash;
  }

  /** Spark would look the fields up by Scala reflection. */
  @Override
  @SuppressWarnings({"rawtypes", "unchecked"}) // The JSON class differs between Spark versions.
  public final scala.collection.immutable.List jsonFields() {
    return Scala.seq(List.of());
  }
}
