package io.github.ndarrayspark.connector.internal.export;

import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.interchange.internal.base.SourceAxis;
import io.github.ndarrayspark.interchange.internal.cf.TimeUnits;
import io.github.ndarrayspark.interchange.internal.grid.Descriptions;
import io.github.ndarrayspark.interchange.internal.grid.SideVariables;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.spark.sql.types.StructField;

/**
 * One axis of the dense grid that some cells are laid out on.
 *
 * @param labels one for each position, or null where they count up from {@code first}
 */
record GridAxis(StructField column, Vector labels, long first, long length) {
  static GridAxis labelled(StructField column, Vector labels) {
    return new GridAxis(column, labels, 0, labels.length());
  }

  /** The whole of a stored dimension; nothing where only its cells can tell the coordinates. */
  static Optional<GridAxis> of(Dimension dimension) {
    StructField column = Schemas.toStructField(dimension);
    if (dimension instanceof Dimension.Labelled axis) {
      // A time that was added later has a later position, however early it is.
      boolean isTime =
          !axis.labels().type().isInteger()
              && !axis.labels().type().isFloating()
              && !axis.labels().type().equals(DType.STRING);
      isTime |= TimeUnits.isTime(ColumnNotes.text(column, TimeUnits.UNITS));
      return Optional.of(labelled(column, isTime ? monotonic(axis.labels()) : axis.labels()));
    } else if (dimension instanceof Dimension.Integral axis && axis.field().type().isInteger()) {
      long span = axis.last() - axis.first();
      long longest = axis.first() == 0 ? Integer.MAX_VALUE : SourceAxis.MAX_LABELS;
      if (span >= 0 && span < longest) {
        return Optional.of(new GridAxis(column, null, axis.first(), span + 1));
      }
    }
    return Optional.empty();
  }

  String name() {
    return column.name();
  }

  /** Whether a stored dimension's coordinates are this axis's positions, but for {@link #first}. */
  boolean isStoredAs(Dimension dimension) {
    return dimension instanceof Dimension.Labelled axis
        ? labels != null
            && SideVariables.fingerprint(labels) == SideVariables.fingerprint(axis.labels())
        : labels == null;
  }

  /** A dimension that stores these positions. */
  Dimension dimension(long extent) {
    Field declared = Schemas.toField(column);
    Field field = new Field(declared.name(), declared.type(), false, declared.metadata());
    return labels == null
        ? new Dimension.Integral(field, first, first + length - 1, extent)
        : new Dimension.Labelled(field, labels, extent);
  }

  /**
   * The values of the coordinate variable, if it has one.
   *
   * @param imported whether the grid came from a file, which would have said that it had one
   */
  Optional<Vector> coordinates(boolean imported) {
    if (length > SourceAxis.MAX_LABELS) {
      return Optional.empty();
    }
    Vector values =
        labels != null
            ? labels
            : Values.ofKeys(
                Schemas.toType(column.dataType()),
                LongStream.range(first, first + length).toArray(),
                null);
    boolean counts =
        values.type().isInteger()
            && IntStream.range(0, values.length()).allMatch(i -> Values.key(values, i) == i);
    return counts && imported && !column.metadata().contains(Descriptions.VARIABLE)
        ? Optional.empty()
        : Optional.of(values);
  }

  private static Vector monotonic(Vector labels) {
    long turns =
        IntStream.range(1, labels.length())
            .map(i -> Integer.signum(Values.compare(labels, i - 1, labels, i)))
            .distinct()
            .count();
    return turns <= 1
        ? labels
        : labels.take(
            IntStream.range(0, labels.length())
                .boxed()
                .sorted((i, j) -> Values.compare(labels, i, labels, j))
                .mapToInt(Integer::intValue)
                .toArray());
  }
}
