package io.github.ndarrayspark.udfs.internal.cell;

import org.apache.spark.sql.catalyst.expressions.codegen.CodeGenerator;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DecimalType;

/** How Spark holds a value of some type in memory. A DATE, for one, is an {@code INT}. */
public enum Kind {
  BOOLEAN(Lane.LONG, 1),
  BYTE(Lane.LONG, 1),
  SHORT(Lane.LONG, 2),
  INT(Lane.LONG, 4),
  LONG(Lane.LONG, 8),
  FLOAT(Lane.DOUBLE, 4),
  DOUBLE(Lane.DOUBLE, 8),
  DECIMAL(Lane.OBJECT, 0),
  OTHER(Lane.OBJECT, 0);

  /** The Java array in which {@link Items} keeps values of a kind. */
  public enum Lane {
    LONG,
    DOUBLE,
    OBJECT
  }

  private final Lane lane;
  private final int width;

  Kind(Lane lane, int width) {
    this.lane = lane;
    this.width = width;
  }

  public static Kind of(DataType type) {
    if (type instanceof DecimalType) {
      return DECIMAL;
    }
    return switch (CodeGenerator.javaType(type)) {
      case "boolean" -> BOOLEAN;
      case "byte" -> BYTE;
      case "short" -> SHORT;
      case "int" -> INT;
      case "long" -> LONG;
      case "float" -> FLOAT;
      case "double" -> DOUBLE;
      default -> OTHER;
    };
  }

  public Lane lane() {
    return lane;
  }

  /** Bytes per value, for primitives. */
  int width() {
    return width;
  }

  /** Returns the object that interpreted Spark uses for a value of the long lane. */
  public Object box(long value) {
    return switch (this) {
      case BOOLEAN -> Boolean.valueOf(value != 0);
      case BYTE -> Byte.valueOf((byte) value);
      case SHORT -> Short.valueOf((short) value);
      case INT -> Integer.valueOf((int) value);
      default -> Long.valueOf(value);
    };
  }

  /** Returns the object that interpreted Spark uses for a value of the double lane. */
  public Object box(double value) {
    if (this == FLOAT) {
      return (float) value;
    }
    return value;
  }
}
