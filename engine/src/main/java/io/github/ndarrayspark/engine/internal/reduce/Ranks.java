package io.github.ndarrayspark.engine.internal.reduce;

import java.util.Arrays;

/** Finds values by their rank without sorting. NaN ranks above every number, as in Spark. */
final class Ranks {
  private static final int SAMPLE = 31;
  private static final int FEW = 24;

  private Ranks() {}

  /** Puts the value of a rank in its place, with none greater before it and none less after. */
  static double select(double[] values, int count, int rank) {
    int from = 0;
    int to = count;
    double[] sample = new double[SAMPLE];
    for (int round = 0; to - from > FEW && round < 64; round++) {
      double pivot = pivot(values, from, to, rank, sample);
      if (Double.isNaN(pivot)) {
        pivot = Double.POSITIVE_INFINITY;
      }
      int less = moveLess(values, from, to, pivot, false);
      if (rank < less) {
        to = less;
      } else if (less > from) {
        from = less;
      } else {
        // The pivot is the least value, so its equals must be set aside to get any further.
        from = moveLess(values, from, to, pivot, true);
        if (rank < from || from == less) {
          return values[rank];
        }
      }
    }
    Arrays.sort(values, from, to);
    return values[rank];
  }

  static double least(double[] values, int from, int to) {
    double least = Double.NaN;
    for (int i = from; i < to; i++) {
      least = values[i] < least || Double.isNaN(least) ? values[i] : least;
    }
    return least;
  }

  static double greatest(double[] values, int from, int to) {
    double greatest = Double.NEGATIVE_INFINITY;
    for (int i = from; i < to; i++) {
      greatest = Math.max(greatest, values[i]);
    }
    return greatest;
  }

  /** A value a little beyond the rank, on the side where most values lie, so that those go. */
  private static double pivot(double[] values, int from, int to, int rank, double[] sample) {
    int length = to - from;
    int size = length > 16 * SAMPLE ? SAMPLE : 5;
    for (int i = 0; i < size; i++) {
      sample[i] = values[from + (int) ((2L * i + 1) * length / (2L * size))];
    }
    Arrays.sort(sample, 0, size);
    int place = (int) ((long) (rank - from) * size / length);
    return sample[place + Integer.signum(size / 2 - place) * (size == SAMPLE ? 2 : 1)];
  }

  /** Moves the values below a pivot to the front, with no branch to guess, and counts them. */
  private static int moveLess(double[] values, int from, int to, double pivot, boolean orEqual) {
    int end = from;
    for (int i = from; i < to; i++) {
      double value = values[i];
      values[i] = values[end];
      values[end] = value;
      end += (orEqual ? value <= pivot : value < pivot) ? 1 : 0;
    }
    return end;
  }
}
