package io.github.ndarrayspark.interchange.internal.grid;

import io.github.ndarrayspark.format.internal.type.DType;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * How a file stores one value.
 *
 * <p>Stored values travel in a <em>buffer</em>: a {@code byte[]} with {@code width} bytes a value
 * or, for STRING, a {@code byte[][]} with one entry a value. Either can be moved about with {@link
 * System#arraycopy}, so code that arranges cells need not know their type.
 */
public record Element(Kind kind, int width, boolean bigEndian) implements Serializable {
  public static final Element STRING = new Element(Kind.STRING, 1, false);

  /** UTF8 and UTF32 are text padded with zeros to the width. */
  public enum Kind {
    BOOL,
    INT,
    UINT,
    FLOAT,
    UTF8,
    UTF32,
    STRING
  }

  /** Whether values of this kind and width can be read. */
  public boolean isSupported() {
    return switch (kind) {
      case BOOL, STRING -> width == 1;
      case INT, UINT -> width == 1 || width == 2 || width == 4 || width == 8;
      case FLOAT -> width == 2 || width == 4 || width == 8;
      case UTF8, UTF32 -> width > 0 && width <= 1 << 20;
    };
  }

  public boolean isInteger() {
    return kind == Kind.INT || kind == Kind.UINT;
  }

  public ByteOrder order() {
    return bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
  }

  /** The narrowest type that holds every value. */
  public DType type() {
    return switch (kind) {
      case BOOL -> DType.BOOL;
      case INT -> signed(width);
      case UINT -> width == 8 ? DType.decimal(20, 0) : signed(2 * width);
      case FLOAT -> width == 8 ? DType.FLOAT64 : DType.FLOAT32;
      case UTF8, UTF32, STRING -> DType.STRING;
    };
  }

  /** NumPy's spelling of a number's or a boolean's type, such as {@code <f4}. */
  public String numpyName() {
    char order = width == 1 ? '|' : bigEndian ? '>' : '<';
    return order + kind.name().substring(0, 1).toLowerCase(Locale.ROOT) + width;
  }

  /** Reads what {@link #numpyName} gives. */
  public static Element ofNumpyName(String name) {
    Kind kind =
        List.of(Kind.BOOL, Kind.INT, Kind.UINT, Kind.FLOAT).get("biuf".indexOf(name.charAt(1)));
    return new Element(kind, Integer.parseInt(name.substring(2)), name.startsWith(">"));
  }

  /** A buffer of zeros or empty strings. */
  public Object allocate(int count) {
    return kind == Kind.STRING ? new byte[count][] : new byte[count * width];
  }

  /** A buffer that repeats the single value of another. */
  public Object repeat(Object value, int count) {
    Object buffer = allocate(count);
    for (int i = 0; i < count; i++) {
      copy(value, 0, buffer, i, 1);
    }
    return buffer;
  }

  public void copy(Object from, int start, Object to, int at, int count) {
    System.arraycopy(from, start * width, to, at * width, count * width);
  }

  /** Stored integers. Unsigned 64-bit ones keep their bits. */
  public long[] integers(byte[] bytes, int count) {
    ByteBuffer buffer = ByteBuffer.wrap(bytes).order(order());
    long[] values = new long[count];
    long mask = kind == Kind.UINT && width < 8 ? (1L << (8 * width)) - 1 : -1L;
    for (int i = 0; i < count; i++) {
      long value =
          switch (width) {
            case 1 -> bytes[i];
            case 2 -> buffer.getShort(2 * i);
            case 4 -> buffer.getInt(4 * i);
            default -> buffer.getLong(8 * i);
          };
      values[i] = value & mask;
    }
    return values;
  }

  /** Stored floating-point numbers, widened exactly. */
  public double[] reals(byte[] bytes, int count) {
    ByteBuffer buffer = ByteBuffer.wrap(bytes).order(order());
    double[] values = new double[count];
    for (int i = 0; i < count; i++) {
      values[i] =
          switch (width) {
            case 2 -> half(buffer.getShort(2 * i));
            case 4 -> buffer.getFloat(4 * i);
            default -> buffer.getDouble(8 * i);
          };
    }
    return values;
  }

  /** One stored text value, as UTF-8. */
  public byte[] text(Object buffer, int index) {
    if (buffer instanceof byte[][] strings) {
      return strings[index] == null ? new byte[0] : strings[index];
    }
    byte[] bytes = (byte[]) buffer;
    int start = index * width;
    int length = width;
    while (length > 0 && bytes[start + length - 1] == 0) {
      length--;
    }
    return kind == Kind.UTF8
        ? Arrays.copyOfRange(bytes, start, start + length)
        : new String(bytes, start, (length + 3) & ~3, utf32()).getBytes(StandardCharsets.UTF_8);
  }

  /** The charset of UTF32 text. */
  public Charset utf32() {
    return Charset.forName(bigEndian ? "UTF-32BE" : "UTF-32LE");
  }

  /** A buffer that holds one number or boolean, given as the low bits of a long. */
  public byte[] ofBits(long bits) {
    byte[] bytes = new byte[width];
    for (int i = 0; i < width; i++) {
      bytes[bigEndian ? width - 1 - i : i] = (byte) (bits >>> (8 * i));
    }
    return bytes;
  }

  /** A buffer that holds the floating-point value nearest to a number. */
  public byte[] ofReal(double value) {
    return ofBits(
        switch (width) {
          case 2 -> halfBits(value);
          case 4 -> Float.floatToIntBits((float) value);
          default -> Double.doubleToLongBits(value);
        });
  }

  private static DType signed(int width) {
    return switch (width) {
      case 1 -> DType.INT8;
      case 2 -> DType.INT16;
      case 4 -> DType.INT32;
      default -> DType.INT64;
    };
  }

  private static double half(short bits) {
    int exponent = (bits >>> 10) & 0x1f;
    int fraction = bits & 0x3ff;
    double magnitude;
    if (exponent == 0x1f) {
      magnitude = fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
    } else {
      int significand = exponent == 0 ? fraction : fraction + 0x400;
      magnitude = Math.scalb((double) significand, Math.max(1, exponent) - 25);
    }
    return bits < 0 ? -magnitude : magnitude;
  }

  private static long halfBits(double value) {
    if (Double.isNaN(value)) {
      return 0x7e00;
    }
    int exponent = Math.max(-14, Math.getExponent(value));
    double steps = Math.rint(Math.scalb(Math.abs(value), 10 - exponent));
    long magnitude = (long) Math.min(0x7c00, (exponent + 14) * 1024.0 + steps);
    return Double.doubleToLongBits(value) < 0 ? magnitude | 0x8000 : magnitude;
  }
}
