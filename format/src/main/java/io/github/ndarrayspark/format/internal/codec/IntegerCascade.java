package io.github.ndarrayspark.format.internal.codec;

import io.github.ndarrayspark.format.internal.encoding.Axis;
import io.github.ndarrayspark.format.internal.encoding.Hints;
import io.github.ndarrayspark.format.internal.encoding.Node;
import io.github.ndarrayspark.format.internal.encoding.Words;
import io.github.ndarrayspark.format.internal.encoding.flat.ConstantEncoding;
import io.github.ndarrayspark.format.internal.encoding.flat.PlainEncoding;
import io.github.ndarrayspark.format.internal.encoding.integers.BaselineEncoding;
import io.github.ndarrayspark.format.internal.encoding.integers.BitPackedEncoding;
import io.github.ndarrayspark.format.internal.encoding.integers.DeltaEncoding;
import io.github.ndarrayspark.format.internal.encoding.integers.LinearEncoding;
import io.github.ndarrayspark.format.internal.encoding.integers.SequenceEncoding;
import io.github.ndarrayspark.format.internal.encoding.predicted.Prediction;
import io.github.ndarrayspark.format.internal.encoding.repeats.DictionaryEncoding;
import io.github.ndarrayspark.format.internal.encoding.repeats.Runs;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.LongVector;
import io.github.ndarrayspark.format.internal.vector.Vector;

/**
 * Chooses the encodings of integers. A sample picks at most one transformation at each step, since
 * trying several would multiply down the cascade.
 */
final class IntegerCascade {
  /** Fewer values than this cannot repay a child's header. */
  private static final int FEW = 6;

  /** Nor can values that pack into fewer bytes than this. */
  private static final int FEW_BYTES = 20;

  /** Differences below this many bits are too regular to be noise. */
  private static final int NOISY_BITS = 3;

  private final Vector vector;
  private final Hints hints;
  private final int length;
  private final Sample sample;

  private IntegerCascade(Vector vector, Hints hints) {
    this.vector = vector;
    this.hints = hints;
    this.length = vector.length();
    this.sample = new Sample(vector, hints);
  }

  static Node encode(Vector vector, Hints hints) {
    Node exact = ConstantEncoding.tryWrite(vector);
    exact = exact != null ? exact : SequenceEncoding.tryWrite(vector);
    if (exact != null) {
      return exact;
    }
    return vector instanceof IntVector ints ? ints(ints, hints) : longs((LongVector) vector, hints);
  }

  private static Node ints(IntVector vector, Hints hints) {
    BitPackedEncoding.Frames frames = new BitPackedEncoding.Frames(vector);
    if (vector.length() < FEW || frames.size() < FEW_BYTES || hints.exhausted()) {
      return frames.write();
    }
    long factor = commonStep(vector, frames.min());
    if (factor > 1) {
      return scaled(vector, frames.min(), factor, hints);
    }
    IntegerCascade cascade = new IntegerCascade(vector, hints);
    Node predicted = hints.hasPlanes() ? cascade.predicted() : null;
    if (predicted != null
        && predicted.size() * 1.05 < frames.size()
        && cascade.hasNoRival(predicted)) {
      return predicted;
    }
    Node node = cascade.transformed();
    if (node == null) {
      node = Packing.write(vector, frames, cascade.sample, hints);
    } else if (node.cost() >= frames.size()) {
      node = frames.write();
    }
    return Cascade.newerIfSmaller(predicted, node);
  }

  /** The values as predicted in their planes, or null unless that promises to rival differences. */
  private Node predicted() {
    Prediction prediction = Prediction.of((IntVector) vector, hints);
    long[] residuals = prediction.sampledResiduals();
    return Sample.bits(residuals, residuals.length) < sample.leastBits() + 0.3
        ? prediction.write(hints)
        : null;
  }

  /** Whether the sample shows that no other cascade is worth a trial. */
  private boolean hasNoRival(Node predicted) {
    double bits = hints.bitsEach(predicted, length);
    // In a field that is smoother still, differences of differences may do better.
    return bits > Math.max(NOISY_BITS, sample.leastBits() - 2)
        && bits < Math.min(sample.leastBits(), sample.dictionaryBits() + 1)
        && !sample.hasRuns()
        && roundLot() == 1
        && Axis.of(hints.shapeOf(vector)).stream().noneMatch(axis -> suitsBaseline(axis, bits));
  }

