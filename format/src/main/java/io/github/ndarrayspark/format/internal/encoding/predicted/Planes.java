package io.github.ndarrayspark.format.internal.encoding.predicted;

import io.github.ndarrayspark.format.internal.encoding.Axis;
import java.util.List;

/**
 * Values as a stack of row-major planes.
 *
 * @param chain planes come in groups of so many, and all but a group's first lean on the one before
 */
record Planes(int count, int rows, int width, int chain) {
  /** The last two axes that have neighbours, or null if there are no two. */
  static Planes of(int[] shape, int length) {
    List<Axis> axes = Axis.of(shape);
    if (axes.size() < 2) {
      return null;
    }
    Axis down = axes.get(1);
    return new Planes(length / down.period(), down.size(), down.stride(), 1);
  }

  Planes chained(int planes) {
    return new Planes(count, rows, width, planes);
  }

  int cells() {
    return rows * width;
  }

  boolean leans(int plane) {
    return plane % chain != 0;
  }
}
