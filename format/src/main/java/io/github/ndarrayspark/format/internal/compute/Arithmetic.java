package io.github.ndarrayspark.format.internal.compute;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.filter.KeySet;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.BytesVector;
import io.github.ndarrayspark.format.internal.vector.DoubleVector;
import io.github.ndarrayspark.format.internal.vector.FloatVector;
import io.github.ndarrayspark.format.internal.vector.LongVector;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.VectorBuilder;
import io.github.ndarrayspark.format.internal.vector.Vectors;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Collections;

/**
 * An operation between the values of two arrays. Integers and decimals stay exact or fail; a
 * quotient is a double, and null where the divisor is zero.
 *
 * @param fill stands in for a cell that one side lacks, or null
 */
public record Arithmetic(Operation operation, DType left, DType right, Number fill)
    implements Serializable {
  private static final int MOST_DIGITS = 38;

  /** The operations. */
  public enum Operation {
    ADD,
    SUBTRACT,
    MULTIPLY,
    DIVIDE;

    public static Operation parse(String name) {
      return Arrays.stream(values())
          .filter(operation -> operation.name().equalsIgnoreCase(name))
          .findAny()
          .orElseThrow(
              () ->
                  new ArrayException(
                      ArrayException.Code.INVALID_ARGUMENT,
                      "Unknown operation '%s'. Use one of %s."
                          .formatted(name, Arrays.toString(values()))));
    }
  }

  public static boolean accepts(DType type) {
    return type.isInteger() || type.isFloating() || type.kind() == DType.Kind.DECIMAL;
  }

  public DType type() {
    if (operation == Operation.DIVIDE) {
      return DType.FLOAT64;
    } else if (left.equals(DType.FLOAT32) && right.equals(DType.FLOAT32)) {
      return DType.FLOAT32;
    } else if (left.isFloating()
        || right.isFloating()
        || (fill != null && !Double.isFinite(fill.doubleValue()))) {
      return DType.FLOAT64;
    }
    int fillScale = fill == null ? 0 : Math.max(0, exactFill().stripTrailingZeros().scale());
    if (left.isInteger()
        && right.isInteger()
        && fillScale == 0
        && (fill == null || exactFill().toBigInteger().bitLength() < Long.SIZE)) {
      return DType.INT64;
    }
    int leftScale = Math.max(left.scale(), fillScale);
    int rightScale = Math.max(right.scale(), fillScale);
    int scale =
        operation == Operation.MULTIPLY ? leftScale + rightScale : Math.max(leftScale, rightScale);
    return DType.decimal(MOST_DIGITS, Math.min(MOST_DIGITS, scale));
  }

  /** So many fills, or nulls, in the form that {@link #apply} takes. */
  Vector absent(int length) {
    DType type = type();
    Object value =
        fill == null
            ? null
            : type.kind() == DType.Kind.DECIMAL ? unscaled(exactFill(), type) : fill;
    return Vectors.of(type, Collections.singletonList(value)).take(new int[length]);
  }

  /** Converts one side's values to the result's type. */
  Vector operand(Vector values) {
    DType type = type();
    int length = values.length();
    if (values.type().equals(type)) {
      return values;
    } else if (type.equals(DType.INT64)) {
      return new LongVector(type, Values.keys(values), length, values.validity());
    } else if (type.equals(DType.FLOAT64)) {
      double[] doubles = new double[length];
      for (int i = 0; i < length; i++) {
        doubles[i] = values.isNull(i) ? 0 : real(values, i);
      }
      return new DoubleVector(type, doubles, length, values.validity());
    }
    VectorBuilder decimals = new VectorBuilder(type, length);
    for (int i = 0; i < length; i++) {
      decimals.add(values.isNull(i) ? null : unscaled(decimal(values, i), type));
    }
    return decimals.build();
  }

  /** Combines two {@link #operand operands} of one length. */
  Vector apply(Vector a, Vector b) {
    int length = a.length();
    long[] validity = Bits.and(Bits.and(null, a.validity()), b.validity());
    if (a instanceof FloatVector x && b instanceof FloatVector y) {
      return new FloatVector(a.type(), apply(x.values(), y.values(), length), length, validity);
    } else if (a instanceof DoubleVector x && b instanceof DoubleVector y) {
      if (operation == Operation.DIVIDE) {
        validity = Bits.and(KeySet.of(0).complement().mask(Values.keys(b), length), validity);
      }
      return new DoubleVector(a.type(), apply(x.values(), y.values(), length), length, validity);
    }
    VectorBuilder results = new VectorBuilder(a.type(), length);
    for (int i = 0; i < length; i++) {
      if (validity != null && !Bits.get(validity, i)) {
        results.addNull();
      } else if (a instanceof LongVector x && b instanceof LongVector y) {
        results.addLong(apply(x.values()[i], y.values()[i]));
      } else {
        results.addBytes(unscaled(apply(decimal(a, i), decimal(b, i)), a.type()));
      }
    }
    return results.build();
  }

  /** One loop for each operation, so that the compiler vectorises it. */
  private float[] apply(float[] a, float[] b, int length) {
    float[] out = new float[length];
    if (operation == Operation.MULTIPLY) {
      for (int i = 0; i < length; i++) {
        out[i] = a[i] * b[i];
      }
    } else {
      float sign = operation == Operation.ADD ? 1 : -1;
      for (int i = 0; i < length; i++) {
        out[i] = a[i] + sign * b[i];
      }
    }
    return out;
  }

  private double[] apply(double[] a, double[] b, int length) {
    double[] out = new double[length];
    switch (operation) {
      case ADD -> Arrays.setAll(out, i -> a[i] + b[i]);
      case SUBTRACT -> Arrays.setAll(out, i -> a[i] - b[i]);
      case MULTIPLY -> Arrays.setAll(out, i -> a[i] * b[i]);
      case DIVIDE -> Arrays.setAll(out, i -> a[i] / b[i]);
    }
    return out;
  }

  private long apply(long a, long b) {
    try {
      return operation == Operation.MULTIPLY
          ? Math.multiplyExact(a, b)
          : operation == Operation.ADD ? Math.addExact(a, b) : Math.subtractExact(a, b);
    } catch (ArithmeticException e) {
      throw overflow(apply(BigDecimal.valueOf(a), BigDecimal.valueOf(b)), DType.INT64);
    }
  }

  private BigDecimal apply(BigDecimal a, BigDecimal b) {
    return operation == Operation.MULTIPLY
        ? a.multiply(b)
        : operation == Operation.ADD ? a.add(b) : a.subtract(b);
  }

  private BigDecimal exactFill() {
    return new BigDecimal(fill.toString());
  }

  private static double real(Vector values, int i) {
    if (values instanceof FloatVector floats) {
      return floats.values()[i];
    }
    return values.type().isInteger()
        ? (double) Values.key(values, i)
        : decimal(values, i).doubleValue();
  }

  private static BigDecimal decimal(Vector values, int i) {
    int scale = values.type().scale();
    return values instanceof BytesVector wide
        ? new BigDecimal(new BigInteger(wide.value(i)), scale)
        : BigDecimal.valueOf(Values.key(values, i), scale);
  }

  private byte[] unscaled(BigDecimal value, DType type) {
    BigDecimal scaled = value.setScale(type.scale(), RoundingMode.HALF_UP);
    if (scaled.precision() > type.precision()) {
      throw overflow(value, type);
    }
    return scaled.unscaledValue().toByteArray();
  }

  private ArrayException overflow(BigDecimal value, DType type) {
    return new ArrayException(
        ArrayException.Code.ARITHMETIC_OVERFLOW,
        "%s overflows: %s does not fit %s. Join the arrays and cast the values to DOUBLE instead."
            .formatted(operation, value.toPlainString(), type));
  }
}
