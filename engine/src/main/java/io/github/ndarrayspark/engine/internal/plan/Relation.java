package io.github.ndarrayspark.engine.internal.plan;

import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.engine.internal.batch.Source;
import io.github.ndarrayspark.engine.internal.grid.Grid;
import io.github.ndarrayspark.engine.internal.grid.Mapped;
import io.github.ndarrayspark.engine.internal.grid.Scan;
import io.github.ndarrayspark.engine.internal.map.Formula;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.BinaryComparison;
import org.apache.spark.sql.catalyst.expressions.Coalesce;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.If;
import org.apache.spark.sql.catalyst.expressions.IsNotNull;
import org.apache.spark.sql.catalyst.expressions.KnownNotNull;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.NamedLambdaVariable;
import org.apache.spark.sql.catalyst.expressions.Nondeterministic;
import org.apache.spark.sql.catalyst.expressions.Unevaluable;
import org.apache.spark.sql.catalyst.expressions.objects.LambdaVariable;

/**
 * Part of a logical plan, as a grid.
 *
 * <p>Each attribute of the plan has a meaning: an expression over the labels of the axes and the
 * grid's columns. What depends on one axis alone stays an expression until an operator needs its
 * values, and is then worked out once a key.
 *
 * @param meanings by the id of an attribute, or by an expression over scalar subqueries
 */
record Relation(
    Grid grid,
    List<Along> axes,
    List<Attribute> columns,
    Map<Object, Expression> meanings,
    List<Lookup> lookups) {

  /** The columns that say which sides of a full join have a cell share a name that starts so. */
  static final String SIDE = "side#";

  Relation with(Grid other, List<Attribute> otherColumns, Map<Object, Expression> otherMeanings) {
    return new Relation(other, axes, otherColumns, otherMeanings, lookups);
  }

  Relation with(Grid other) {
    return with(other, columns, meanings);
  }

  double cells() {
    return grid.cells(grid.domain());
  }

  /** The meaning of an expression of the plan. */
  Expression resolve(Expression expression) {
    return Trees.replace(
        Trees.unaliased(expression),
        part -> {
          if (part instanceof Attribute attribute && meanings.containsKey(attribute.exprId())) {
            return meanings.get(attribute.exprId());
          } else if (Subqueries.isScalar(part) && meanings.containsKey(part)) {
            return meanings.get(part);
          } else if (part instanceof KnownNotNull known) {
            Expression value = resolve(known.child());
            return value.nullable() ? new KnownNotNull(value) : value;
          } else if (part instanceof Coalesce either && either.children().size() == 2) {
            return ofEitherSide(
                resolve(either.children().head()), resolve(either.children().last()));
          } else if (part instanceof Unevaluable
              || part instanceof Nondeterministic
              || !isSteady(part)) {
            throw new Declined(part.prettyName() + " cannot be computed on tiles");
          }
          return null;
        });
  }

  /** The one axis that a meaning depends on, if it depends on nothing else; or -1. */
  int axisOf(Expression meaning) {
    if (meaning.references().size() != 1
        || meaning.exists(
            part -> part instanceof NamedLambdaVariable || part instanceof LambdaVariable)) {
      return -1;
    }
    return IntStream.range(0, axes.size())
        .filter(axis -> meaning.references().contains(axes.get(axis).label()))
        .findFirst()
        .orElse(-1);
  }

  /** As {@link Along#tabulate}. */
  Source.Table tabulate(Expression meaning, int axis) {
    return axes.get(axis).tabulate(meaning, axis, grid);
  }

  Formula formula(Expression meaning) {
    if (Schemas.toType(meaning.dataType()) == null) {
      throw new Declined("tiles hold no values of the type " + meaning.dataType().sql());
    }
    Binder binder = new Binder(this);
    Expression bound = binder.bind(meaning);
    return new Formula(bound, binder.sources(), binder.types());
  }

  /** The relation that has only these values, each under a name. */
  Relation select(List<?> names, List<Expression> values) {
    List<Attribute> kept = new ArrayList<>();
    List<Expression> computed = new ArrayList<>();
    Map<Object, Expression> selected = new HashMap<>();
    for (int i = 0; i < values.size(); i++) {
      Expression value = values.get(i);
      if (value instanceof Attribute
          || value.references().isEmpty()
          || axisOf(value) >= 0
          || isCheap(value)
          || sided(value) != null) {
        selected.put(names.get(i), value);
        for (Attribute column : columns) {
          if (value.references().contains(column) && !kept.contains(column)) {
            kept.add(column);
            computed.add(column);
          }
        }
      } else {
        kept.add(Trees.attribute("value", value.dataType(), value.nullable()));
        computed.add(value);
        selected.put(names.get(i), kept.get(kept.size() - 1));
      }
    }
    if (columns.containsAll(kept) && (grid instanceof Scan || kept.size() == columns.size())) {
      return with(grid, columns, selected);
    }
    return with(
        Mapped.columns(grid, computed.stream().map(this::formula).toList()), kept, selected);
  }

  /** A value that is NULL where a column, which marks one side of an outer join, is. */
  static Expression where(Attribute marker, Expression value) {
    return new If(new IsNotNull(marker), value, new Literal(null, value.dataType()));
  }

  /** One side of a full join always has the cell, so a key taken from either is just the key. */
  private static Expression ofEitherSide(Expression left, Expression right) {
    Attribute one = sided(left);
    Attribute other = sided(right);
    boolean isKey =
        one != null
            && other != null
            && one.name().equals(other.name())
            && !one.exprId().equals(other.exprId())
            && ((If) left).trueValue().equals(((If) right).trueValue());
    return isKey ? ((If) left).trueValue() : new Coalesce(Scala.seq(List.of(left, right)));
  }

  /** Comparing again wherever it is needed is quicker than keeping the result. */
  private static boolean isCheap(Expression value) {
    return value instanceof BinaryComparison comparison
        && comparison.left() instanceof Attribute
        && comparison.right() instanceof Literal;
  }

  private static Attribute sided(Expression value) {
    return value instanceof If choice
            && choice.predicate() instanceof IsNotNull test
            && test.child() instanceof Attribute marker
            && marker.name().startsWith(SIDE)
            && choice.falseValue() instanceof Literal otherwise
            && otherwise.value() == null
        ? marker
        : null;
  }

  private static boolean isSteady(Expression part) {
    return part.deterministic() || !part.children().forall(Expression::deterministic);
  }
}
