package io.github.ndarrayspark.engine.internal.frame;

import java.util.Arrays;

/**
 * For each row of a result, the half-open range of input positions that it aggregates. Neither end
 * ever moves back, so many series may lie end to end in one input. It is filled again after {@link
 * #clear}.
 */
public final class Frames {
  /** As a lower offset: the start of the series. */
  public static final long UNBOUNDED_PRECEDING = Long.MIN_VALUE;

  /** As an upper offset: the end of the series. */
  public static final long UNBOUNDED_FOLLOWING = Long.MAX_VALUE;

  /** The key of a row whose order value is NULL. No offset moves it. */
  public static final long NULL_KEY = Long.MIN_VALUE;

  int[] starts = new int[0];
  int[] ends = new int[0];
  int count;

  public Frames clear() {
    count = 0;
    return this;
  }

  public int count() {
    return count;
  }

  public int start(int row) {
    return starts[row];
  }

  public int end(int row) {
    return ends[row];
  }

  /** Adds one frame. An end before the start makes it empty. */
  public Frames add(int start, int end) {
    reserve(1);
    starts[count] = start;
    ends[count++] = Math.max(start, end);
    return this;
  }

  /** Adds ROWS frames for every row of the series at {@code [first, stop)}. */
  public Frames addRows(int first, int stop, long lower, long upper) {
    return addRows(first, stop, first, stop, lower, upper);
  }

  /**
   * Adds ROWS frames for the rows {@code [from, to)} of the series at {@code [first, stop)}. Both
   * offsets are included, and are negative for preceding rows.
   */
  public Frames addRows(int first, int stop, int from, int to, long lower, long upper) {
    reserve(to - from);
    int length = stop - first;
    int low = (int) Math.max(-length, Math.min(length, lower));
    int high = (int) Math.max(-length, Math.min(length, upper)) + 1;
    int shift = count - from;
    for (int row = from; row < to; row++) {
      int start = Math.max(first, Math.min(stop, row + low));
      starts[row + shift] = start;
      ends[row + shift] = Math.max(start, Math.min(stop, row + high));
    }
    count += to - from;
    return this;
  }

  /**
   * Adds RANGE frames for the rows {@code [from, to)} of the series at {@code [first, stop)}, whose
   * keys ascend. A frame has the rows whose key is from {@code lower} to {@code upper} above the
   * row's own.
   */
  public Frames addRange(
      long[] keys, int first, int stop, int from, int to, long lower, long upper) {
    reserve(to - from);
    int start = first;
    int end = upper == UNBOUNDED_FOLLOWING ? stop : first;
    for (int row = from; row < to; row++) {
      long low = lower == UNBOUNDED_PRECEDING ? Long.MIN_VALUE : saturatedSum(keys[row], lower);
      long high = saturatedSum(keys[row], upper);
      while (start < stop && keys[start] < low) {
        start++;
      }
      while (end < stop && keys[end] <= high) {
        end++;
      }
      starts[count] = start;
      ends[count++] = Math.max(start, end);
    }
    return this;
  }

  /** Where the first frame starts. */
  int first() {
    return count == 0 ? 0 : starts[0];
  }

  /** Where the last frame ends. */
  int stop() {
    return count == 0 ? 0 : ends[count - 1];
  }

  void reserve(int more) {
    if (count + more > starts.length) {
      starts = Arrays.copyOf(starts, Math.max(count + more, 2 * starts.length));
      ends = Arrays.copyOf(ends, starts.length);
    }
  }

  private static long saturatedSum(long key, long offset) {
    if (key == NULL_KEY) {
      return key;
    }
    long sum = key + offset;
    if (((key ^ sum) & (offset ^ sum)) >= 0) {
      return sum;
    }
    return offset < 0 ? NULL_KEY + 1 : Long.MAX_VALUE;
  }
}
