package io.github.ndarrayspark.benchmarks.cube;

import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;

/**
 * Square maps of air temperature, in full precision: a profile over latitude, and turbulence with
 * the spectrum of python/turbulence.py. Any step can be made without those before it, so tasks
 * share the work, and no Python is needed.
 */
final class Turbulence {
  private static final Map<Integer, Turbulence> KNOWN = new ConcurrentHashMap<>();

  private final int side;
  private final double[] amplitudes;
  private final double[] phases;
  private final double[] frequencies;

  private Turbulence(int side) {
    this.side = side;
    amplitudes = new double[side * side];
    phases = new double[side * side];
    frequencies = new double[side * side];
    Random random = new Random(17);
    for (int wave = 1; wave < side * side; wave++) {
      int kx = signed(wave % side);
      double k = Math.hypot(signed(wave / side), kx);
      double energy = Math.pow(k * k + 36, -1.5) * (1 + Math.pow(k / 80, 4 / 3.0));
      amplitudes[wave] =
          Math.sqrt(energy / k) * Math.hypot(random.nextGaussian(), random.nextGaussian());
      phases[wave] = 2 * Math.PI * random.nextDouble();
      // Eddies drift eastward, and small ones turn over sooner than large.
      frequencies[wave] =
          -kx * Math.toRadians(7) + random.nextGaussian() * Math.pow(k / 6, 2 / 3.0) / 2;
    }
    double deviation = Math.sqrt(Arrays.stream(amplitudes).map(a -> a * a / 2).sum());
    Arrays.setAll(amplitudes, wave -> amplitudes[wave] / deviation);
  }

  /** The field whose side is this power of two. */
  static Turbulence of(int side) {
    return KNOWN.computeIfAbsent(side, Turbulence::new);
  }

  /** The map of one step, row by row. */
  float[] at(int step) {
    double[][][] rows = new double[side][2][side];
    for (int y = 0; y < side; y++) {
      for (int x = 0, wave = y * side; x < side; x++, wave++) {
        double phase = phases[wave] + frequencies[wave] * step;
        rows[y][0][x] = amplitudes[wave] * Math.cos(phase);
        rows[y][1][x] = amplitudes[wave] * Math.sin(phase);
      }
      transform(rows[y]);
    }
    double[] latitudes = new double[side];
    Arrays.setAll(latitudes, y -> 300 - 45 * Math.pow(Math.cos(Math.PI * (y + 0.5) / side), 2));
    float[] map = new float[side * side];
    double[][] column = new double[2][side];
    for (int x = 0; x < side; x++) {
      for (int y = 0; y < side; y++) {
        column[0][y] = rows[y][0][x];
        column[1][y] = rows[y][1][x];
      }
      transform(column);
      for (int y = 0; y < side; y++) {
        map[y * side + x] = (float) (latitudes[y] + 4 * column[0][y]);
      }
    }
    return map;
  }

  private int signed(int index) {
    return index > side / 2 ? index - side : index;
  }

  private static void transform(double[][] complex) {
    FastFourierTransformer.transformInPlace(
        complex, DftNormalization.STANDARD, TransformType.FORWARD);
  }
}
