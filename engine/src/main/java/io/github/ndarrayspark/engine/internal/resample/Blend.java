package io.github.ndarrayspark.engine.internal.resample;

import io.github.ndarrayspark.engine.internal.batch.Column;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.DoubleVector;
import io.github.ndarrayspark.format.internal.vector.FloatVector;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.Arrays;
import java.util.stream.LongStream;

/** How the values at a cell's taps become its own. */
public enum Blend {
  /** The weighted mean of those that are not NULL, as a DOUBLE. */
  AVG,
  /** Of those that are not NULL, as a DOUBLE or a BIGINT. */
  SUM,
  MIN,
  MAX,
  COUNT,
  /** The weighted sum as a DOUBLE, or NULL if any is NULL. */
  INTERPOLATE,
  /** The value at the one tap. */
  PICK;

  public DType type(DType input) {
    return switch (this) {
      case AVG, INTERPOLATE -> DType.FLOAT64;
      case SUM -> input.isInteger() ? DType.INT64 : DType.FLOAT64;
      case COUNT -> DType.INT64;
      case MIN, MAX, PICK -> input;
    };
  }

  /** Whether it can take values of a type. */
  public boolean takes(DType input) {
    return switch (this) {
      case COUNT, PICK -> true;
      case MIN, MAX -> Values.hasKeys(input);
      default -> input.isInteger() || input.isFloating();
    };
  }

  /** The so many results for a block of values, in which absent cells are NULL. */
  public Column apply(Vector values, Passes passes, int length, Scratch scratch) {
    if (this == PICK) {
      long[] places = passes.least(LongStream.range(0, values.length()).toArray());
      int[] codes = scratch.ints(length);
      for (int i = 0; i < length; i++) {
        codes[i] = places[i] == Long.MAX_VALUE ? -1 : (int) places[i];
      }
      return new Column(values, codes, true);
    }
    Passes counting = this == INTERPOLATE ? passes.unweighted() : passes;
    double[] known =
        values.validity() == null
            ? counting.totalWeights(length)
            : counting.sums(ones(values, scratch));
    DType type = type(values.type());
    if (this == COUNT) {
      return Column.of(
          Values.ofKeys(
              type,
              Arrays.stream(known, 0, length).mapToLong(count -> (long) count).toArray(),
              null));
    }
    double[] needed =
        this == INTERPOLATE && values.validity() != null ? counting.totalWeights(length) : known;
    long[] validity = null;
    for (int i = 0; i < length; i++) {
      if (known[i] == 0 || known[i] < needed[i]) {
        validity = validity == null ? Bits.all(length) : validity;
        Bits.clear(validity, i);
      }
    }
    if (this == MIN || this == MAX || type.isInteger()) {
      return Column.of(
          Values.ofKeys(type, Arrays.copyOf(ofKeys(values, passes), length), validity));
    }
    double[] sums = passes.sums(doubles(values, scratch));
    for (int i = 0; this == AVG && i < length; i++) {
      sums[i] /= known[i];
    }
    return Column.of(new DoubleVector(type, sums, length, validity));
  }

  /** Numbers as doubles in an array of their own, with 0 for NULL. */
  public static double[] doubles(Vector values, Scratch scratch) {
    int length = values.length();
    double[] doubles = scratch.doubles(length);
    if (values instanceof FloatVector floats) {
      float[] narrow = floats.values();
      for (int i = 0; i < length; i++) {
        doubles[i] = narrow[i];
      }
    } else if (values instanceof DoubleVector given) {
      System.arraycopy(given.values(), 0, doubles, 0, length);
    } else {
      long[] whole = Values.keys(values);
      for (int i = 0; i < length; i++) {
        doubles[i] = (double) whole[i];
      }
    }
    for (int i = 0; values.validity() != null && i < length; i++) {
      doubles[i] = values.isNull(i) ? 0 : doubles[i];
    }
    return doubles;
  }

  private long[] ofKeys(Vector values, Passes passes) {
    long flip = this == MAX ? -1 : 0;
    long[] keys = Arrays.copyOf(Values.keys(values), values.length());
    Arrays.setAll(keys, i -> !values.isNull(i) ? keys[i] ^ flip : this == SUM ? 0 : Long.MAX_VALUE);
    try {
      long[] results = this == SUM ? passes.sums(keys) : passes.least(keys);
      Arrays.setAll(results, i -> results[i] ^ flip);
      return results;
    } catch (ArithmeticException e) {
      throw new ArrayException(
          ArrayException.Code.ARITHMETIC_OVERFLOW,
          "The sum of a neighbourhood does not fit BIGINT. Use AVG, or store the values as DOUBLE.",
          e);
    }
  }

  private static double[] ones(Vector values, Scratch scratch) {
    double[] ones = scratch.doubles(values.length());
    for (int i = 0; i < values.length(); i++) {
      ones[i] = values.isNull(i) ? 0 : 1;
    }
    return ones;
  }
}
