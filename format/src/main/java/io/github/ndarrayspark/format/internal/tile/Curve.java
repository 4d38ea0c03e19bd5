package io.github.ndarrayspark.format.internal.tile;

import io.github.ndarrayspark.format.internal.schema.CellOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * A space-filling curve over points whose axes are unsigned numbers of given widths. A point's
 * place is a string of bits, and all points that share a beginning fill a box.
 */
final class Curve {
  private final CellOrder order;
  private final int depth;
  private final int[] shifts;

  /** For each bit of a place, most significant first: the axis and the bit of it that it is. */
  private final int[] axes;

  private final int[] bits;

  private Curve(CellOrder order, int[] widths, boolean stretch) {
    this.order = order;
    this.depth = Arrays.stream(widths).max().orElse(0);
    this.shifts =
        Arrays.stream(widths).map(width -> stretch && width > 0 ? depth - width : 0).toArray();
    List<int[]> steps = new ArrayList<>();
    for (int axis = 0; axis < widths.length; axis++) {
      for (int bit = 0; bit < depth; bit++) {
        if (order == CellOrder.HILBERT
            || (bit >= shifts[axis] && bit < shifts[axis] + widths[axis])) {
          steps.add(new int[] {axis, bit});
        }
      }
    }
    Comparator<int[]> byAxis = Comparator.comparingInt(step -> step[0]);
    Comparator<int[]> byBit = Comparator.comparingInt(step -> -step[1]);
    steps.sort(
        switch (order) {
          case Z_ORDER, HILBERT -> byBit.thenComparing(byAxis);
          case ROW_MAJOR -> byAxis.thenComparing(byBit);
          case COL_MAJOR -> byAxis.reversed().thenComparing(byBit);
        });
    this.axes = steps.stream().mapToInt(step -> step[0]).toArray();
    this.bits = steps.stream().mapToInt(step -> step[1]).toArray();
  }

  /** A curve on which one step is as long on every axis. */
  static Curve even(CellOrder order, int[] widths) {
    return new Curve(order, widths, false);
  }

  /** A curve that halves every axis before it quarters any. */
  static Curve stretched(CellOrder order, int[] widths) {
    return new Curve(order, widths, true);
  }

  int length() {
    return axes.length;
  }

  int axis(int step) {
    return axes[step];
  }

  int bit(int step) {
    return bits[step];
  }

  /** Changes a point in place, so that {@link #axis} and {@link #bit} pick its place out of it. */
  void transform(long[] point) {
    for (int axis = 0; axis < point.length; axis++) {
      point[axis] <<= shifts[axis];
    }
    if (order == CellOrder.HILBERT) {
      hilbert(point);
    }
  }

  /** The point's place, padded to whole bytes. Changes the point. */
  byte[] place(long[] point) {
    transform(point);
    byte[] place = new byte[(axes.length + 7) / 8];
    for (int step = 0; step < axes.length; step++) {
      place[step >>> 3] |= (byte) (((point[axes[step]] >>> bits[step]) & 1) << (7 - (step & 7)));
    }
    return place;
  }

  /** Skilling's method: undo each level's rotation and reflection, then decode the Gray code. */
  private void hilbert(long[] point) {
    for (int bit = depth - 1; bit > 0; bit--) {
      long below = (1L << bit) - 1;
      for (int axis = 0; axis < point.length; axis++) {
        if (((point[axis] >>> bit) & 1) != 0) {
          point[0] ^= below;
        } else {
          long swapped = (point[0] ^ point[axis]) & below;
          point[0] ^= swapped;
          point[axis] ^= swapped;
        }
      }
    }
    for (int axis = 1; axis < point.length; axis++) {
      point[axis] ^= point[axis - 1];
    }
    long carried = 0;
    for (int bit = depth - 1; bit > 0; bit--) {
      if (((point[point.length - 1] >>> bit) & 1) != 0) {
        carried ^= (1L << bit) - 1;
      }
    }
    for (int axis = 0; axis < point.length; axis++) {
      point[axis] ^= carried;
    }
  }
}
