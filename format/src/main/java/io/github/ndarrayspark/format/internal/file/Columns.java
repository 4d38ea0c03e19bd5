package io.github.ndarrayspark.format.internal.file;

import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.tile.Cells;
import io.github.ndarrayspark.format.internal.type.DType;

/** The Parquet columns of a data file. Each group has a field for the array's columns. */
final class Columns {
  static final String DATA = "data";
  static final String SIZE = "size";
  static final String MIN = "min";
  static final String MAX = "max";
  static final String NULL_COUNT = "null_count";
  static final String SUM = "sum";

  static final String TILE = "tile";
  static final String CELLS = "cells";
  static final String IS_FULL = "is_full";
  static final String HAS_REPEATS = "has_repeats";

  private Columns() {}

  static String name(ArraySchema schema, int column) {
    return switch (column) {
      case Cells.SYSTEM_TIME -> ArraySchema.SYSTEM_TIME;
      case Cells.VALID_FROM -> ArraySchema.VALID_FROM;
      case Cells.VALID_TO -> ArraySchema.VALID_TO;
      default -> schema.field(column).storedName();
    };
  }

  /** Coordinates and times are never null. */
  static boolean countsNulls(ArraySchema schema, int column) {
    return column >= schema.rank();
  }

  /** The type of the column's sum, or null if it has none. */
  static DType sumType(ArraySchema schema, int column) {
    DType type = Cells.typeOf(schema, column);
    if (column < schema.rank() || !(type.isInteger() || type.isFloating())) {
      return null;
    }
    return type.isInteger() ? DType.INT64 : DType.FLOAT64;
  }
}
