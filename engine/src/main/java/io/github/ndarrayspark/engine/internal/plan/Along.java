package io.github.ndarrayspark.engine.internal.plan;

import io.github.ndarrayspark.connector.internal.column.SparkColumns;
import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.engine.internal.batch.Region;
import io.github.ndarrayspark.engine.internal.batch.Rows;
import io.github.ndarrayspark.engine.internal.batch.Source;
import io.github.ndarrayspark.engine.internal.grid.Grid;
import io.github.ndarrayspark.engine.internal.map.ValueSink;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.stream.LongStream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.BoundReference;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.vectorized.ColumnarArray;

/**
 * What the keys of an axis stand for.
 *
 * @param label how expressions name it
 * @param labels the label of each key from 0; null if keys are coordinates themselves
 * @param dimension the one that it comes from
 */
record Along(Attribute label, Vector labels, Dimension dimension) {
  /** Expressions are worked out for at most this many keys of an axis. */
  private static final int MOST_KEYS = 1 << 21;

  Source.OfAxis source(int axis) {
    return labels == null
        ? new Source.Coordinate(axis, dimension.field().type())
        : new Source.Table(axis, 0, labels);
  }

  /**
   * Works an expression of the label out once for each key. Gives null if there are too many, or if
   * it fails for one: a cell with that key may never reach it.
   */
  Source.Table tabulate(Expression expression, int axis, Grid grid) {
    Region domain = grid.domain();
    DType type = Schemas.toType(expression.dataType());
    double span = domain.span(axis);
    if (type == null
        || span > MOST_KEYS
        || (labels == null && span > 1 << 12 && span > grid.cells(domain))) {
      return null;
    }
    long first = domain.first(axis);
    long[] keys = LongStream.rangeClosed(first, domain.last(axis)).toArray();
    Vector inputs = labelsAt(keys);
    if (expression.equals(label)) {
      return new Source.Table(axis, first, inputs);
    }
    ArrayData given = new ColumnarArray(SparkColumns.of(label.dataType(), inputs), 0, keys.length);
    Expression bound =
        Trees.replace(
            expression,
            part -> part.equals(label) ? new BoundReference(0, label.dataType(), false) : null);
    InternalRow row = new GenericInternalRow(1);
    ValueSink values = new ValueSink(type, keys.length);
    try {
      for (int i = 0; i < keys.length; i++) {
        if (domain.keys(axis).meets(keys[i], keys[i])) {
          row.update(0, given.get(i, label.dataType()));
          values.set(i, bound.eval(row));
        }
      }
    } catch (Exception e) { // Scala code throws checked exceptions too.
      return null;
    }
    return new Source.Table(axis, first, values.build());
  }

  Vector labelsAt(long[] keys) {
    return source(0).at(keys, keys.length).flat(Rows.all(keys.length), Scratch.NONE);
  }
}
