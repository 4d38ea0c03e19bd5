package io.github.ndarrayspark.engine.internal.store;

/** Moves numbers between two arrays of one type. */
public final class Copies {
  private Copies() {}

  /** Puts the first so many values in the given places. */
  static void scatter(Object source, Object target, int[] places, int count) {
    if (source instanceof float[] from && target instanceof float[] to) {
      for (int k = 0; k < count; k++) {
        to[places[k]] = from[k];
      }
    } else if (source instanceof double[] from && target instanceof double[] to) {
      for (int k = 0; k < count; k++) {
        to[places[k]] = from[k];
      }
    } else if (source instanceof int[] from && target instanceof int[] to) {
      for (int k = 0; k < count; k++) {
        to[places[k]] = from[k];
      }
    } else if (source instanceof long[] from && target instanceof long[] to) {
      for (int k = 0; k < count; k++) {
        to[places[k]] = from[k];
      }
    }
  }

  /** Copies runs of one length, whose values lie a step apart in the source and together after. */
  public static void runs(
      Object source, int[] from, int step, Object target, int[] to, int runs, int length) {
    for (int run = 0; run < runs; run++) {
      if (step > 1
          && run + 3 < runs
          && from[run + 1] == from[run] + 1
          && from[run + 2] == from[run] + 2
          && from[run + 3] == from[run] + 3
          && fourRuns(source, from[run], step, target, to, run, length)) {
        run += 3;
        continue;
      }
      int start = from[run];
      int end = to[run];
      if (step == 1) {
        System.arraycopy(source, start, target, end, length);
      } else if (source instanceof float[] values && target instanceof float[] out) {
        for (int i = 0; i < length; i++) {
          out[end + i] = values[start + i * step];
        }
      } else if (source instanceof double[] values && target instanceof double[] out) {
        for (int i = 0; i < length; i++) {
          out[end + i] = values[start + i * step];
        }
      } else if (source instanceof int[] values && target instanceof int[] out) {
        for (int i = 0; i < length; i++) {
          out[end + i] = values[start + i * step];
        }
      } else if (source instanceof long[] values && target instanceof long[] out) {
        for (int i = 0; i < length; i++) {
          out[end + i] = values[start + i * step];
        }
      }
    }
  }

  /**
   * Copies four runs of floats that lie side by side, and says whether they were floats. Steps are
   * mostly powers of two, at which the cache keeps nothing from one run for the next.
   */
  private static boolean fourRuns(
      Object source, int start, int step, Object target, int[] to, int run, int length) {
    int a = to[run];
    int b = to[run + 1];
    int c = to[run + 2];
    int d = to[run + 3];
    if (source instanceof float[] values && target instanceof float[] out) {
      for (int i = 0, at = start; i < length; i++, at += step) {
        out[a + i] = values[at];
        out[b + i] = values[at + 1];
        out[c + i] = values[at + 2];
        out[d + i] = values[at + 3];
      }
    } else if (source instanceof double[] values && target instanceof double[] out) {
      for (int i = 0, at = start; i < length; i++, at += step) {
        out[a + i] = values[at];
        out[b + i] = values[at + 1];
        out[c + i] = values[at + 2];
        out[d + i] = values[at + 3];
      }
    } else {
      return false;
    }
    return true;
  }
}
