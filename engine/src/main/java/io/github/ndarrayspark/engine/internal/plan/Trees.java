package io.github.ndarrayspark.engine.internal.plan;

import io.github.ndarrayspark.connector.internal.catalog.CaseClasses;
import io.github.ndarrayspark.engine.internal.store.Tuples;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.And;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GetStructField;
import org.apache.spark.sql.catalyst.expressions.IsNull;
import org.apache.spark.sql.catalyst.expressions.KnownFloatingPointNormalized;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.optimizer.NormalizeNaNAndZero;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.IntegralType;
import org.apache.spark.sql.types.StructType;

/** Small things that the planner does with Catalyst's expressions. */
public final class Trees {
  /** What a column holds that only marks where there is a cell. */
  static final Literal ONE = new Literal(1, DataTypes.IntegerType);

  private Trees() {}

  static Attribute attribute(String name, DataType type, boolean nullable) {
    return org.apache.spark.sql.catalyst.types.DataTypeUtils.toAttribute(
        DataTypes.createStructField(name, type, nullable));
  }

  public static Alias alias(Expression value, String name) {
    return CaseClasses.create(Alias.class, value, name);
  }

  static Expression cast(Expression value, DataType type) {
    return value.dataType().equals(type) ? value : new Cast(value, type, scala.Option.apply("UTC"));
  }

  static Expression unaliased(Expression expression) {
    return expression instanceof Alias alias ? alias.child() : expression;
  }

  /** Replaces, from the top down, each part for which a function gives something. */
  static Expression replace(Expression expression, Function<Expression, Expression> change) {
    Expression changed = change.apply(expression);
    return changed != null ? changed : expression.mapChildren(child -> replace(child, change));
  }

  public static List<Expression> conjuncts(Expression condition) {
    return condition instanceof And and
        ? Stream.concat(conjuncts(and.left()).stream(), conjuncts(and.right()).stream()).toList()
        : List.of(condition);
  }

  /** A key less what makes -0.0 equal 0.0, which keys here do anyway. */
  public static Expression unnormalized(Expression key) {
    return key instanceof KnownFloatingPointNormalized known
            && known.child() instanceof NormalizeNaNAndZero normalized
        ? normalized.child()
        : key;
  }

  /** A key less any cast between whole numbers that changes no value. */
  static Expression unwidened(Expression key) {
    return key instanceof Cast cast
            && cast.dataType() instanceof IntegralType
            && cast.child().dataType() instanceof IntegralType
            && Cast.canUpCast(cast.child().dataType(), cast.dataType())
        ? cast.child()
        : key;
  }

  /** The scalars that tell a key's values apart: itself, or the fields of a struct. */
  static List<Expression> scalars(Expression key) {
    if (!(key.dataType() instanceof StructType struct)) {
      return List.of(unnormalized(key));
    }
    List<Expression> fields =
        new ArrayList<>(key.nullable() ? List.of(new IsNull(key)) : List.of());
    for (int i = 0; i < struct.length(); i++) {
      fields.addAll(scalars(new GetStructField(key, i, scala.Option.empty())));
    }
    return fields;
  }

  static void requireKey(Expression key) {
    if (!Tuples.takes(key.dataType())) {
      throw new Declined("a key has the type " + key.dataType().sql());
    }
  }
}
