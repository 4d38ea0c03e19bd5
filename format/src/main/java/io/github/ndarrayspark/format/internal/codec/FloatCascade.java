package io.github.ndarrayspark.format.internal.codec;

import io.github.ndarrayspark.format.internal.encoding.Hints;
import io.github.ndarrayspark.format.internal.encoding.Lattice;
import io.github.ndarrayspark.format.internal.encoding.Node;
import io.github.ndarrayspark.format.internal.encoding.Words;
import io.github.ndarrayspark.format.internal.encoding.flat.ConstantEncoding;
import io.github.ndarrayspark.format.internal.encoding.flat.PlainEncoding;
import io.github.ndarrayspark.format.internal.encoding.floats.AlpEncoding;
import io.github.ndarrayspark.format.internal.encoding.floats.DecimalScale;
import io.github.ndarrayspark.format.internal.encoding.floats.FloatBitsEncoding;
import io.github.ndarrayspark.format.internal.encoding.floats.GorillaEncoding;
import io.github.ndarrayspark.format.internal.encoding.floats.Lattices;
import io.github.ndarrayspark.format.internal.encoding.floats.ScaledEncoding;
import io.github.ndarrayspark.format.internal.encoding.predicted.Prediction;
import io.github.ndarrayspark.format.internal.encoding.repeats.DictionaryEncoding;
import io.github.ndarrayspark.format.internal.encoding.repeats.Runs;
import io.github.ndarrayspark.format.internal.vector.FloatVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.Optional;

/** Chooses the encodings of floats: as decimals where they are, and otherwise by their bits. */
final class FloatCascade {
  private static final int PROBES = 64;

  /**
   * How a scale suits some values.
   *
   * @param bits what a value is expected to take, apart from its magnitude
   * @param isDoubtful whether so many values miss the scale that their bits may do better
   */
  private record Fit(DecimalScale scale, boolean corrects, double bits, boolean isDoubtful) {
    boolean isClear() {
      return !corrects && !isDoubtful;
    }
  }

  private FloatCascade() {}

  static Node encode(Vector vector, Hints hints) {
    Node constant = ConstantEncoding.tryWrite(vector);
    if (constant != null || hints.exhausted()) {
      return constant != null ? constant : PlainEncoding.write(vector);
    }
    Sample sample = new Sample(vector, hints);
    Fit fit = bestFit(sample.values(PROBES));
    boolean isShortDecimal = fit != null && fit.isClear() && fit.scale().exponent() <= 3;
    if (isShortDecimal || (!hints.hasPlanes() && hints.lattices().isEmpty())) {
      return unscaled(vector, sample, fit, hints);
    }
    Vector probes = sample.values(Integer.MAX_VALUE);
    Optional<Lattice> declared =
        hints.lattices().stream().filter(likely -> Lattices.holds(likely, probes)).findFirst();
    Lattice lattice = declared.orElseGet(() -> Lattices.find(probes));
    Node scaled =
        lattice == null
            ? null
            : ScaledEncoding.tryWrite(vector, lattice, vector.length() * 3 / 4, hints);
    return scaled != null && (fit == null || declared.isPresent())
        ? scaled
        : Cascade.newerIfSmaller(scaled, unscaled(vector, sample, fit, hints));
  }

  private static Node unscaled(Vector vector, Sample sample, Fit fit, Hints hints) {
    int length = vector.length();
    boolean isClear = fit != null && fit.isClear();
    if (!isClear && hints.allows(Hints.DICTIONARY) && sample.distinct() < length / 16.0) {
      Node dictionary = DictionaryEncoding.tryWrite(vector, length / 8, hints);
      if (dictionary != null) {
        return dictionary;
      }
    }
    if (!isClear
        && hints.allows(Hints.RUNS)
        && (fit != null || hints.shapeOf(vector).length == 1)
        && sample.hasRuns()) {
      return Runs.of(vector).write(hints);
    }
    Node decimals =
        fit == null
            ? null
            : AlpEncoding.tryWrite(vector, fit.scale(), fit.corrects(), length * 3 / 4, hints);
    return decimals != null && !fit.isDoubtful()
        ? decimals
        : Node.cheaper(decimals, byUnits(vector, sample, hints));
  }

