package io.github.ndarrayspark.format.internal.encoding;

import io.github.ndarrayspark.format.internal.vector.BoolVector;
import io.github.ndarrayspark.format.internal.vector.DoubleVector;
import io.github.ndarrayspark.format.internal.vector.FloatVector;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.LongVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.Arrays;

/** Moves values into borrowed arrays. */
public final class Gather {
  private Gather() {}

  /** The values at the first {@code count} indices, which are known to be in bounds. */
  public static Vector take(Vector source, int[] indices, int count, Scratch scratch) {
    if (source.validity() != null || source instanceof BoolVector || !isFixedWidth(source)) {
      return source.take(indices.length == count ? indices : Arrays.copyOf(indices, count));
    }
    Vector target = Words.allocate(source.type(), count, scratch);
    if (source instanceof IntVector ints) {
      int[] from = ints.values();
      int[] to = ((IntVector) target).values();
      for (int i = 0; i < count; i++) {
        to[i] = from[indices[i]];
      }
    } else if (source instanceof LongVector longs) {
      long[] from = longs.values();
      long[] to = ((LongVector) target).values();
      for (int i = 0; i < count; i++) {
        to[i] = from[indices[i]];
      }
    } else if (source instanceof FloatVector floats) {
      float[] from = floats.values();
      float[] to = ((FloatVector) target).values();
      for (int i = 0; i < count; i++) {
        to[i] = from[indices[i]];
      }
    } else {
      double[] from = ((DoubleVector) source).values();
      double[] to = ((DoubleVector) target).values();
      for (int i = 0; i < count; i++) {
        to[i] = from[indices[i]];
      }
    }
    return target;
  }

  public static Vector slice(Vector source, int from, int to, Scratch scratch) {
    if (source.validity() != null || source instanceof BoolVector || !isFixedWidth(source)) {
      return source.slice(from, to);
    }
    Vector target = Words.allocate(source.type(), to - from, scratch);
    System.arraycopy(Words.array(source), from, Words.array(target), 0, to - from);
    return target;
  }

  /** Swaps the axes of a row-major matrix. */
  public static Vector transpose(Vector source, int rows, int columns, Scratch scratch) {
    int count = rows * columns;
    if (source.validity() != null || source instanceof BoolVector || !isFixedWidth(source)) {
      int[] indices = new int[count];
      Arrays.setAll(indices, i -> i % rows * columns + i / rows);
      return source.take(indices);
    }
    Vector target = Words.allocate(source.type(), count, scratch);
    // Bands of the target that stay in the nearest cache while each source row visits them.
    int band = Math.max(16, 2048 / Math.max(1, rows));
    for (int column = 0; column < columns; column += band) {
      int width = Math.min(band, columns - column);
      for (int row = 0; row < rows; row++) {
        spread(source, row * columns + column, width, target, column * rows + row, rows);
      }
    }
    return target;
  }

  private static void spread(Vector source, int start, int count, Vector target, int at, int step) {
    int end = start + count;
    if (source instanceof IntVector ints) {
      int[] from = ints.values();
      int[] to = ((IntVector) target).values();
      for (int i = start; i < end; i++, at += step) {
        to[at] = from[i];
      }
    } else if (source instanceof LongVector longs) {
      long[] from = longs.values();
      long[] to = ((LongVector) target).values();
      for (int i = start; i < end; i++, at += step) {
        to[at] = from[i];
      }
    } else if (source instanceof FloatVector floats) {
      float[] from = floats.values();
      float[] to = ((FloatVector) target).values();
      for (int i = start; i < end; i++, at += step) {
        to[at] = from[i];
      }
    } else {
      double[] from = ((DoubleVector) source).values();
      double[] to = ((DoubleVector) target).values();
      for (int i = start; i < end; i++, at += step) {
        to[at] = from[i];
      }
    }
  }

  private static boolean isFixedWidth(Vector vector) {
    return Words.isFixedWidth(vector.type().physical());
  }
}
