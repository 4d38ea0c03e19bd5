package io.github.ndarrayspark.format.internal.encoding.integers;

import io.github.ndarrayspark.format.internal.encoding.Axis;
import io.github.ndarrayspark.format.internal.encoding.EncodedArray;
import io.github.ndarrayspark.format.internal.encoding.Encoding;
import io.github.ndarrayspark.format.internal.encoding.Hints;
import io.github.ndarrayspark.format.internal.encoding.Node;
import io.github.ndarrayspark.format.internal.encoding.NodeReader;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.encoding.Selection;
import io.github.ndarrayspark.format.internal.encoding.Words;
import io.github.ndarrayspark.format.internal.encoding.buffers.Kernels;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.type.Physical;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.Arrays;
import java.util.function.Function;

/**
 * Noisy integers as residuals from a baseline: one profile that all slices along an axis share,
 * shifted for each slice. A difference of neighbours carries the noise of both; a residual does
 * not.
 */
public final class BaselineEncoding implements Encoding {
  private static final int ID = 19;

  @Override
  public int id() {
    return ID;
  }

  @Override
  public boolean accepts(Physical type) {
    return type == Physical.INT;
  }

  @Override
  public EncodedArray read(NodeReader in, DType type, int length) {
    int stride = in.count("a stride", 1, length);
    int size = in.count("an axis's size", 2, length / stride);
    NodeReader.check(length % (size * stride) == 0, "an axis does not divide its values");
    return new View(
        size,
        stride,
        in.child(type, length / size),
        in.child(type, length / stride),
        in.child(type, length));
  }

  public static Node write(
      IntVector vector, Axis axis, Hints hints, Function<IntVector, Node> packer) {
    int[] values = vector.values();
    int length = vector.length();
    int stride = axis.stride();
    int[] shifts = new int[length / stride];
    int[] profiles = new int[length / axis.size()];
    int[] residuals = new int[length];
    for (int slice = 0; slice < shifts.length; slice++) {
      long sum = 0;
      for (int i = slice * stride, end = i + stride; i < end; i++) {
        sum += values[i];
      }
      shifts[slice] = (int) (sum / stride);
    }
    for (int first = 0; first < shifts.length; first += axis.size()) {
      int[] profile = midrange(values, shifts, first, axis);
      System.arraycopy(profile, 0, profiles, first / axis.size() * stride, stride);
      for (int slice = first; slice < first + axis.size(); slice++) {
        for (int i = 0, at = slice * stride, shift = shifts[slice]; i < stride; i++) {
          residuals[at + i] = values[at + i] - shift - profile[i];
        }
      }
    }

    return new Node(ID)
        .varint(stride)
        .varint(axis.size())
        .child(hints.below(axis.resize(hints.shapeOf(vector), 1)).encode(Words.ints(profiles)))
        .child(hints.below(null).encode(Words.ints(shifts)))
        .child(packer.apply(Words.ints(residuals)));
  }

  /** Halfway between the extremes of the shifted slices, which leaves the narrowest residuals. */
  private static int[] midrange(int[] values, int[] shifts, int first, Axis axis) {
    int stride = axis.stride();
    int[] lows = new int[stride];
    int[] highs = new int[stride];
    Arrays.fill(lows, Integer.MAX_VALUE);
    Arrays.fill(highs, Integer.MIN_VALUE);
    for (int slice = first; slice < first + axis.size(); slice++) {
      for (int i = 0, at = slice * stride, shift = shifts[slice]; i < stride; i++) {
        lows[i] = Math.min(lows[i], values[at + i] - shift);
        highs[i] = Math.max(highs[i], values[at + i] - shift);
      }
    }
    Arrays.setAll(lows, i -> lows[i] + ((highs[i] - lows[i]) >>> 1));
    return lows;
  }

  private static final class View extends EncodedArray {
    private final int size;
    private final int stride;
    private final EncodedArray profiles;
    private final EncodedArray shifts;
    private final EncodedArray residuals;

    View(int size, int stride, EncodedArray profiles, EncodedArray shifts, EncodedArray residuals) {
      super("baseline", residuals.type(), residuals.length(), profiles, shifts, residuals);
      this.size = size;
      this.stride = stride;
      this.profiles = profiles;
      this.shifts = shifts;
      this.residuals = residuals;
    }

    @Override
    protected Vector decode(Selection selection, Scratch scratch) {
      if (selection.isSparse()) {
        return lookUp(selection, scratch);
      }
      int from = selection.from();
      int to = selection.to();
      int[] profile = profiles.ints(scratch);
      int[] shift = shifts.ints(scratch);
      int[] out = residuals.ints(Selection.range(from, to), scratch);
      for (int at = from, count; at < to; at += count) {
        count = Math.min(to - at, stride - at % stride);
        Kernels.BEST.add(profile, inProfiles(at), count, shift[at / stride], out, at - from);
      }
      return selection.pick(new IntVector(type(), out, to - from, null), from, scratch);
    }

    private Vector lookUp(Selection selection, Scratch scratch) {
      int[] places = new int[selection.count()];
      Arrays.setAll(places, i -> inProfiles(selection.get(i)));
      int[] profile = profiles.ints(Selection.of(places), scratch);
      int[] shift = shifts.ints(scratch);
      int[] out = residuals.ints(selection, scratch);
      for (int i = 0; i < places.length; i++) {
        out[i] += profile[i] + shift[selection.get(i) / stride];
      }
      return new IntVector(type(), out, places.length, null);
    }

    private int inProfiles(int position) {
      return position / (size * stride) * stride + position % stride;
    }
  }
}