  private boolean suitsBaseline(Axis axis, double rivalBits) {
    // Shorter axes and slices spend more on the baseline than it saves.
    return hints.needed() == null
        && axis.size() >= 8
        && axis.stride() >= 256
        && sample.baselineBits(axis) < rivalBits + 0.2;
  }

  private static Node longs(LongVector vector, Hints hints) {
    long[] values = vector.values();
    long min = Long.MAX_VALUE;
    long max = Long.MIN_VALUE;
    for (int i = 0; i < vector.length(); i++) {
      min = Math.min(min, values[i]);
      max = Math.max(max, values[i]);
    }
    long factor = max - min > 0 ? commonStep(vector, min) : 0;
    if (factor == 1 && min == (int) min && max == (int) max) {
      // Small values stay as they are, in case most of them are round.
      return scaled(vector, 0, 1, hints);
    }
    if (factor > 0 && (max - min) / factor <= Integer.MAX_VALUE) {
      return scaled(vector, min, factor, hints);
    }
    if (vector.length() < FEW || hints.exhausted()) {
      return PlainEncoding.write(vector);
    }
    Node node = new IntegerCascade(vector, hints).transformed();
    Hints halves = hints.below(hints.shapeOf(vector)).without(Hints.DICTIONARY);
    return node != null ? node : LinearEncoding.halve(vector, half -> encode(half, halves));
  }

  private static Node scaled(Vector vector, long base, long factor, Hints hints) {
    return LinearEncoding.write(vector, base, factor, child -> encode(child, hints.inPlace()));
  }

  /** The greatest common divisor of the values' distances from their least. */
  private static long commonStep(Vector vector, long min) {
    long step = 0;
    for (int i = 0; i < vector.length() && step != 1; i++) {
      long larger = Words.get(vector, i) - min;
      while (step != 0) {
        long rest = larger % step;
        larger = step;
        step = rest;
      }
      step = larger;
    }
    return step;
  }

  /** The values under the transformation that promises most, or null if none does. */
  private Node transformed() {
    Axis axis = null;
    double bits = sample.bits() - 32.0 / length;
    for (Axis candidate : Axis.of(hints.shapeOf(vector))) {
      // Adding whole rows runs on vectors; adding the cell before does not.
      double differenced = sample.bits(candidate) + (candidate.stride() < 16 ? 0.35 : 0.15);
      if (differenced < bits) {
        axis = candidate;
        bits = differenced;
      }
    }
    if (hints.allows(Hints.RUNS) && (axis == null || axis.stride() == 1) && sample.hasRuns()) {
      return Runs.of(vector).write(hints);
    }
    int divisor = hints.allows(Hints.DIVISION) && vector instanceof IntVector ? roundLot() : 1;
    if (divisor > 1) {
      Hints parts = hints.below(hints.shapeOf(vector)).without(Hints.DIVISION | Hints.DICTIONARY);
      return LinearEncoding.divide((IntVector) vector, divisor, part -> encode(part, parts));
    }
    if (hints.allows(Hints.DICTIONARY) && sample.dictionaryBits() + 1 < bits) {
      Node dictionary = DictionaryEncoding.tryWrite(vector, length / 4, hints);
      if (dictionary != null) {
        return dictionary;
      }
    }
    if (axis == null) {
      return null;
    }
    Node baseline = baseline(bits);
    return baseline != null && baseline.cost() * Byte.SIZE < bits * length
        ? baseline
        : Node.cheaper(baseline, DeltaEncoding.write(vector, axis, hints));
  }

  /** The residuals from a baseline, or null unless they promise to rival differences. */
  private Node baseline(double differenceBits) {
    if (vector instanceof IntVector ints && differenceBits > NOISY_BITS) {
      for (Axis axis : Axis.of(hints.shapeOf(vector))) {
        if (suitsBaseline(axis, differenceBits)) {
          return BaselineEncoding.write(
              ints, axis, hints, rest -> Packing.write(rest, hints.below(null)));
        }
      }
    }
    return null;
  }

  /** The power of ten that divides most quantities, though not all; or 1. */
  private int roundLot() {
    double nonZero = sample.share(word -> word != 0);
    int lot = 1;
    for (int divisor = 10; divisor <= 1000 && lot * 10 == divisor && nonZero > 0.1; divisor *= 10) {
      int tried = divisor;
      lot = sample.share(word -> word != 0 && word % tried == 0) > nonZero * 0.7 ? divisor : lot;
    }
    return lot;
  }
}
