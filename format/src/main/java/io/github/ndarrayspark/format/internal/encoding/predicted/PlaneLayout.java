package io.github.ndarrayspark.format.internal.encoding.predicted;

import io.github.ndarrayspark.format.internal.encoding.EncodedArray;
import io.github.ndarrayspark.format.internal.encoding.Loader;
import io.github.ndarrayspark.format.internal.encoding.NodeReader;
import io.github.ndarrayspark.format.internal.encoding.buffers.Kernels;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.type.Physical;
import java.util.Arrays;

/** The fields of a node of {@link PredictedEncoding}. */
final class PlaneLayout {
  final Planes planes;
  final int shift;
  final int[] alone = new int[Kernels.TAPS];
  final int[] leaning = new int[Kernels.TAPS];

  /** Null for integers. */
  final FixedPoint split;

  final int[] heads;

  /** Where each plane's tails start, then its residuals; and last, where the last plane ends. */
  final int[] offsets;

  /** Which values have residuals, or null for all. */
  final EncodedArray kept;

  final EncodedArray codes;
  final byte[] bytes;
  final Loader loader;

  PlaneLayout(NodeReader in, DType type, int length) {
    int width = in.count("a plane's width", 2, length);
    int rows = in.count("a plane's height", 2, length / width);
    NodeReader.check(length % (rows * width) == 0, "planes do not divide their values");
    planes = new Planes(length / (rows * width), rows, width, in.count("a chain", 1, 1 << 16));
    shift = in.count("a block's size", Rice.LEAST_SHIFT, Rice.GREATEST_SHIFT);
    for (int tap = 0; tap < Kernels.SPATIAL_TAPS; tap++) {
      alone[tap] = (int) in.signed();
    }
    for (int tap = 0; planes.chain() > 1 && tap < Kernels.TAPS; tap++) {
      leaning[tap] = (int) in.signed();
    }
    split = type.physical() == Physical.INT ? null : FixedPoint.read(in, type);
    NodeReader.check(planes.count() <= in.remaining(), "encoded values end early");
    heads = new int[planes.count()];
    offsets = new int[2 * heads.length + 1];
    for (int plane = 0, at = 0; plane < heads.length; plane++, at += 2) {
      heads[plane] = (int) in.signed() + (plane == 0 ? 0 : heads[plane - 1]);
      offsets[at + 1] = offsets[at] + (split == null ? 0 : size(in, offsets[at]));
      offsets[at + 2] = offsets[at + 1] + size(in, offsets[at + 1]);
    }
    kept = in.count("a flag", 0, 1) == 0 ? null : in.child(DType.BOOL, length);
    codes = in.child(DType.INT32, in.count("the number of Rice codes", 0, length));
    int start = in.defer(offsets[offsets.length - 1]);
    Arrays.setAll(offsets, i -> start + offsets[i]);
    bytes = in.bytes();
    loader = in.loader();
  }

  private static int size(NodeReader in, int taken) {
    return in.count("a plane's size", 0, in.remaining() - taken);
  }
}
