package io.github.ndarrayspark.format.internal.encoding.floats;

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
import io.github.ndarrayspark.format.internal.vector.DoubleVector;
import io.github.ndarrayspark.format.internal.vector.FloatVector;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.LongVector;
import io.github.ndarrayspark.format.internal.vector.Vector;

/** Floats as the integers that have their bits. Alike floats give alike integers. */
public final class FloatBitsEncoding implements Encoding {
  private static final int ID = 11;

  @Override
  public int id() {
    return ID;
  }

  @Override
  public boolean accepts(Physical type) {
    return Words.isFloating(type);
  }

  @Override
  public EncodedArray read(NodeReader in, DType type, int length) {
    return new View(type, in.child(integersOf(type), length));
  }

  public static Node write(Vector vector, Hints hints) {
    Vector bits = Words.allocate(integersOf(vector.type()), vector.length(), Scratch.NONE);
    if (vector instanceof FloatVector floats) {
      float[] in = floats.values();
      int[] out = ((IntVector) bits).values();
      for (int i = 0; i < out.length; i++) {
        out[i] = Float.floatToRawIntBits(in[i]);
      }
    } else {
      for (int i = 0; i < vector.length(); i++) {
        Words.set(bits, i, Words.get(vector, i));
      }
    }
    return new Node(ID).child(hints.inPlace().without(Hints.DICTIONARY).encode(bits));
  }

  private static DType integersOf(DType type) {
    return type.physical() == Physical.FLOAT ? DType.INT32 : DType.INT64;
  }

  private static final class View extends EncodedArray {
    private final EncodedArray bits;

    View(DType type, EncodedArray bits) {
      super("floatbits", type, bits.length(), bits);
      this.bits = bits;
    }

    @Override
    protected Vector decode(Selection selection, Scratch scratch) {
      int count = selection.count();
      if (type().physical() == Physical.FLOAT) {
        int[] in = bits.ints(selection, scratch);
        float[] out = scratch.floats(count);
        Kernels.BEST.reinterpret(in, 0, count, out);
        return new FloatVector(type(), out, count, null);
      }
      long[] in = ((LongVector) bits.read(selection, scratch)).values();
      double[] out = scratch.doubles(count);
      for (int i = 0; i < count; i++) {
        out[i] = Double.longBitsToDouble(in[i]);
      }
      return new DoubleVector(type(), out, count, null);
    }
  }
}
