package io.github.ndarrayspark.engine.internal.plan;

import io.github.ndarrayspark.engine.internal.batch.Source;
import io.github.ndarrayspark.engine.internal.reduce.Declared;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.BoundReference;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.aggregate.DeclarativeAggregate;
import org.apache.spark.sql.types.DataType;

/** Turns meanings into expressions over the sources of one loop. */
final class Binder {
  /** With more parts than this, a loop would be too long for the JVM to compile. */
  private static final int MOST_PARTS = 250;

  private final Relation relation;
  private final List<Expression> inputs = new ArrayList<>();
  private final List<Source> sources = new ArrayList<>();
  private int parts;

  Binder(Relation relation) {
    this.relation = relation;
  }

  Expression bind(Expression meaning) {
    return Trees.replace(meaning, this::input);
  }

  /** Takes an aggregate of the plan, and the meaning of its filter or null. */
  Declared bind(DeclarativeAggregate function, Expression filter) {
    Expression bound =
        function.mapChildren(child -> child.foldable() ? child : bind(relation.resolve(child)));
    Expression boundFilter = filter == null ? null : bind(filter);
    return new Declared((DeclarativeAggregate) bound, boundFilter, sources(), types());
  }

  List<Source> sources() {
    return List.copyOf(sources);
  }

  List<DataType> types() {
    return inputs.stream().map(Expression::dataType).toList();
  }

  private Expression input(Expression part) {
    if (++parts > MOST_PARTS) {
      throw new Declined("an expression has more than " + MOST_PARTS + " parts");
    }
    if (!inputs.contains(part)) {
      Source source = sourceOf(part);
      if (source == null) {
        return null;
      }
      inputs.add(part);
      sources.add(source);
    }
    return new BoundReference(inputs.indexOf(part), part.dataType(), true);
  }

  private Source sourceOf(Expression part) {
    int axis = relation.axisOf(part);
    if (part instanceof Attribute attribute) {
      return axis >= 0
          ? relation.axes().get(axis).source(axis)
          : new Source.Cell(relation.columns().indexOf(attribute));
    }
    return axis >= 0 ? relation.tabulate(part, axis) : null;
  }
}
