package io.github.ndarrayspark.engine.internal.plan;

import io.github.ndarrayspark.engine.internal.batch.Column;
import io.github.ndarrayspark.engine.internal.batch.Region;
import io.github.ndarrayspark.engine.internal.batch.Rows;
import io.github.ndarrayspark.engine.internal.batch.Source;
import io.github.ndarrayspark.engine.internal.store.Tuples;
import io.github.ndarrayspark.format.internal.tile.RowSorter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.Expression;

/**
 * The values of some keys that depend on one axis alone.
 *
 * @param rows the distances from the first key of those that are in the domain
 */
record AxisKeys(long first, int length, Rows rows, List<Column> columns) {
  /** Null if the keys cannot be worked out ahead. */
  static AxisKeys of(Relation relation, int axis, List<Expression> keys) {
    List<Column> columns = new ArrayList<>();
    for (Expression key : keys) {
      Source.Table table = Tuples.takes(key.dataType()) ? relation.tabulate(key, axis) : null;
      if (table == null) {
        return null;
      }
      columns.add(Column.of(table.values()));
    }
    if (columns.isEmpty()) {
      return null;
    }
    Region domain = relation.grid().domain();
    long first = domain.first(axis);
    int[] distances =
        Arrays.stream(domain.list(axis)).mapToInt(key -> (int) (key - first)).toArray();
    return new AxisKeys(
        first, (int) domain.span(axis), new Rows(distances, distances.length), columns);
  }

  /** Whether those of some expressions that depend on an axis alone tell all its keys apart. */
  static boolean identify(Relation relation, int axis, List<Expression> expressions) {
    List<Expression> keys =
        expressions.stream().filter(key -> relation.axisOf(key) == axis).toList();
    if (keys.stream().map(Trees::unwidened).anyMatch(relation.axes().get(axis).label()::equals)) {
      return true;
    }
    AxisKeys values = of(relation, axis, keys);
    Tuples tuples = new Tuples(keys.size());
    return values != null
        && values.addTo(tuples).length > 0
        && tuples.size() == values.rows.count();
  }

  /** The number that the tuples give to the keys at each distance. */
  int[] addTo(Tuples tuples) {
    return tuples.add(columns, rows, length).clone();
  }

  /** The distances in the domain, in the order of their keys. */
  int[] sorted() {
    int[] sorted = rows.toArray();
    new RowSorter(
            columns.stream()
                .map(column -> RowSorter.sortKeys(column.values()))
                .toArray(long[][]::new))
        .sort(sorted);
    return sorted;
  }
}
