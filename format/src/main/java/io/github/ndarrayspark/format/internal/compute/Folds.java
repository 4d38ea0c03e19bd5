package io.github.ndarrayspark.format.internal.compute;

/** The inner loops of reductions. They take values without nulls. */
final class Folds {
  private Folds() {}

  static void count(Placement placement, long[] counts) {
    int length = placement.runLength();
    for (int group : placement.groups()) {
      if (placement.spreads()) {
        for (int i = group; i < group + length; i++) {
          counts[i]++;
        }
      } else {
        counts[group] += length;
      }
    }
  }

  static void sum(long[] values, Placement placement, long[] sums) {
    int length = placement.runLength();
    int step = placement.spreads() ? 1 : 0;
    int at = 0;
    for (int group : placement.groups()) {
      for (int i = 0; i < length; i++) {
        sums[group + i * step] += values[at + i];
      }
      at += length;
    }
  }

  static void sum(float[] values, Placement placement, double[] sums) {
    int length = placement.runLength();
    int at = 0;
    for (int group : placement.groups()) {
      if (placement.spreads()) {
        for (int i = 0; i < length; i++) {
          sums[group + i] += values[at + i];
        }
      } else {
        sums[group] += total(values, at, at + length);
      }
      at += length;
    }
  }

  static void sum(double[] values, Placement placement, double[] sums) {
    int length = placement.runLength();
    int at = 0;
    for (int group : placement.groups()) {
      if (placement.spreads()) {
        for (int i = 0; i < length; i++) {
          sums[group + i] += values[at + i];
        }
      } else {
        double total = 0;
        for (int i = at; i < at + length; i++) {
          total += values[i];
        }
        sums[group] += total;
      }
      at += length;
    }
  }

  /** Keeps the greatest key. With all bits of {@code flip} set it keeps the least, inverted. */
  static void greatest(long[] keys, long flip, Placement placement, long[] best) {
    int length = placement.runLength();
    int step = placement.spreads() ? 1 : 0;
    int at = 0;
    for (int group : placement.groups()) {
      for (int i = 0; i < length; i++) {
        best[group + i * step] = Math.max(best[group + i * step], keys[at + i] ^ flip);
      }
      at += length;
    }
  }

  /** Four sums at once, since each addition must otherwise wait for the one before. */
  private static double total(float[] values, int from, int to) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int i = from;
    for (; i < to - 3; i += 4) {
      first += values[i];
      second += values[i + 1];
      third += values[i + 2];
      fourth += values[i + 3];
    }
    for (; i < to; i++) {
      first += values[i];
    }
    return (first + second) + (third + fourth);
  }
}
