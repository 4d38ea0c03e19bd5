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
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.LongVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.Arrays;

/**
 * Integers as differences from their neighbours along one axis. The heads, which have no neighbour
 * before them, are one child and the differences another, so either can be differenced again.
 */
public final class DeltaEncoding implements Encoding {
  private static final int ID = 5;

  @Override
  public int id() {
    return ID;
  }

  @Override
  public boolean accepts(Physical type) {
    return Words.isInteger(type);
  }

  @Override
  public EncodedArray read(NodeReader in, DType type, int length) {
    int stride = in.count("a stride", 1, length);
    int size = in.count("an axis's size", 2, length / stride);
    NodeReader.check(length % (size * stride) == 0, "an axis does not divide its values");
    EncodedArray heads = in.child(type, length / size);
    EncodedArray differences = in.child(type, length - length / size);
    return new View(type, size, stride, heads, differences);
  }

  /** Values that nobody needs are replaced by their neighbours, so that they differ by 0. */
  public static Node write(Vector vector, Axis axis, Hints hints) {
    int length = vector.length();
    int stride = axis.stride();
    int period = axis.period();
    Vector source = hints.needed() == null ? vector : level(vector, axis, hints.needed());
    Vector heads = Words.allocate(vector.type(), length / axis.size(), Scratch.NONE);
    Vector differences = Words.allocate(vector.type(), length - heads.length(), Scratch.NONE);
    for (int start = 0, head = 0; start < length; start += period, head += stride) {
      if (source instanceof IntVector ints) {
        int[] in = ints.values();
        int[] out = ((IntVector) differences).values();
        System.arraycopy(in, start, ((IntVector) heads).values(), head, stride);
        for (int i = start; i < start + period - stride; i++) {
          out[i - head] = in[i + stride] - in[i];
        }
      } else {
        long[] in = ((LongVector) source).values();
        long[] out = ((LongVector) differences).values();
        System.arraycopy(in, start, ((LongVector) heads).values(), head, stride);
        for (int i = start; i < start + period - stride; i++) {
          out[i - head] = in[i + stride] - in[i];
        }
      }
    }
    int[] shape = hints.shapeOf(vector);
    return new Node(ID)
        .varint(stride)
        .varint(axis.size())
        .child(hints.below(axis.resize(shape, 1)).encode(heads))
        .child(hints.below(axis.resize(shape, axis.size() - 1)).encode(differences));
  }

  private static Vector level(Vector vector, Axis axis, long[] needed) {
    Vector copy = vector.slice(0, vector.length());
    for (int start = 0; start < copy.length(); start += axis.period()) {
      for (int i = start + axis.stride(); i < start + axis.period(); i++) {
        if (!Bits.get(needed, i)) {
          Words.set(copy, i, Words.get(copy, i - axis.stride()));
        }
      }
    }
    return copy;
  }

  private static final class View extends EncodedArray {
    private final int period;
    private final int stride;
    private final EncodedArray heads;
    private final EncodedArray differences;

    View(DType type, int size, int stride, EncodedArray heads, EncodedArray differences) {
      super("delta", type, heads.length() + differences.length(), heads, differences);
      this.period = size * stride;
      this.stride = stride;
      this.heads = heads;
      this.differences = differences;
    }

    /** Decodes from the start of the first period that is touched to the last value asked for. */
    @Override
    protected Vector decode(Selection selection, Scratch scratch) {
      if (!selection.isRange() && (long) selection.count() * (period / stride) < length() / 32) {
        return sumChains(selection, scratch);
      }
      int firstPeriod = selection.from() / period;
      int start = firstPeriod * period;
      int end = ((selection.to() - 1) / stride + 1) * stride;
      int headStart = firstPeriod * stride;
      int headEnd = ((end - 1) / period + 1) * stride;
      Vector first = heads.read(Selection.range(headStart, headEnd), scratch);
      Vector rest = differences.read(Selection.range(start - headStart, end - headEnd), scratch);
      Vector out = Words.allocate(type(), end - start, scratch);
      for (int at = 0, head = 0; at < out.length(); at += period, head += stride) {
        int count = Math.min(period, out.length() - at) - stride;
        if (out instanceof IntVector ints) {
          int[] values = ints.values();
          System.arraycopy(((IntVector) first).values(), head, values, at, stride);
          Kernels.BEST.accumulate(
              ((IntVector) rest).values(), at - head, count, values, at + stride, stride);
        } else {
          long[] values = ((LongVector) out).values();
          long[] steps = ((LongVector) rest).values();
          System.arraycopy(((LongVector) first).values(), head, values, at, stride);
          for (int i = at; i < at + count; i++) {
            values[i + stride] = values[i] + steps[i - head];
          }
        }
      }
      return selection.pick(out, start, scratch);
    }

    /** Finds each of a few values from its head and the differences on the way to it. */
    private Vector sumChains(Selection selection, Scratch scratch) {
      int[] firsts = new int[selection.count()];
      int[] links = new int[firsts.length * (period / stride)];
      int count = 0;
      for (int i = 0; i < firsts.length; i++) {
        int periods = selection.get(i) / period;
        int within = selection.get(i) % period;
        firsts[i] = periods * stride + within % stride;
        for (int at = within % stride; at < within; at += stride) {
          links[count++] = periods * (period - stride) + at;
        }
      }
      Vector out = heads.read(Selection.of(firsts), scratch);
      Vector steps = differences.read(Selection.of(Arrays.copyOf(links, count)), scratch);
      for (int i = 0, link = 0; i < firsts.length; i++) {
        long sum = Words.get(out, i);
        for (int end = link + selection.get(i) % period / stride; link < end; link++) {
          sum += Words.get(steps, link);
        }
        Words.set(out, i, sum);
      }
      return out;
    }
  }
}
