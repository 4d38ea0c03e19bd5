package io.github.ndarrayspark.engine.internal.sorted.plan;

import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.format.internal.filter.ColumnRange;
import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.filter.Filters;
import io.github.ndarrayspark.format.internal.filter.KeySet;
import io.github.ndarrayspark.format.internal.scan.Query;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Field;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.NullsFirst$;
import org.apache.spark.sql.catalyst.expressions.SortOrder;

/**
 * What a plan's attributes have to do with the sort columns of the table below it.
 *
 * @param pinned how many of the first sort columns the scan's filter leaves one value
 */
record KnownOrder(Map<ExprId, Key> keys, int pinned) {
  /**
   * A value that follows the sort column at some position.
   *
   * @param isExact whether it is that column, rather than a function of it that never decreases
   */
  record Key(int position, boolean isExact) {}

  /** The order of a scan's output. */
  static KnownOrder of(Query query, List<Attribute> output) {
    ArraySchema schema = query.schema();
    Map<ExprId, Key> keys = new HashMap<>();
    int[] columns = schema.keyColumns();
    int pinned = 0;
    for (int position = 0; position < columns.length; position++) {
      Field field = schema.field(columns[position]);
      if (!Schemas.ordersAsStored(field) || !ColumnRange.covers(field.type())) {
        break;
      }
      pinned += pinned == position && pins(query.filter(), columns[position]) ? 1 : 0;
      for (Attribute attribute : output) {
        if (schema.indexOf(attribute.name()) == columns[position]) {
          keys.put(attribute.exprId(), new Key(position, true));
        }
      }
    }
    return new KnownOrder(keys, pinned);
  }

  /** The order once some values have been named. */
  KnownOrder with(List<NamedExpression> named) {
    Map<ExprId, Key> all = new HashMap<>(keys);
    for (NamedExpression each : named) {
      Key key = keyOf((Expression) each);
      if (key != null) {
        all.put(each.exprId(), key);
      }
    }
    return new KnownOrder(all, pinned);
  }

  /** Null if the value follows no sort column. */
  Key keyOf(Expression value) {
    if (value instanceof Attribute attribute) {
      return keys.get(attribute.exprId());
    } else if (value instanceof Alias alias) {
      return keyOf(alias.child());
    }
    Expression argument = Monotone.argumentOf(value);
    Key inner = argument == null ? null : keyOf(argument);
    return inner == null ? null : new Key(inner.position, false);
  }

  /** Whether rows that agree in these values agree in the first sort column. */
  boolean fixesFirst(List<Expression> values) {
    return values.stream().map(this::keyOf).anyMatch(new Key(0, true)::equals);
  }

  /** How many sort columns it takes to reach the last that the plan reads. */
  int depth() {
    return keys.values().stream().mapToInt(key -> key.position + 1).max().orElse(0);
  }

  /** Whether rows in the table's order come partition by partition, each in the given order. */
  boolean serves(List<Expression> partition, List<SortOrder> order) {
    List<Key> fixed = new ArrayList<>();
    partition.stream().filter(each -> !each.foldable()).forEach(each -> fixed.add(keyOf(each)));
    int next = pinned;
    while (fixed.contains(new Key(next, true))) {
      next++;
    }
    for (Key key : fixed) {
      if (key == null || key.position > next) {
        return false;
      }
    }
    for (SortOrder each : order) {
      Key key = keyOf(each.child());
      boolean ascends =
          each.isAscending()
              && (each.nullOrdering().equals(NullsFirst$.MODULE$) || !each.child().nullable());
      if (key == null || key.position > next || (key.position == next && !ascends)) {
        return false;
      }
      next += key.position == next && key.isExact ? 1 : 0;
    }
    return true;
  }

  private static boolean pins(Filter filter, int column) {
    if (filter instanceof Filter.Junction all && all.needsAll()) {
      return all.parts().stream().anyMatch(part -> pins(part, column));
    } else if (filter instanceof Filter.InBytes test) {
      return test.column() == column && test.values().isOneValue();
    }
    KeySet keys = Filters.keysOf(filter, column);
    return keys.intervals() == 1 && keys.first(0) == keys.last(0);
  }
}
