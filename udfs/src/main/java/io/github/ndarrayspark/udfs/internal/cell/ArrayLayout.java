package io.github.ndarrayspark.udfs.internal.cell;

import java.io.Serializable;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NullType;
import org.apache.spark.sql.types.NumericType;

/**
 * A Spark type seen as axes over elements. A scalar has rank 0.
 *
 * @param element the type below the last axis
 */
public record ArrayLayout(DataType element, int rank, Kind kind) implements Serializable {
  /** Counts every level of nesting as an axis. */
  public static ArrayLayout of(DataType type) {
    int rank = 0;
    DataType element = type;
    while (element instanceof ArrayType array) {
      element = array.elementType();
      rank++;
    }
    return of(element, rank);
  }

  /** Takes {@code element} as it is, even if it is an array itself. */
  public static ArrayLayout of(DataType element, int rank) {
    return new ArrayLayout(element, rank, Kind.of(element));
  }

  /** The Spark type, with NULL allowed at every level. */
  public DataType type() {
    DataType type = element;
    for (int axis = 0; axis < rank; axis++) {
      type = DataTypes.createArrayType(type, true);
    }
    return type;
  }

  public ArrayLayout withRank(int newRank) {
    return new ArrayLayout(element, newRank, kind);
  }

  public ArrayLayout withElement(DataType newElement) {
    return of(newElement, rank);
  }

  public boolean isNumeric() {
    return element instanceof NumericType;
  }

  public boolean isIntegral() {
    return isNumeric() && kind.lane() == Kind.Lane.LONG;
  }

  /** Whether the elements have no type yet, as in {@code NULL} and {@code array()}. */
  public boolean isUntyped() {
    return element instanceof NullType;
  }
}
