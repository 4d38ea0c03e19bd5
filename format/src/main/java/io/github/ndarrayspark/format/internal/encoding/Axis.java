package io.github.ndarrayspark.format.internal.encoding;

import java.util.ArrayList;
import java.util.List;

/**
 * One axis of a row-major block of values.
 *
 * @param index which axis of the shape it is
 * @param size the values along it, at least 2
 * @param stride how far apart neighbours along it lie
 */
public record Axis(int index, int size, int stride) {
  /** The axes of a shape that have neighbours. */
  public static List<Axis> of(int[] shape) {
    List<Axis> axes = new ArrayList<>();
    int stride = 1;
    for (int index = shape.length - 1; index >= 0; index--) {
      if (shape[index] > 1) {
        axes.add(new Axis(index, shape[index], stride));
      }
      stride *= shape[index];
    }
    return axes;
  }

  /** How many values pass before the axis starts again. */
  public int period() {
    return size * stride;
  }

  public boolean hasPredecessor(int position) {
    return position % period() >= stride;
  }

  /** The shape with another size along this axis. */
  public int[] resize(int[] shape, int newSize) {
    int[] resized = shape.clone();
    resized[index] = newSize;
    return resized;
  }
}
