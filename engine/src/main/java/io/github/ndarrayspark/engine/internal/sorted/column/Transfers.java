package io.github.ndarrayspark.engine.internal.sorted.column;

import io.github.ndarrayspark.format.internal.encoding.buffers.Kernels;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.type.Physical;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.BoolVector;
import io.github.ndarrayspark.format.internal.vector.DoubleVector;
import io.github.ndarrayspark.format.internal.vector.FloatVector;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.LongVector;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;

/** Moves values between vectors and lanes. Integers may go to a lane of floats. */
final class Transfers {
  private Transfers() {}

  /** Loads a range of values and their NULLs. */
  static void load(Vector source, int from, int count, Lane out, int at) {
    out.nulls.addMissing(source.validity(), from, count, at);
    if (source instanceof DoubleVector doubles) {
      System.arraycopy(doubles.values(), from, out.doubles, at, count);
    } else if (source instanceof LongVector longs && !out.isFloating()) {
      System.arraycopy(longs.values(), from, out.longs, at, count);
    } else if (source instanceof IntVector ints && out.isFloating()) {
      Kernels.BEST.multiply(ints.values(), from, from + count, 1.0, out.doubles, at - from);
    } else if (source instanceof IntVector ints) {
      widen(ints.values(), from, count, out.longs, at);
    } else {
      loadEvery(1, source, from, count, out, at);
    }
  }

  /** Loads values that lie a step apart, without their NULLs. */
  static void loadEvery(int step, Vector source, int from, int count, Lane out, int at) {
    if (source instanceof DoubleVector doubles) {
      double[] values = doubles.values();
      for (int i = 0; i < count; i++) {
        out.doubles[at + i] = values[from + i * step];
      }
    } else if (source instanceof IntVector ints && out.isFloating()) {
      int[] values = ints.values();
      for (int i = 0; i < count; i++) {
        out.doubles[at + i] = values[from + i * step];
      }
    } else if (source instanceof LongVector longs && out.isFloating()) {
      long[] values = longs.values();
      for (int i = 0; i < count; i++) {
        out.doubles[at + i] = (double) values[from + i * step];
      }
    } else {
      for (int i = 0; i < count; i++) {
        loadOne(source, from + i * step, out, at + i);
      }
    }
  }

  /** Loads a value, without its NULL. */
  static void loadOne(Vector source, int position, Lane out, int at) {
    if (source instanceof DoubleVector doubles) {
      out.doubles[at] = doubles.values()[position];
    } else if (source instanceof FloatVector floats) {
      out.doubles[at] = floats.values()[position];
    } else if (out.isFloating()) {
      out.doubles[at] = (double) Values.key(source, position);
    } else {
      out.longs[at] = Values.key(source, position);
    }
  }

  /** Values that are either of the type already or as wide as in a lane, as the type. */
  static Vector narrow(Vector values, DType type) {
    if (values.type().equals(type)) {
      return values;
    }
    int length = values.length();
    if (values instanceof DoubleVector doubles) {
      float[] floats = new float[length];
      for (int i = 0; i < length; i++) {
        floats[i] = (float) doubles.values()[i];
      }
      return new FloatVector(type, floats, length, values.validity());
    }
    long[] longs = ((LongVector) values).values();
    if (type.physical() == Physical.LONG) {
      return new LongVector(type, longs, length, values.validity());
    } else if (type.physical() == Physical.INT) {
      int[] ints = new int[length];
      for (int i = 0; i < length; i++) {
        ints[i] = (int) longs[i];
      }
      return new IntVector(type, ints, length, values.validity());
    }
    long[] bits = Bits.none(length);
    for (int i = 0; i < length; i++) {
      bits[i >>> 6] |= (longs[i] & 1) << i;
    }
    return new BoolVector(bits, length, values.validity());
  }

  private static void widen(int[] values, int from, int count, long[] out, int at) {
    for (int i = 0; i < count; i++) {
      out[at + i] = values[from + i];
    }
  }
}
