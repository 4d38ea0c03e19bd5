package io.github.ndarrayspark.format.internal.tile;

import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.LongVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;

/**
 * Cells in memory, column by column, in stored form.
 *
 * <p>The schema's columns count from 0, and the three times have negative numbers. A time column
 * may be absent: system time is then the coming commit's, and valid time is always.
 */
public final class Cells {
  /** Epoch milliseconds. */
  public static final int SYSTEM_TIME = -3;

  /** Epoch microseconds; the least long stands for no start. */
  public static final int VALID_FROM = -2;

  /** Epoch microseconds, excluded; the greatest long stands for no end. */
  public static final int VALID_TO = -1;

  public static final int FIRST_COLUMN = SYSTEM_TIME;

  private final int length;
  private final Vector[] slots;
  private final Box box;

  /** Cells whose columns, from {@link #FIRST_COLUMN} up to {@code columns}, a function gives. */
  public Cells(int length, int columns, IntFunction<Vector> source) {
    this(length, columns, source, null);
  }

  private Cells(int length, int columns, IntFunction<Vector> source, Box box) {
    this.length = length;
    this.box = box;
    this.slots = new Vector[columns - FIRST_COLUMN];
    Arrays.setAll(slots, slot -> source.apply(slot + FIRST_COLUMN));
  }

  /** Cells without times. */
  public static Cells of(List<Vector> columns) {
    return new Cells(
        columns.get(0).length(), columns.size(), column -> column < 0 ? null : columns.get(column));
  }

  /** A full tile on its way to a file. It has a {@link #box} in place of coordinates. */
  public static Cells filling(Box box, List<Vector> attributes) {
    return new Cells(
        box.cells(),
        box.rank() + attributes.size(),
        column -> column < box.rank() ? null : attributes.get(column - box.rank()),
        box);
  }

  /** One or more batches end to end. */
  public static Cells concat(List<Cells> parts) {
    return new Cells(
        parts.stream().mapToInt(Cells::length).sum(),
        parts.get(0).columnCount(),
        column ->
            parts.stream().allMatch(part -> part.column(column) == null)
                ? null
                : Vectors.concat(
                    parts.stream().map(part -> part.columnOrDefault(column)).toList()));
  }

  /** What an absent time column stands for. */
  public static long defaultTime(int column) {
    return column == VALID_TO ? Long.MAX_VALUE : Long.MIN_VALUE;
  }

  public static DType typeOf(ArraySchema schema, int column) {
    return column < 0 ? DType.INT64 : schema.storedType(column);
  }

  public int length() {
    return length;
  }

  /** The box that stands in for the coordinates, or null if they are columns. */
  public Box box() {
    return box;
  }

  public int columnCount() {
    return slots.length + FIRST_COLUMN;
  }

  /** The column, or null for an absent time column. */
  public Vector column(int column) {
    return slots[column - FIRST_COLUMN];
  }

  public long time(int column, int cell) {
    return column(column) instanceof LongVector times ? times.values()[cell] : defaultTime(column);
  }

  public Cells with(int column, Vector vector) {
    return new Cells(length, columnCount(), other -> other == column ? vector : column(other));
  }

  public Cells take(int[] positions) {
    return map(positions.length, vector -> vector.take(positions));
  }

  public long byteSize() {
    return Arrays.stream(slots).filter(Objects::nonNull).mapToLong(Vector::byteSize).sum();
  }

  private Vector columnOrDefault(int column) {
    Vector vector = column(column);
    return vector != null ? vector : Vectors.repeat(DType.INT64, defaultTime(column), length);
  }

  private Cells map(int newLength, UnaryOperator<Vector> change) {
    return new Cells(
        newLength,
        columnCount(),
        column -> column(column) == null ? null : change.apply(column(column)));
  }
}
