package io.github.ndarrayspark.engine.internal.frame;

/** Grows scratch arrays. What an array held is lost when it grows. */
public final class Buffers {
  private Buffers() {}

  public static double[] atLeast(double[] buffer, int length) {
    return buffer.length >= length ? buffer : new double[roomFor(length)];
  }

  public static long[] atLeast(long[] buffer, int length) {
    return buffer.length >= length ? buffer : new long[roomFor(length)];
  }

  public static int[] atLeast(int[] buffer, int length) {
    return buffer.length >= length ? buffer : new int[roomFor(length)];
  }

  private static int roomFor(int length) {
    return Math.max(length, length + length / 4);
  }
}
