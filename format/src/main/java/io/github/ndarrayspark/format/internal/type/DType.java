package io.github.ndarrayspark.format.internal.type;

import io.github.ndarrayspark.format.ArrayException;
import java.io.Serializable;
import java.util.List;

/**
 * What values mean, apart from how they are stored.
 *
 * @param precision digits of a DECIMAL, otherwise 0
 * @param scale digits after the point of a DECIMAL, otherwise 0
 * @param element the item type of a LIST, otherwise null
 * @param members the fields of a STRUCT, otherwise none
 */
public record DType(Kind kind, int precision, int scale, DType element, List<Member> members)
    implements Serializable {
  /** A field of a struct. Its values may be null. */
  public record Member(String name, DType type) implements Serializable {}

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
    LIST,
    STRUCT,
    /** A struct of a key and a value. A list of them is a map. */
    ENTRY
  }

  public DType {
    members = List.copyOf(members);
    if (members.stream().anyMatch(member -> member.type().depth() >= MAX_RANK)) {
      throw new ArrayException(
          ArrayException.Code.LIMIT_EXCEEDED,
          "Structs, maps and arrays nest at most " + MAX_RANK + " deep. Flatten some of them.");
    }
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
    return new DType(kind, 0, 0, null, List.of());
  }

  public static DType decimal(int precision, int scale) {
    return new DType(Kind.DECIMAL, precision, scale, null, List.of());
  }

  public static DType listOf(DType element) {
    return new DType(Kind.LIST, 0, 0, element, List.of());
  }

  public static DType mapOf(DType key, DType value) {
    return listOf(
        new DType(
            Kind.ENTRY, 0, 0, null, List.of(new Member("key", key), new Member("value", value))));
  }

  public boolean isMap() {
    return element != null && element.kind == Kind.ENTRY;
  }

  public static DType structOf(List<Member> members) {
    return new DType(Kind.STRUCT, 0, 0, null, members);
  }

  /** Reads the spelling that {@link #toString} gives. */
  public static DType parse(String text) {
    return TypeText.parse(text);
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
      case STRUCT, ENTRY -> Physical.STRUCT;
    };
  }

  public boolean isInteger() {
    return kind == Kind.INT8 || kind == Kind.INT16 || kind == Kind.INT32 || kind == Kind.INT64;
  }

  public boolean isFloating() {
    return kind == Kind.FLOAT32 || kind == Kind.FLOAT64;
  }

  public boolean isScalar() {
    return kind != Kind.LIST && physical() != Physical.STRUCT;
  }

  /** Whether it is a struct, or lists of them. */
  public boolean hasStruct() {
    return physical() == Physical.STRUCT || (element != null && element.hasStruct());
  }

  private int depth() {
    return element != null
        ? 1 + element.depth()
        : members.stream().mapToInt(member -> 1 + member.type().depth()).max().orElse(0);
  }

  /** How many lists deep the values lie. */
  public int rank() {
    return element == null ? 0 : 1 + element.rank();
  }

  @Override
  public String toString() {
    return switch (kind) {
      case LIST -> isMap() ? "MAP<" + element + ">" : element + "[]";
      case ENTRY -> members.get(0).type() + ", " + members.get(1).type();
      case STRUCT -> TypeText.ofStruct(members);
      case DECIMAL -> "DECIMAL(" + precision + "," + scale + ")";
      default -> kind.name();
    };
  }
}
