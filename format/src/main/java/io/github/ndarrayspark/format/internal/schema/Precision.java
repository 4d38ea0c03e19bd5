package io.github.ndarrayspark.format.internal.schema;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.DoubleVector;
import io.github.ndarrayspark.format.internal.vector.FloatVector;
import io.github.ndarrayspark.format.internal.vector.ListVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How closely an attribute's floats are kept, as its metadata declares. A write rounds each value
 * to a multiple of a power of two, which is exact, so rounding it again changes nothing.
 *
 * @param amount an absolute error, or a number of bits after the leading one
 * @param wasFiner whether stored values may have been rounded less coarsely before. Rounding those
 *     again adds the two errors, so one more bit is kept.
 */
public record Precision(Kind kind, double amount, boolean wasFiner) {
  private static final String WAS_FINER = "precision.wasFiner";

  /** The ways to declare one. */
  public enum Kind {
    ABSOLUTE_ERROR,
    MANTISSA_BITS;

    /** The name of the option. */
    public String option() {
      return name().toLowerCase(Locale.ROOT);
    }

    private String key() {
      return "precision." + option();
    }
  }

  public static Optional<Precision> of(Field field) {
    Map<String, String> metadata = field.metadata();
    return Stream.of(Kind.values())
        .filter(kind -> metadata.containsKey(kind.key()))
        .map(
            kind ->
                new Precision(
                    kind,
                    Double.parseDouble(metadata.get(kind.key())),
                    metadata.containsKey(WAS_FINER)))
        .findFirst();
  }

  /** Whether the type is of floats, or of arrays of them. */
  public static boolean suits(DType type) {
    return type.element() == null ? type.isFloating() : suits(type.element());
  }

  /** The schema in which just these columns have a precision of one kind. */
  public static ArraySchema declare(ArraySchema schema, Kind kind, Map<Integer, Double> amounts) {
    for (int column : amounts.keySet()) {
      Field field = schema.field(column);
      if (column < schema.rank() || !suits(field.type())) {
        throw new ArrayException(
            ArrayException.Code.INVALID_ARGUMENT,
            "%s cannot apply to `%s`. Name attributes that hold floats or arrays of them."
                .formatted(kind.option(), field.name()));
      }
      Kind present = of(field).map(Precision::kind).orElse(kind);
      if (present != kind) {
        throw new ArrayException(
            ArrayException.Code.INVALID_ARGUMENT,
            "`%s` cannot have both %s and %s. Take it out of one of them."
                .formatted(field.name(), present.option(), kind.option()));
      }
    }
    return AttributeChanges.with(
        schema,
        IntStream.range(schema.rank(), schema.columnCount())
            .mapToObj(column -> declare(schema.field(column), kind, amounts.get(column)))
            .toList(),
        schema.sortColumns());
  }

  private static Field declare(Field field, Kind kind, Double amount) {
    boolean loosens =
        of(field)
            .filter(old -> old.kind == kind)
            .filter(
                old ->
                    amount == null
                        || (kind == Kind.ABSOLUTE_ERROR
                            ? amount > old.amount
                            : amount < old.amount))
            .isPresent();
    Field marked = loosens ? field.withMetadata(WAS_FINER, "true") : field;
    return amount == null
        ? marked.withoutMetadata(kind.key())
        : marked.withMetadata(kind.key(), amount.toString());
  }

  /** What the values are multiples of, under an absolute error. */
  public double step() {
    return Math.scalb(
        1.0, Math.min(Double.MAX_EXPONENT, Math.getExponent(amount) + (wasFiner ? 0 : 1)));
  }

  /** The rounded values. NaN, infinities and what would round to one stay as they are. */
  public Vector round(Vector values) {
    int length = values.length();
    if (values instanceof ListVector lists) {
      return new ListVector(lists.offsets(), round(lists.elements()), length, lists.validity());
    }
    double step = kind == Kind.ABSOLUTE_ERROR ? step() : 0;
    int bits = (int) amount + (wasFiner ? 1 : 0);
    if (values instanceof FloatVector floats) {
      float[] rounded = Arrays.copyOf(floats.values(), length);
      for (int i = 0; i < length; i++) {
        float near = (float) (step > 0 ? toStep(rounded[i], step) : toBits(rounded[i], bits));
        rounded[i] = Float.isFinite(near) ? near : rounded[i];
      }
      return new FloatVector(values.type(), rounded, length, values.validity());
    }
    double[] rounded = Arrays.copyOf(((DoubleVector) values).values(), length);
    for (int i = 0; i < length; i++) {
      double near = step > 0 ? toStep(rounded[i], step) : toBits(rounded[i], bits);
      rounded[i] = Double.isFinite(near) ? near : rounded[i];
    }
    return new DoubleVector(values.type(), rounded, length, values.validity());
  }

  /** Adding zero leaves one zero, where small negative values would make a second. */
  private static double toStep(double value, double step) {
    return Math.rint(value * (1 / step)) * step + 0.0;
  }

  /** Ties go to even. A subnormal double has fewer bits than its place suggests, and is kept. */
  private static double toBits(double value, int bits) {
    int dropped = 52 - bits;
    if (dropped <= 0 || !Double.isFinite(value) || Math.abs(value) < Double.MIN_NORMAL) {
      return value;
    }
    long word = Double.doubleToRawLongBits(value);
    word += (1L << (dropped - 1)) - 1 + ((word >>> dropped) & 1);
    return Double.longBitsToDouble(word & (-1L << dropped));
  }
}
