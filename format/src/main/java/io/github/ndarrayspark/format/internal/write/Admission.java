package io.github.ndarrayspark.format.internal.write;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.schema.Growth;
import io.github.ndarrayspark.format.internal.schema.Precision;
import io.github.ndarrayspark.format.internal.tile.Cells;
import io.github.ndarrayspark.format.internal.tile.Tiler;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.DoubleVector;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.LongVector;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/** Checks cells as users give them, and turns them into stored form. */
public final class Admission {
  /** The most bytes in one attribute of one cell. */
  public static final int MAX_VALUE_BYTES = 256 << 20;

  private final ArraySchema schema;
  private final int time;
  private final Map<Integer, Map<Object, Integer>> positionsOfLabels = new HashMap<>();

  public Admission(ArraySchema schema) {
    this.schema = schema;
    this.time = Growth.timeAxis(schema);
  }

  /** Valid times may be null here, for an interval without that end. */
  public Cells admit(Cells given) {
    return placeTimes(admitButTimes(given));
  }

  /** Turns the labels of the time dimension, if there is one, into positions. */
  public Cells placeTimes(Cells cells) {
    return time < 0
        ? cells
        : cells.with(
            time,
            positions(
                time, (Dimension.Labelled) schema.dimensions().get(time), cells.column(time)));
  }

  /** As {@link #admit}, but the time dimension keeps its labels, which may be new. */
  public Cells admitButTimes(Cells given) {
    Cells stored =
        new Cells(
            given.length(), schema.columnCount(), column -> admit(column, given.column(column)));
    if (stored.column(Cells.VALID_FROM) != null || stored.column(Cells.VALID_TO) != null) {
      checkIntervals(stored);
    }
    return stored;
  }

  /** As {@link #admit}, for the attributes of cells whose coordinates need no check. */
  public List<Vector> admitAttributes(List<Vector> attributes) {
    return IntStream.range(0, attributes.size())
        .mapToObj(i -> admit(schema.rank() + i, attributes.get(i)))
        .toList();
  }

  /** Refuses a tile of one write that holds a coordinate twice at one valid time. */
  static void refuseDuplicates(ArraySchema schema, Cells tile) {
    if (schema.allowsDuplicates() || !Tiler.hasRepeats(tile, schema.rank())) {
      return;
    }
    for (int cell = 1; cell < tile.length(); cell++) {
      if (tile.time(Cells.VALID_FROM, cell) < tile.time(Cells.VALID_TO, cell - 1)
          && Tiler.sameCoordinates(tile, schema.rank(), cell - 1, cell)) {
        throw new ArrayException(
            ArrayException.Code.DUPLICATE_COORDINATE,
            ("This write holds the coordinate %s twice. Remove or aggregate the repeated rows, give"
                    + " them disjoint valid intervals, or create the array with duplicates = 'allow' to keep every row.")
                .formatted(coordinates(schema, tile, cell)));
      }
    }
  }

  private Vector admit(int column, Vector values) {
    if (column < 0) {
      return values == null ? null : times(column, (LongVector) values);
    }
    Field field = schema.field(column);
    if (column >= schema.rank()) {
      if (!field.nullable() && values.nullCount() > 0) {
        throw new ArrayException(
            ArrayException.Code.INVALID_VALUE,
            "Column `%s` is NOT NULL, but the write holds a NULL. Give it a value."
                .formatted(field.name()));
      }
      checkSizes(field, values);
      return Precision.of(field).map(precision -> precision.round(values)).orElse(values);
    }
    Dimension dimension = schema.dimensions().get(column);
    if (values.nullCount() > 0) {
      throw refused(
          dimension, "NULL", "Every cell needs all its coordinates; filter such rows out.");
    }
    if (dimension instanceof Dimension.Integral axis) {
      checkDomain(axis, values);
    } else if (dimension instanceof Dimension.Real axis) {
      return reals(axis, (DoubleVector) values);
    } else if (dimension instanceof Dimension.Labelled axis) {
      return column == time ? refuseNaN(axis, values) : positions(column, axis, values);
    }
    return values;
  }

  private static Vector refuseNaN(Dimension axis, Vector labels) {
    for (int i = 0; labels.type().isFloating() && i < labels.length(); i++) {
      if (Values.isNaN(labels, i)) {
        throw refused(axis, "NaN", "It cannot be a label; filter such rows out.");
      }
    }
    return labels;
  }

