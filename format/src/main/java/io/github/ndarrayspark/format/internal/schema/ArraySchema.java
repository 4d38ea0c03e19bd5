package io.github.ndarrayspark.format.internal.schema;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What an array is. Without dimensions it is a plain table that keeps every row.
 *
 * <p>Columns are numbered dimensions first, then attributes. Attributes keep their order, and when
 * one is {@link AttributeChanges dropped} the log renumbers what it knows of every file. Dimensions
 * may {@link Growth grow}.
 *
 * @param sortColumns attributes that cluster the rows of a table without dimensions
 * @param allowsDuplicates whether every row is kept, rather than a write replacing cells
 * @param cellCapacity the most cells in a stored tile; a fuller one splits along the curve
 */
public record ArraySchema(
    List<Dimension> dimensions,
    List<Field> attributes,
    List<String> sortColumns,
    CellOrder cellOrder,
    boolean allowsDuplicates,
    int cellCapacity)
    implements Serializable {
  public static final int MAX_DIMENSIONS = 32;
  public static final int MAX_COLUMNS = 10_000;
  public static final int MAX_CELL_CAPACITY = 1 << 22;
  public static final int DEFAULT_CELL_CAPACITY = 1 << 16;
  public static final int DEFAULT_ROW_CAPACITY = 1 << 13;

  public static final String VALID_FROM = "_valid_from";
  public static final String VALID_TO = "_valid_to";
  public static final String SYSTEM_TIME = "_system_time";
  public static final String FILE = "_file";
  public static final String POSITION = "_position";

  private static final Set<String> RESERVED =
      Set.of(VALID_FROM, VALID_TO, SYSTEM_TIME, FILE, POSITION);

  public ArraySchema {
    dimensions = List.copyOf(dimensions);
    attributes = List.copyOf(attributes);
    sortColumns = List.copyOf(sortColumns);
    allowsDuplicates |= dimensions.isEmpty();
    checkLimits(dimensions.size(), attributes.size(), cellCapacity);
    checkNames(dimensions, attributes);
    checkSortColumns(sortColumns, dimensions, attributes);
  }

  /** An array with the default order and capacity, in which a write replaces cells. */
  public static ArraySchema array(List<Dimension> dimensions, List<Field> attributes) {
    return new ArraySchema(
        dimensions, attributes, List.of(), CellOrder.Z_ORDER, false, DEFAULT_CELL_CAPACITY);
  }

  /** A table that keeps every row, clustered by the sort columns if there are any. */
  public static ArraySchema table(List<Field> columns, List<String> sortColumns) {
    return new ArraySchema(
        List.of(), columns, sortColumns, CellOrder.ROW_MAJOR, true, DEFAULT_ROW_CAPACITY);
  }

  public ArraySchema withAddedAttributes(List<Field> added) {
    List<Field> all = new ArrayList<>(attributes);
    for (Field field : added) {
      if (!field.nullable() && !field.hasInitialValue()) {
        throw invalid(
            "Attribute `%s` cannot be NOT NULL without a DEFAULT, since existing cells have no value for it."
                .formatted(field.name()));
      }
      all.add(field);
    }
    return new ArraySchema(dimensions, all, sortColumns, cellOrder, allowsDuplicates, cellCapacity);
  }

  /** The same array under dimensions that have grown, or that have other tile extents. */
  public ArraySchema withDimensions(List<Dimension> others) {
    return new ArraySchema(
        others, attributes, sortColumns, cellOrder, allowsDuplicates, cellCapacity);
  }

  public int rank() {
    return dimensions.size();
  }

  public int columnCount() {
    return dimensions.size() + attributes.size();
  }

  public Field field(int column) {
    return column < rank() ? dimensions.get(column).field() : attributes.get(column - rank());
  }

  public List<Field> fields() {
    return IntStream.range(0, columnCount()).mapToObj(this::field).toList();
  }

  public DType storedType(int column) {
    return column < rank() ? dimensions.get(column).storedType() : field(column).type();
  }

  /** A column's values as users see them: labels in place of their positions. */
  public Vector shown(int column, Vector stored) {
    if (column >= 0
        && column < rank()
        && dimensions.get(column) instanceof Dimension.Labelled axis) {
      return axis.labels().take(Arrays.copyOf(((IntVector) stored).values(), stored.length()));
    }
    return stored;
  }

  /** The number of the column with this name, in any case, or -1. */
  public int indexOf(String name) {
    for (int column = 0; column < columnCount(); column++) {
      if (field(column).name().equalsIgnoreCase(name)) {
        return column;
      }
    }
    return -1;
  }

  /** The number of the column with this name, or an error that lists the columns. */
  public int column(String name) {
    int column = indexOf(name);
    if (column < 0) {
      throw new ArrayException(
          ArrayException.Code.INVALID_ARGUMENT,
          "The array has no column `%s`. Use one of %s."
              .formatted(name, fields().stream().map(Field::name).toList()));
    }
    return column;
  }

  /** The columns that place a cell and give the MBR: the dimensions, or else the sort columns. */
  public int[] keyColumns() {
    return dimensions.isEmpty()
        ? sortColumns.stream().mapToInt(this::indexOf).toArray()
        : IntStream.range(0, rank()).toArray();
  }

  private static void checkLimits(int dimensions, int attributes, int cellCapacity) {
    if (dimensions + attributes == 0) {
      throw invalid("An array needs at least one column.");
    }
    if (dimensions > MAX_DIMENSIONS || dimensions + attributes > MAX_COLUMNS) {
      throw new ArrayException(
          ArrayException.Code.LIMIT_EXCEEDED,
          ("An array has at most %d dimensions and %d columns, not %d and %d."
                  + " Fold some into array attributes.")
              .formatted(MAX_DIMENSIONS, MAX_COLUMNS, dimensions, dimensions + attributes));
    }
    if (cellCapacity < 1 || cellCapacity > MAX_CELL_CAPACITY) {
      throw new ArrayException(
          ArrayException.Code.LIMIT_EXCEEDED,
          "cell_capacity is %d. Give a number from 1 to %d."
              .formatted(cellCapacity, MAX_CELL_CAPACITY));
    }
  }

  private static void checkNames(List<Dimension> dimensions, List<Field> attributes) {
    Set<String> seen = new HashSet<>();
    for (Field field :
        Stream.concat(dimensions.stream().map(Dimension::field), attributes.stream()).toList()) {
      String folded = field.name().toLowerCase(Locale.ROOT);
      if (RESERVED.contains(folded)) {
        throw invalid("`%s` names a metadata column. Choose another name.".formatted(field.name()));
      }
      if (!seen.add(folded)) {
        throw invalid("Two columns are called `%s`. Rename one.".formatted(field.name()));
      }
    }
  }

  private static void checkSortColumns(
      List<String> names, List<Dimension> dimensions, List<Field> attributes) {
    if (!names.isEmpty() && !dimensions.isEmpty()) {
      throw invalid(
          "An array is ordered by its dimensions. Remove sort_columns or the dimensions.");
    }
    if (names.size() > MAX_DIMENSIONS) {
      throw invalid("Give at most " + MAX_DIMENSIONS + " sort_columns.");
    }
    for (String name : names) {
      if (attributes.stream()
          .noneMatch(field -> field.name().equalsIgnoreCase(name) && field.type().isScalar())) {
        throw invalid(
            "Cannot sort by `%s`. Use scalar columns from %s."
                .formatted(name, attributes.stream().map(Field::name).toList()));
      }
    }
  }

  private static ArrayException invalid(String message) {
    return new ArrayException(ArrayException.Code.INVALID_SCHEMA, message);
  }
}
