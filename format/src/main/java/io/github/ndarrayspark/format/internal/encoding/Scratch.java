package io.github.ndarrayspark.format.internal.encoding;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;

/**
 * Arrays that one thread lends to one decode after another. A lent array holds whatever was left in
 * it, and may be longer than was asked for.
 */
public final class Scratch {
  /** Lends only new arrays, so what is decoded with it can be kept. */
  public static final Scratch NONE = new Scratch(false);

  private final Pool<byte[]> bytes = new Pool<>(byte[]::new, array -> array.length);
  private final Pool<int[]> ints = new Pool<>(int[]::new, array -> array.length);
  private final Pool<long[]> longs = new Pool<>(long[]::new, array -> array.length);
  private final Pool<float[]> floats = new Pool<>(float[]::new, array -> array.length);
  private final Pool<double[]> doubles = new Pool<>(double[]::new, array -> array.length);
  private final boolean reuses;

  public Scratch() {
    this(true);
  }

  private Scratch(boolean reuses) {
    this.reuses = reuses;
  }

  public byte[] bytes(int length) {
    return bytes.lend(length);
  }

  public int[] ints(int length) {
    return ints.lend(length);
  }

  public long[] longs(int length) {
    return longs.lend(length);
  }

  public float[] floats(int length) {
    return floats.lend(length);
  }

  public double[] doubles(int length) {
    return doubles.lend(length);
  }

  /** Takes back every array. */
  public void reclaim() {
    bytes.lent = ints.lent = longs.lent = floats.lent = doubles.lent = 0;
  }

  private final class Pool<A> {
    private static final int SMALLEST_KEPT = 256;

    private final IntFunction<A> allocator;
    private final ToIntFunction<A> lengthOf;

    /** The lent arrays, then the free ones. */
    private final List<A> arrays = new ArrayList<>();

    private int lent;

    Pool(IntFunction<A> allocator, ToIntFunction<A> lengthOf) {
      this.allocator = allocator;
      this.lengthOf = lengthOf;
    }

    A lend(int length) {
      if (!reuses || length < SMALLEST_KEPT) {
        return allocator.apply(length);
      }
      int closest = -1;
      int closestLength = Integer.MAX_VALUE;
      for (int i = lent; i < arrays.size(); i++) {
        int candidate = lengthOf.applyAsInt(arrays.get(i));
        // A much longer array is left for a request that needs it.
        if (candidate >= length && candidate / 4 <= length && candidate < closestLength) {
          closest = i;
          closestLength = candidate;
        }
      }
      if (closest < 0) {
        closest = arrays.size();
        // Few distinct lengths, so that tiles of every size settle on a few arrays.
        int step = Integer.highestOneBit(length) / 2;
        arrays.add(allocator.apply(Math.max(length, (length + step - 1) & -step)));
      }
      Collections.swap(arrays, lent, closest);
      return arrays.get(lent++);
    }
  }
}