  private static void checkDomain(Dimension.Integral axis, Vector values) {
    long[] keys = Values.keys(values);
    for (int i = 0; i < values.length(); i++) {
      if (keys[i] < axis.first() || keys[i] > axis.last()) {
        throw outside(axis, Values.show(values, i));
      }
    }
  }

  private static Vector reals(Dimension.Real axis, DoubleVector given) {
    double[] values = new double[given.length()];
    for (int i = 0; i < values.length; i++) {
      values[i] = given.values()[i] + 0.0; // Turns -0.0 into 0.0.
      if (!(values[i] >= axis.low() && values[i] < axis.high())) {
        throw outside(axis, Double.toString(values[i]));
      }
    }
    return new DoubleVector(given.type(), values, values.length, null);
  }

  private Vector positions(int column, Dimension.Labelled axis, Vector labels) {
    Map<Object, Integer> known = positionsOfLabels.computeIfAbsent(column, key -> new HashMap<>());
    for (int position = known.size(); position < axis.labels().length(); position++) {
      known.put(Values.identity(axis.labels(), position), position);
    }
    int[] positions = new int[labels.length()];
    for (int i = 0; i < positions.length; i++) {
      // Cells mostly come in order, so the last label or the one after it is worth a look.
      int guess = i == 0 ? 0 : positions[i - 1];
      if (Values.compare(labels, i, axis.labels(), guess) != 0
          && (++guess == axis.labels().length()
              || Values.compare(labels, i, axis.labels(), guess) != 0)) {
        guess = known.getOrDefault(Values.identity(labels, i), -1);
      }
      if (guess < 0) {
        throw refused(
            axis,
            Values.show(labels, i),
            "It is not one of the dimension's labels. Use a label, or add this one with ALTER ARRAY ... ADD LABELS.");
      }
      positions[i] = guess;
    }
    return new IntVector(DType.INT32, positions, positions.length, null);
  }

  private static Vector times(int column, LongVector given) {
    long[] times = new long[given.length()];
    Arrays.setAll(times, i -> given.isNull(i) ? Cells.defaultTime(column) : given.values()[i]);
    return new LongVector(DType.INT64, times, times.length, null);
  }

  private static void checkIntervals(Cells cells) {
    for (int cell = 0; cell < cells.length(); cell++) {
      long from = cells.time(Cells.VALID_FROM, cell);
      long to = cells.time(Cells.VALID_TO, cell);
      if (from >= to) {
        throw new ArrayException(
            ArrayException.Code.INVALID_VALUE,
            "The valid interval [%s, %s) is empty. Give a _valid_from before _valid_to."
                .formatted(Values.show(DType.TIMESTAMP, from), Values.show(DType.TIMESTAMP, to)));
      }
    }
  }

  private static void checkSizes(Field field, Vector values) {
    for (int i = 0; values.byteSize() > MAX_VALUE_BYTES && i < values.length(); i++) {
      long bytes = values.slice(i, i + 1).byteSize();
      if (bytes > MAX_VALUE_BYTES) {
        throw new ArrayException(
            ArrayException.Code.LIMIT_EXCEEDED,
            "A value of `%s` takes %d bytes, and the most is %d. Spread it over several cells."
                .formatted(field.name(), bytes, MAX_VALUE_BYTES));
      }
    }
  }

  private static String coordinates(ArraySchema schema, Cells cells, int cell) {
    StringJoiner text = new StringJoiner(", ", "(", ")");
    for (int axis = 0; axis < schema.rank(); axis++) {
      Vector shown = schema.shown(axis, cells.column(axis).slice(cell, cell + 1));
      text.add(schema.field(axis).name() + " = " + Values.show(shown, 0));
    }
    return text.toString();
  }

  /** The refusal of a coordinate outside the domain. */
  public static ArrayException outside(Dimension dimension, String value) {
    return refused(
        dimension,
        value,
        "It lies outside the domain "
            + dimension.domain()
            + ". Filter such rows out, or widen the domain with ALTER ARRAY ... EXTEND.");
  }

  private static ArrayException refused(Dimension dimension, String value, String reason) {
    return new ArrayException(
        ArrayException.Code.INVALID_COORDINATE,
        "Cannot write a cell at %s = %s. %s".formatted(dimension.name(), value, reason));
  }
}
