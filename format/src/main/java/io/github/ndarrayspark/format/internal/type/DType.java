package io.github.ndarrayspark.format.internal.type;

import io.github.ndarrayspark.format.ArrayException;
import java.io.Serializable;

/**
 * What values mean, apart from how they are stored.
 *
 * @param precision digits of a DECIMAL, otherwise 0
 * @param scale digits after the point of a DECIMAL, otherwise 0
 * @param element the item type of a LIST, otherwise null
 */
public record DType(Kind kind, int precision, int scale, DType element) implements Serializable {
  /** The most digits that a decimal held as an unscaled long can have. */
  public static final int LONG_DECIMAL_DIGITS = 18;

  /** The deepest nesting of lists. */
  public static final int MAX_RANK = 32;

  public static final DType BOOL = of(Kind.BOOL);
  public static final DType INT8 = of(Kind.INT8);
  public static final DType INT16 = of(Kind.INT16);
  public static final DType INT32 = of(Kind.INT32);
  public static final DType INT64 = of(Kind.INT64);
  public static final DType FLOAT32 = of(Kind.FLOAT32);
  public static final DType FLOAT64 = of(Kind.FLOAT64);
  public static final DType DATE = of(Kind.DATE);
  public static final DType TIMESTAMP = of(Kind.TIMESTAMP);
  public static final DType STRING = of(Kind.STRING);
  public static final DType BINARY = of(Kind.BINARY);

  /** Dates count days and timestamps microseconds from 1970; TIME counts nanoseconds of a day. */
  public enum Kind {
    BOOL,
    INT8,
    INT16,
    INT32,
    INT64,
    FLOAT32,
    FLOAT64,
    DECIMAL,
    DATE,
    TIME,
    TIMESTAMP,
    TIMESTAMP_NTZ,
    INTERVAL_MONTHS,
    INTERVAL_MICROS,
    STRING,
    BINARY,
    LIST
  }

  public DType {
    if ((kind == Kind.LIST) != (element != null)) {
      throw new IllegalArgumentException("A LIST, and only a LIST, has an element type");
    }
    if (kind == Kind.DECIMAL && (precision < 1 || precision > 38 || scale > precision)) {
      throw new IllegalArgumentException("No such type: DECIMAL(" + precision + "," + scale + ")");
    }
    if (element != null && element.rank() >= MAX_RANK) {
      throw new ArrayException(
          ArrayException.Code.LIMIT_EXCEEDED,
          "Arrays nest at most " + MAX_RANK + " deep. Flatten some axes.");
    }
  }

  public static DType of(Kind kind) {
    return new DType(kind, 0, 0, null);
  }

  public static DType decimal(int precision, int scale) {
    return new DType(Kind.DECIMAL, precision, scale, null);
  }

  public static DType listOf(DType element) {
    return new DType(Kind.LIST, 0, 0, element);
  }

  /** Reads the spelling that {@link #toString} gives. */
  public static DType parse(String text) {
    int end = text.length();
    while (text.startsWith("[]", end - 2)) {
      end -= 2;
    }
    DType type;
    if (text.startsWith("DECIMAL(")) {
      int comma = text.indexOf(',');
      type =
          decimal(
              Integer.parseInt(text, "DECIMAL(".length(), comma, 10),
              Integer.parseInt(text, comma + 1, end - 1, 10));
    } else {
      type = of(Kind.valueOf(text.substring(0, end)));
    }
    for (; end < text.length(); end += 2) {
      type = listOf(type);
    }
    return type;
  }

  /** Wide decimals are BYTES: the unscaled value in big-endian two's complement. */
  public Physical physical() {
    return switch (kind) {
      case BOOL -> Physical.BOOL;
      case INT8, INT16, INT32, DATE, INTERVAL_MONTHS -> Physical.INT;
      case INT64, TIME, TIMESTAMP, TIMESTAMP_NTZ, INTERVAL_MICROS -> Physical.LONG;
      case FLOAT32 -> Physical.FLOAT;
      case FLOAT64 -> Physical.DOUBLE;
      case DECIMAL -> precision <= LONG_DECIMAL_DIGITS ? Physical.LONG : Physical.BYTES;
      case STRING, BINARY -> Physical.BYTES;
      case LIST -> Physical.LIST;
    };
  }

  public boolean isInteger() {
    return kind == Kind.INT8 || kind == Kind.INT16 || kind == Kind.INT32 || kind == Kind.INT64;
  }

  public boolean isFloating() {
    return kind == Kind.FLOAT32 || kind == Kind.FLOAT64;
  }

  /** How many lists deep the values lie. */
  public int rank() {
    return element == null ? 0 : 1 + element.rank();
  }

  @Override
  public String toString() {
    return switch (kind) {
      case LIST -> element + "[]";
      case DECIMAL -> "DECIMAL(" + precision + "," + scale + ")";
      default -> kind.name();
    };
  }
}