  /** The bits of floats jump where the sign or the exponent changes, and their units do not. */
  private static Node byUnits(Vector vector, Sample sample, Hints hints) {
    long least = sample.quantile(0);
    long greatest = sample.quantile(1);
    boolean crossesZero = least < 0 != greatest < 0;
    boolean isSingle = vector instanceof FloatVector;
    if (!hints.hasPlanes() || (isSingle && !crossesZero && greatest - least < 2L << 23)) {
      return byBits(vector, hints);
    }
    int length = vector.length();
    Node units = Prediction.tryWrite(vector, length * 3 / 4, hints);
    boolean hasNoRival =
        units != null
            && (crossesZero || !isSingle)
            && hints.bitsEach(units, length) < sample.leastBits() - 0.2;
    return hasNoRival ? units : Cascade.newerIfSmaller(units, byBits(vector, hints));
  }

  private static Node byBits(Vector vector, Hints hints) {
    int length = vector.length();
    Node best = FloatBitsEncoding.write(vector, hints);
    Vector window = Sample.window(vector);
    if (GorillaEncoding.write(window).cost() / window.length() * length < best.cost()) {
      best = Node.cheaper(best, GorillaEncoding.write(vector));
    }
    return PlainEncoding.byteSize(vector.type(), length) + 2 <= best.size()
        ? PlainEncoding.write(vector)
        : best;
  }

  /** The scale that suits the probes best, or null if none beats storing their bits. */
  private static Fit bestFit(Vector probes) {
    boolean single = probes instanceof FloatVector;
    Fit best = null;
    for (int exponent = 0; exponent <= DecimalScale.maxExponent(single); exponent++) {
      if (best != null && best.bits() <= digitBits(exponent)) {
        break;
      }
      for (DecimalScale.Mode mode : DecimalScale.Mode.values()) {
        if (mode == DecimalScale.Mode.DIVIDE
            || (exponent > 0 && !(single && mode == DecimalScale.Mode.MULTIPLY_SINGLE))) {
          Fit fit = fit(probes, new DecimalScale(mode, exponent, single));
          best = fit != null && (best == null || fit.bits() < best.bits()) ? fit : best;
        }
      }
    }
    return best;
  }

  private static Fit fit(Vector probes, DecimalScale scale) {
    Vector digits = scale.digits(probes);
    Vector decoded = scale.floats(digits);
    int precision = scale.single() ? 24 : 53;
    int count = probes.length();
    int misses = 0;
    int near = 0;
    int crowded = 0;
    double errorBits = 0;
    for (int i = 0; i < count; i++) {
      // The bits of precision that the digits leave unused. With few, any float looks decimal.
      int spare =
          precision - (Long.SIZE - Long.numberOfLeadingZeros(Math.abs(Words.get(digits, i))));
      long error = Math.abs(Words.get(probes, i) - Words.get(decoded, i));
      int errorWidth = Long.SIZE - Long.numberOfLeadingZeros(error);
      if (error == 0) {
        crowded += spare < 3 ? 1 : 0;
      } else if (error > 0 && error <= AlpEncoding.MAX_ERROR && errorWidth + 3 < spare) {
        near++;
        // Chance alone brings a float this near to a decimal.
        crowded += errorWidth + 5 > spare ? 1 : 0;
        errorBits += errorWidth + 3;
      } else {
        misses++;
      }
    }
    if (misses + crowded > count * 3 / 4) {
      return null;
    }
    double bits = digitBits(scale.exponent()) + (errorBits + misses * (precision + 16.0)) / count;
    return new Fit(scale, near > 0, bits, misses + crowded > count / 8);
  }

  private static double digitBits(int exponent) {
    return exponent * Sample.log2(10);
  }
}
