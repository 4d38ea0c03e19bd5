package io.github.ndarrayspark.engine.internal.plan;

import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.engine.internal.batch.AxisMap;
import io.github.ndarrayspark.engine.internal.batch.Region;
import io.github.ndarrayspark.engine.internal.exec.CellShape;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.types.StructField;

/** Finds the array that a relation's rows are the cells of. */
final class ResultShape {
  private static final int TILE_CELLS = ArraySchema.DEFAULT_CELL_CAPACITY;

  private ResultShape() {}

  /** Nothing unless each axis has a column that tells its keys apart. */
  static Optional<CellShape> of(
      Relation relation, List<Attribute> output, List<Expression> values) {
    List<Integer> axes = new ArrayList<>();
    List<Dimension> dimensions = new ArrayList<>();

    List<Integer> columns = new ArrayList<>();
    List<Field> attributes = new ArrayList<>();
    for (int i = 0; i < values.size(); i++) {
      int axis = relation.axisOf(values.get(i));
      Attribute column = output.get(i);
      Field field =
          Schemas.toField(
              new StructField(column.name(), column.dataType(), true, column.metadata()));
      Dimension dimension =
          axis < 0 || axes.contains(axis) ? null : dimension(relation, axis, values.get(i), field);
      if (dimension == null) {
        columns.add(i);
        attributes.add(field);
      } else {
        axes.add(axis);
        dimensions.add(dimension);
      }
    }
    boolean hasDistinctNames =
        output.stream().map(column -> column.name().toLowerCase(Locale.ROOT)).distinct().count()
            == output.size();
    if (axes.isEmpty() || axes.size() < relation.axes().size() || !hasDistinctNames) {
      return Optional.empty();
    }
    List<AxisMap> maps = new ArrayList<>();
    Region domain = relation.grid().domain();
    for (int i = 0; i < axes.size(); i++) {
      int axis = axes.get(i);
      maps.add(
          dimensions.get(i) instanceof Dimension.Labelled
              ? positions(domain, axis)
              : AxisMap.identity(axis));
    }
    return Optional.of(
        new CellShape(ArraySchema.array(deepened(dimensions), attributes), maps, columns));
  }

  /** Numbers the keys of the domain from 0. */
  private static AxisMap positions(Region domain, int axis) {
    long[] targets = new long[(int) domain.span(axis)];
    Arrays.fill(targets, AxisMap.NONE);
    long[] keys = domain.list(axis);
    for (int position = 0; position < keys.length; position++) {
      targets[(int) (keys[position] - keys[0])] = position;
    }
    return AxisMap.of(axis, keys[0], targets);
  }

  private static Dimension dimension(Relation relation, int axis, Expression value, Field column) {
    Along along = relation.axes().get(axis);
    Field field = new Field(column.name(), column.type(), false, column.metadata());
    if (along.labels() == null && value instanceof Attribute) {
      return along.dimension().as(field);
    }
    AxisKeys keys =
        AxisKeys.identify(relation, axis, List.of(value))
            ? AxisKeys.of(relation, axis, List.of(value))
            : null;
    if (keys == null) {
      return null;
    }
    Vector labels = keys.columns().get(0).values().take(keys.rows().toArray());
    boolean isValid =
        IntStream.range(0, labels.length())
            .noneMatch(i -> labels.isNull(i) || Values.isNaN(labels, i));
    long extent = ((Dimension.Discrete) along.dimension()).extent();
    return isValid
        ? new Dimension.Labelled(field, labels, Math.min(extent, labels.length()))
        : null;
  }

  /** Where axes have gone or shrunk, doubles the extents of the rest until a tile is full again. */
  private static List<Dimension> deepened(List<Dimension> given) {
    List<Dimension> dimensions = new ArrayList<>(given);
    for (boolean grew = true; grew; ) {
      grew = false;
      for (int i = dimensions.size() - 1; i >= 0; i--) {
        double cells =
            dimensions.stream()
                .mapToDouble(
                    each ->
                        each instanceof Dimension.Discrete axis
                            ? (double) axis.extent()
                            : TILE_CELLS)
                .reduce(1, (a, b) -> a * b);
        if (dimensions.get(i) instanceof Dimension.Labelled axis
            && axis.extent() < axis.labels().length()
            && cells * 8 <= TILE_CELLS) {
          dimensions.set(i, new Dimension.Labelled(axis.field(), axis.labels(), 2 * axis.extent()));
          grew = true;
        }
      }
    }
    return dimensions;
  }
}
