package io.github.ndarrayspark.engine.internal.resample;

import io.github.ndarrayspark.engine.internal.batch.Region;
import io.github.ndarrayspark.format.internal.filter.KeySet;
import io.github.ndarrayspark.format.internal.tile.RowSorter;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** The labels of an axis as ascending numbers, among which other places can be found. */
public final class Ladder implements Serializable {
  private static final double CIRCLE = 360;

  /** With one more rung than there are labels, if the last must be joined to the first. */
  private final double[] values;

  private final long[] keys;
  private final int labels;
  private final boolean wraps;

  /**
   * Takes the keys of an axis and their labels, in any order.
   *
   * @param wraps whether they are degrees around a circle
   */
  public Ladder(long[] given, Vector numbers, boolean wraps) {
    double[] all = numbersOf(numbers);
    int[] order = ascending(all);
    boolean closes = wraps && all[order[order.length - 1]] < all[order[0]] + CIRCLE;
    this.labels = order.length;
    this.wraps = wraps;
    this.values = new double[labels + (closes ? 1 : 0)];
    this.keys = new long[values.length];
    Arrays.setAll(values, i -> all[order[i % labels]] + (i < labels ? 0 : CIRCLE));
    Arrays.setAll(keys, i -> given[order[i % labels]]);
  }

  /** Numbers, dates or times as doubles; NaN for NULL. */
  public static double[] numbersOf(Vector vector) {
    double[] numbers = new double[vector.length()];
    for (int i = 0; i < numbers.length; i++) {
      long key = Values.key(vector, i);
      numbers[i] =
          vector.isNull(i)
              ? Double.NaN
              : vector.type().isFloating() ? Values.doubleOfKey(key) : (double) key;
    }
    return numbers;
  }

  /** Whether some numbers all rise or all fall. */
  public static boolean isOrdered(double[] numbers) {
    return IntStream.range(1, numbers.length).allMatch(i -> numbers[i - 1] < numbers[i])
        || IntStream.range(1, numbers.length).allMatch(i -> numbers[i - 1] > numbers[i]);
  }

  /** The taps that give each place, in turn, a value. */
  public Taps taps(double[] places, Method method, boolean isLatitude) {
    if (method == Method.CONSERVATIVE) {
      return overlaps(places, isLatitude);
    }
    Taps.Builder taps = new Taps.Builder();
    for (double place : places) {
      int rung = rung(place, method, false);
      if (rung >= 0) {
        boolean isBetween = method == Method.LINEAR && values.length > 1;
        double share = isBetween ? share(place, rung) : 0;
        taps.add(keys[rung], 1 - share);
        if (isBetween) {
          taps.add(keys[rung + 1], share);
        }
      }
      taps.endKey();
    }
    return taps.build(0);
  }

  /**
   * The nearest rung, or the lower of the two around a place; -1 outside the grid. Of two equally
   * near, the lower is taken.
   *
   * @param prefersAbove whether a place on a rung counts as above it, or else as below it
   */
  public int rung(double place, Method method, boolean prefersAbove) {
    double x = turned(place);
    if (!(x >= values[0] && x <= values[values.length - 1])) {
      return -1;
    }
    int found = Arrays.binarySearch(values, x + 0.0);
    if (found >= 0 && method == Method.NEAREST) {
      return found;
    }
    int below = found < 0 ? -found - 2 : prefersAbove ? found : found - 1;
    below = Math.max(0, Math.min(values.length - 2, below));
    return method == Method.NEAREST && x > values[below] / 2 + values[below + 1] / 2
        ? below + 1
        : below;
  }

  /** How far a place lies from a rung towards the next. */
  public double share(double place, int rung) {
    return values.length == 1
        ? 0
        : (turned(place) - values[rung]) / (values[rung + 1] - values[rung]);
  }

  public long key(int rung) {
    return keys[Math.min(rung, keys.length - 1)];
  }

  /** Some keys, and those on the rungs above theirs. */
  public KeySet withNext(KeySet given) {
    long least = Arrays.stream(keys).min().orElseThrow();
    BitSet distances = new BitSet();
    for (int rung = 0; rung < keys.length; rung++) {
      if (given.meets(keys[rung], keys[rung])) {
        distances.set((int) (keys[rung] - least));
        distances.set((int) (key(rung + 1) - least));
      }
    }
    return Region.keysAt(distances, least);
  }

  private double turned(double place) {
    return !wraps || (place >= values[0] && place < values[0] + CIRCLE)
        ? place
        : place - CIRCLE * Math.floor((place - values[0]) / CIRCLE);
  }

  /** Cells end midway between labels. On latitude they end at the poles, and weigh their area. */
  private Taps overlaps(double[] places, boolean isLatitude) {
    // Around a circle, a last label that repeats the first is no cell of its own.
    int cells = wraps ? values.length - 1 : labels;
    double[] edges = edges(Arrays.copyOf(values, cells));
    if (wraps) {
      edges[cells] = values[cells - 1] / 2 + (values[0] + CIRCLE) / 2;
      edges[0] = edges[cells] - CIRCLE;
    }
    int[] order = ascending(places);
    double[] targets = edges(Arrays.stream(order).mapToDouble(i -> places[i]).toArray());
    int[] ranks = new int[order.length];
    IntStream.range(0, order.length).forEach(rank -> ranks[order[rank]] = rank);
    Taps.Builder taps = new Taps.Builder();
    for (int rank : ranks) {
      double start = wraps ? CIRCLE * Math.floor((targets[rank] - edges[0]) / CIRCLE) : 0;
      for (double shift = start;
          shift == start || (wraps && edges[0] + shift < targets[rank + 1]);
          shift += CIRCLE) {
        double low = targets[rank] - shift;
        double high = targets[rank + 1] - shift;
        int found = Arrays.binarySearch(edges, low);
        for (int cell = Math.max(0, found < 0 ? -found - 2 : found);
            cell < cells && edges[cell] < high;
            cell++) {
          double weight =
              measure(Math.min(high, edges[cell + 1]), isLatitude)
                  - measure(Math.max(low, edges[cell]), isLatitude);
          // Edges that were meant to meet may miss by a rounding error.
          if (weight > 1e-13 * (measure(high, isLatitude) - measure(low, isLatitude))) {
            taps.add(keys[cell], weight);
          }
        }
      }
      taps.endKey();
    }
    return taps.build(0);
  }

  private static double measure(double place, boolean isLatitude) {
    return isLatitude ? Math.sin(Math.toRadians(Math.max(-90, Math.min(90, place)))) : place;
  }

  private static double[] edges(double[] centres) {
    int count = centres.length;
    double[] edges = new double[count + 1];
    for (int i = 1; i < count; i++) {
      edges[i] = centres[i - 1] / 2 + centres[i] / 2;
    }
    edges[0] = 2 * centres[0] - edges[1];
    edges[count] = 2 * centres[count - 1] - edges[count - 1];
    return edges;
  }

  private static int[] ascending(double[] numbers) {
    int[] order = IntStream.range(0, numbers.length).toArray();
    new RowSorter(new long[][] {Arrays.stream(numbers).mapToLong(Values::key).toArray()})
        .sort(order);
    return order;
  }
}
