package io.github.ndarrayspark.interchange.internal.export;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.BytesVector;
import io.github.ndarrayspark.format.internal.vector.DoubleVector;
import io.github.ndarrayspark.format.internal.vector.FloatVector;
import io.github.ndarrayspark.format.internal.vector.LongVector;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.interchange.internal.cf.CfCalendar;
import io.github.ndarrayspark.interchange.internal.cf.TimeUnits;
import io.github.ndarrayspark.interchange.internal.grid.Element;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * How the values of one column are spelled in a file of the CF conventions, and what stands for
 * NULL there. Numbers are little-endian.
 */
public final class StoredValues implements Serializable {
  /** A double holds every decimal of so many digits. */
  private static final int DOUBLE_DIGITS = 15;

  private static final DType UNSIGNED = DType.decimal(20, 0);

  private final String name;
  private final DType type;
  private final Element element;
  private final Number fill;

  /** With a null fill, NULL becomes NaN or the least integer. */
  public StoredValues(String name, DType type, Number fill) {
    this.name = name;
    this.type = type;
    this.element = elementOf(name, type);
    this.fill = fill != null ? fill : defaultFill();
  }

  /** Whether the stored type holds a number exactly, or as near as a float does. */
  public boolean holds(Number number) {
    if (!element.isInteger()) {
      return element.kind() == Element.Kind.FLOAT;
    }
    long whole = number.longValue();
    return (double) whole == number.doubleValue()
        && element.integers(element.ofBits(whole), 1)[0] == whole;
  }

  public Element element() {
    return element;
  }

  public boolean isBoolean() {
    return type.equals(DType.BOOL);
  }

  public Number fill() {
    return fill;
  }

  /** The attributes by which readers tell times from numbers. */
  public Map<String, String> timeAttributes() {
    String calendar = CfCalendar.PROLEPTIC_GREGORIAN.cfName();
    return switch (type.kind()) {
      case DATE -> Map.of(TimeUnits.UNITS, "days since 1970-01-01", TimeUnits.CALENDAR, calendar);
      case TIMESTAMP, TIMESTAMP_NTZ ->
          Map.of(TimeUnits.UNITS, "microseconds since 1970-01-01", TimeUnits.CALENDAR, calendar);
      case INTERVAL_MICROS -> Map.of(TimeUnits.UNITS, "microseconds", "dtype", "timedelta64[us]");
      default -> Map.of();
    };
  }

  /** An {@link Element} buffer of fills, or of empty strings. */
  public Object blank(int count) {
    Object buffer = element.allocate(count);
    if (buffer instanceof byte[] && count > 0) {
      element.copy(fillBytes(), 0, buffer, 0, 1);
      for (int done = 1; done < count; done *= 2) {
        element.copy(buffer, 0, buffer, done, Math.min(done, count - done));
      }
    }
    return buffer;
  }

  /** Whether a value that is not NULL could be taken for one. NaN is meant to be. */
  public boolean collides(Vector values) {
    if (element.isInteger() && Values.hasKeys(type)) {
      long[] keys = Values.keys(values);
      long missing = fill.longValue();
      for (int i = 0; i < values.length(); i++) {
        if (keys[i] == missing && !values.isNull(i)) {
          return true;
        }
      }
    } else if (type.equals(UNSIGNED)) {
      return IntStream.range(0, values.length())
          .anyMatch(i -> !values.isNull(i) && whole(values, i) == fill.longValue());
    }
    return false;
  }

  /** The values as an {@link Element} buffer. */
  public Object encode(Vector values) {
    int count = values.length();
    if (element.equals(Element.STRING)) {
      byte[][] texts = new byte[count][];
      Arrays.setAll(texts, i -> (byte[]) values.get(i));
      return texts;
    }
    int width = element.width();
    byte[] bytes = new byte[count * width];
    ByteBuffer buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    if (values instanceof FloatVector floats) {
      buffer.asFloatBuffer().put(floats.values(), 0, count);
    } else if (values instanceof DoubleVector doubles) {
      buffer.asDoubleBuffer().put(doubles.values(), 0, count);
    } else if (type.kind() == DType.Kind.DECIMAL) {
      for (int i = 0; i < count; i++) {
        buffer.putLong(values.isNull(i) ? 0 : whole(values, i));
      }
    } else {
      long[] keys = Values.keys(values);
      for (int i = 0; i < count; i++) {
        switch (width) {
          case 1 -> bytes[i] = (byte) keys[i];
          case 2 -> buffer.putShort(2 * i, (short) keys[i]);
          case 4 -> buffer.putInt(4 * i, (int) keys[i]);
          default -> buffer.putLong(8 * i, keys[i]);
        }
      }
    }
    if (values.validity() != null) {
      byte[] missing = fillBytes();
      for (int i : Bits.positions(Bits.andNot(Bits.all(count), values.validity()), count)) {
        System.arraycopy(missing, 0, bytes, i * width, width);
      }
    }
    return bytes;
  }

  /** The bits that a decimal is stored as. */
  private long whole(Vector decimals, int index) {
    if (decimals instanceof LongVector narrow) {
      return Double.doubleToLongBits(
          BigDecimal.valueOf(narrow.values()[index], type.scale()).doubleValue());
    }
    BigInteger value = new BigInteger(((BytesVector) decimals).value(index));
    if (value.signum() < 0 || value.bitLength() > Long.SIZE) {
      throw new ArrayException(
          ArrayException.Code.INVALID_VALUE,
          "`%s` holds %s, which is no unsigned 64-bit integer. Cast it to BIGINT or DOUBLE."
              .formatted(name, value));
    }
    return value.longValue();
  }

  private byte[] fillBytes() {
    return element.isInteger()
        ? element.ofBits(fill.longValue())
        : element.ofReal(fill.doubleValue());
  }

  private Number defaultFill() {
    if (!element.isInteger()) {
      return Double.NaN;
    }
    return element.kind() == Element.Kind.UINT ? -1L : -1L << (Byte.SIZE * element.width() - 1);
  }

  private static Element elementOf(String name, DType type) {
    if (type.equals(UNSIGNED)) {
      return new Element(Element.Kind.UINT, 8, false);
    } else if (type.kind() == DType.Kind.DECIMAL && type.precision() <= DOUBLE_DIGITS) {
      return new Element(Element.Kind.FLOAT, 8, false);
    }
    return switch (type.kind()) {
      case BOOL, INT8 -> new Element(Element.Kind.INT, 1, false);
      case INT16 -> new Element(Element.Kind.INT, 2, false);
      case INT32 -> new Element(Element.Kind.INT, 4, false);
      case INT64, DATE, TIMESTAMP, TIMESTAMP_NTZ, INTERVAL_MICROS ->
          new Element(Element.Kind.INT, 8, false);
      case FLOAT32 -> new Element(Element.Kind.FLOAT, 4, false);
      case FLOAT64 -> new Element(Element.Kind.FLOAT, 8, false);
      case STRING -> Element.STRING;
      default ->
          throw new ArrayException(
              ArrayException.Code.UNSUPPORTED,
              ("A grid cannot hold `%s` of type %s. Name the other columns with the option"
                      + " variables, cast it, or spread an array along a dimension with posexplode.")
                  .formatted(name, type));
    };
  }
}
