package io.github.ndarrayspark.connector.internal.export;

import io.github.ndarrayspark.connector.internal.access.Jobs;
import io.github.ndarrayspark.connector.internal.convert.RowAppender;
import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.connector.internal.source.FileTable;
import io.github.ndarrayspark.connector.internal.table.ArrayTable;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.ListVector;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.VectorBuilder;
import io.github.ndarrayspark.interchange.internal.base.SourceAxis;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructField;

/** Finds the coordinates along each axis of a grid. */
final class GridAxes {
  private GridAxes() {}

  /** Each key spans its stored dimension if it has one, and otherwise the values that occur. */
  static List<GridAxis> of(Dataset<Row> rows, List<StructField> keys, List<Dimension> stored) {
    Map<String, GridAxis> known = new HashMap<>();
    stored.forEach(
        dimension -> GridAxis.of(dimension).ifPresent(axis -> known.put(axis.name(), axis)));
    List<StructField> open = keys.stream().filter(key -> !known.containsKey(key.name())).toList();
    if (!open.isEmpty()) {
      Column[] sets = open.stream().map(GridAxes::distinct).toArray(Column[]::new);
      InternalRow found =
          Jobs.run(() -> rows.select(sets).queryExecution().executedPlan().executeCollect()[0]);
      for (int i = 0; i < sets.length; i++) {
        StructField key = open.get(i);
        DType type = DType.listOf(Schemas.toField(key).type());
        VectorBuilder list = new VectorBuilder(type);
        RowAppender.append(found, i, type, list);
        Vector labels = ((ListVector) list.build()).elements();
        if (labels.length() > SourceAxis.MAX_LABELS) {
          throw new ArrayException(
              ArrayException.Code.LIMIT_EXCEEDED,
              "`%s` has more than %d values, too many for an axis of a grid. Round them, or write the rows as Parquet."
                  .formatted(key.name(), SourceAxis.MAX_LABELS));
        }
        known.put(key.name(), GridAxis.labelled(key, ordered(labels, orderAtSource(rows, key))));
      }
    }
    return keys.stream().map(key -> known.get(key.name())).toList();
  }

  private static Column distinct(StructField key) {
    return functions.slice(
        functions.sort_array(functions.collect_set(ColumnNotes.reference(key))),
        1,
        SourceAxis.MAX_LABELS + 1);
  }

  /** The positions of the labels in the array or file that the key is read from. */
  private static Map<Object, Integer> orderAtSource(Dataset<Row> rows, StructField key) {
    Map<Object, Integer> positions = new HashMap<>();
    for (var leaves = rows.queryExecution().analyzed().collectLeaves().iterator();
        leaves.hasNext(); ) {
      Table table =
          leaves.next() instanceof DataSourceV2Relation relation ? relation.table() : null;
      List<Dimension> dimensions =
          table instanceof ArrayTable array
              ? array.snapshot().schema().dimensions()
              : table instanceof FileTable file ? file.arraySchema().dimensions() : List.of();
      for (Dimension dimension : dimensions) {
        if (positions.isEmpty()
            && dimension instanceof Dimension.Labelled
            && dimension.name().equals(key.name())) {
          Vector labels = GridAxis.of(dimension).orElseThrow().labels();
          IntStream.range(0, labels.length())
              .forEach(i -> positions.put(Values.identity(labels, i), i));
        }
      }
    }
    return positions;
  }

  /** Ascending labels in their source's order, if it has them all. -0.0 and 0.0 become one. */
  private static Vector ordered(Vector labels, Map<Object, Integer> source) {
    List<Integer> order = new ArrayList<>();
    for (int i = 0; i < labels.length(); i++) {
      if (i == 0 || Values.compare(labels, i - 1, labels, i) != 0) {
        order.add(i);
      }
    }
    if (order.stream().allMatch(i -> source.containsKey(Values.identity(labels, i)))) {
      order.sort(Comparator.comparing(i -> source.get(Values.identity(labels, i))));
    }
    return labels.take(order.stream().mapToInt(Integer::intValue).toArray());
  }
}
