package io.github.ndarrayspark.format.internal.encoding.predicted;

import io.github.ndarrayspark.format.internal.encoding.buffers.Kernels;
import io.github.ndarrayspark.format.internal.vector.Bits;
import java.util.ArrayList;
import java.util.List;

/**
 * Fits the weights of {@link Kernels#predict} to a sample of differences, by least squares. Each
 * sampled cell counts less the rougher its surroundings are, so that a coast does not set the
 * weights for an ocean.
 */
final class Weights {
  private static final int SAMPLES = 512;
  private static final int ONE = 1 << Kernels.WEIGHT_BITS;

  /** For each sampled cell, the differences that predict its own, and then its own. */
  private final List<int[]> cells = new ArrayList<>();

  Weights(int[] values, Planes planes, long[] needed) {
    int width = planes.width();
    int back = planes.count() > 1 ? planes.cells() : 0;
    int[] taps = {width + 1, width, width - 1, 2 * width, back, back + width, 0};
    long inner = (long) Math.max(1, planes.count() - 1) * (planes.rows() - 2) * (width - 3);
    int wanted = planes.rows() > 2 && width > 3 ? (int) Math.min(SAMPLES, inner) : 0;
    for (int i = 0; i < wanted; i++) {
      // One cell from each stretch, at an offset that no shape is in step with.
      long from = inner * i / wanted;
      long place = from + ((i * 0x9E3779B97F4A7C15L) >>> 33) % (inner * (i + 1) / wanted - from);
      int row = (int) (place / (width - 3));
      int at =
          back
              + row / (planes.rows() - 2) * planes.cells()
              + (row % (planes.rows() - 2) + 2) * width
              + (int) (place % (width - 3))
              + 2;
      add(values, needed, at, taps);
    }
  }

  private void add(int[] values, long[] needed, int at, int[] taps) {
    int[] differences = new int[taps.length];
    for (int tap = 0; tap < taps.length; tap++) {
      int place = at - taps[tap];
      if (needed == null || (Bits.get(needed, place) && Bits.get(needed, place - 1))) {
        differences[tap] = values[place] - values[place - 1];
      } else if (tap == taps.length - 1) {
        return;
      }
    }
    cells.add(differences);
  }

  /** Weights for the first {@code used} neighbours, and zeros for the others. */
  int[] fit(int used) {
    double[][] system = new double[used][used + 1];
    for (int[] cell : cells) {
      double roughness = 1 + Math.abs((double) cell[Kernels.TAPS]);
      for (int i = 0; i < used; i++) {
        roughness += Math.abs((double) cell[i]);
      }
      for (int i = 0; i < used; i++) {
        double share = cell[i] / roughness;
        for (int j = 0; j < used; j++) {
          system[i][j] += share * cell[j];
        }
        system[i][used] += share * cell[Kernels.TAPS];
      }
    }
    solve(system);
    int[] weights = new int[Kernels.TAPS];
    for (int i = 0; i < used; i++) {
      double weight = system[i][used] / system[i][i];
      weights[i] = (int) Math.round(ONE * Math.max(-4, Math.min(4, weight)));
    }
    return weights;
  }

  /** Leaves a diagonal matrix. A little damping settles neighbours that say the same thing. */
  private static void solve(double[][] system) {
    for (int i = 0; i < system.length; i++) {
      system[i][i] = system[i][i] * (1 + 1e-6) + 1e-6;
    }
    for (int pivot = 0; pivot < system.length; pivot++) {
      for (int row = 0; row < system.length; row++) {
        double factor = row == pivot ? 0 : system[row][pivot] / system[pivot][pivot];
        for (int column = 0; column <= system.length; column++) {
          system[row][column] -= factor * system[pivot][column];
        }
      }
    }
  }

  /** What these weights leave of the sampled cells. */
  long[] residuals(int[] weights) {
    long[] residuals = new long[cells.size()];
    for (int i = 0; i < residuals.length; i++) {
      int[] cell = cells.get(i);
      int sum = ONE / 2;
      for (int tap = 0; tap < Kernels.TAPS; tap++) {
        sum += weights[tap] * cell[tap];
      }
      residuals[i] = (long) cell[Kernels.TAPS] - (sum >> Kernels.WEIGHT_BITS);
    }
    return residuals;
  }

  /** About how many bits a Rice code takes for each. */
  static double bits(long[] residuals) {
    double sum = 0;
    for (long residual : residuals) {
      sum += Math.log(1 + 7.0 * (double) Math.abs(residual));
    }
    return sum / Math.max(1, residuals.length) / Math.log(2);
  }
}
