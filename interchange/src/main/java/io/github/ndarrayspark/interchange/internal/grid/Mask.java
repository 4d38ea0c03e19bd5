package io.github.ndarrayspark.interchange.internal.grid;

import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Bits;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** Which stored numbers stand for "no value": fill values and those outside the valid range. */
final class Mask implements Serializable {
  static final List<String> RANGE_ATTRIBUTES = List.of("valid_range", "valid_min", "valid_max");

  private final Element element;
  private final List<Number> missing = new ArrayList<>();
  private final Number lowest;
  private final Number highest;

  /** With {@code timed}, NumPy's "not a time", the least long, is missing too. */
  Mask(Element element, Attributes attributes, boolean timed) {
    this.element = element;
    if (timed && (element.kind() == Element.Kind.FLOAT || element.type().equals(DType.INT64))) {
      missing.add(Long.MIN_VALUE);
    }
    missing.addAll(attributes.numbers(Attributes.FILL_VALUE));
    missing.addAll(attributes.numbers("missing_value"));
    List<Number> range = attributes.numbers("valid_range");
    this.lowest = bound(range.size() == 2 ? range.subList(0, 1) : attributes.numbers("valid_min"));
    this.highest = bound(range.size() == 2 ? range.subList(1, 2) : attributes.numbers("valid_max"));
  }

  /** The validity of stored integers, as {@link Vector#validity} has it. */
  long[] validity(long[] values) {
    long[] validity = Bits.all(values.length);
    for (Number number : missing) {
      if (number instanceof Long || holdsExactly(number.doubleValue())) {
        long fill = stored(number);
        for (int i = 0; i < values.length; i++) {
          if (values[i] == fill) {
            Bits.clear(validity, i);
          }
        }
      }
    }
    if (lowest != null || highest != null) {
      long sign = element.kind() == Element.Kind.UINT ? Long.MIN_VALUE : 0;
      long low = lowest == null ? Long.MIN_VALUE : stored(lowest) ^ sign;
      long high = highest == null ? Long.MAX_VALUE : stored(highest) ^ sign;
      for (int i = 0; i < values.length; i++) {
        if ((values[i] ^ sign) < low || (values[i] ^ sign) > high) {
          Bits.clear(validity, i);
        }
      }
    }
    return Bits.count(validity, values.length) == values.length ? null : validity;
  }

  /** The same for floating-point numbers, among which NaN is missing if {@code nanIsMissing}. */
  long[] validity(double[] values, boolean nanIsMissing) {
    return validity(values.length, i -> values[i], nanIsMissing);
  }

  long[] validity(float[] values, boolean nanIsMissing) {
    if (lowest == null
        && highest == null
        && missing.stream()
            .map(this::real)
            .filter(fill -> !fill.isNaN())
            .distinct()
            .noneMatch(fill -> holds(values, fill.floatValue()))
        && !(nanIsMissing && holdsNaN(values))) {
      return null;
    }
    return validity(values.length, i -> values[i], nanIsMissing);
  }

  private static boolean holds(float[] values, float fill) {
    for (float value : values) {
      if (value == fill) {
        return true;
      }
    }
    return false;
  }

  private static boolean holdsNaN(float[] values) {
    for (float value : values) {
      if (Float.isNaN(value)) {
        return true;
      }
    }
    return false;
  }

  private long[] validity(int count, IntToDoubleFunction values, boolean nanIsMissing) {
    long[] validity = Bits.all(count);
    double[] fills =
        missing.stream()
            .mapToDouble(this::real)
            .filter(fill -> !Double.isNaN(fill))
            .distinct()
            .toArray();
    double first = fills.length > 0 ? fills[0] : Double.NaN;
    double low = lowest == null ? Double.NEGATIVE_INFINITY : real(lowest);
    double high = highest == null ? Double.POSITIVE_INFINITY : real(highest);
    for (int i = 0; i < count; i++) {
      double value = values.applyAsDouble(i);
      boolean absent =
          value == first || value < low || value > high || (nanIsMissing && Double.isNaN(value));
      for (int other = 1; other < fills.length; other++) {
        absent |= value == fills[other];
      }
      if (absent) {
        Bits.clear(validity, i);
      }
    }
    return Bits.count(validity, count) == count ? null : validity;
  }

  /** A floating-point range on packed integers is in unpacked units, so it is not applied. */
  private Number bound(List<Number> numbers) {
    return numbers.isEmpty() || (element.isInteger() && !(numbers.get(0) instanceof Long))
        ? null
        : numbers.get(0);
  }

  private static boolean holdsExactly(double value) {
    return value == Math.rint(value) && Math.abs(value) <= 0x1p63;
  }

  /** Files without unsigned types spell a large unsigned number as a negative one. */
  private long stored(Number number) {
    long value = number.longValue();
    boolean wraps = element.kind() == Element.Kind.UINT && element.width() < 8 && value < 0;
    return wraps ? value + (1L << (8 * element.width())) : value;
  }

  private double real(Number number) {
    return element.reals(element.ofReal(number.doubleValue()), 1)[0];
  }
}
