package io.github.ndarrayspark.engine.internal.resample;

import io.github.ndarrayspark.engine.internal.batch.Region;
import io.github.ndarrayspark.format.internal.filter.KeySet;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** For each key of an axis of a result, the keys of the input that it draws on, with weights. */
public final class Taps implements Serializable {
  private final long first;

  /** Where the taps of each key start, and then where the last end. */
  private final int[] starts;

  private final long[] sources;
  private final double[] weights;

  /** Collects the taps of one key after another. */
  public static final class Builder {
    private final IntStream.Builder starts = IntStream.builder().add(0);
    private final LongStream.Builder sources = LongStream.builder();
    private final java.util.stream.DoubleStream.Builder weights =
        java.util.stream.DoubleStream.builder();
    private int count;

    public void add(long source, double weight) {
      sources.add(source);
      weights.add(weight);
      count++;
    }

    public void endKey() {
      starts.add(count);
    }

    /** Takes the key that the first taps were for. */
    public Taps build(long first) {
      return new Taps(
          first, starts.build().toArray(), sources.build().toArray(), weights.build().toArray());
    }
  }

  /**
   * The taps of some keys, with each source as its place in a list of keys.
   *
   * @param inputs how long that list is
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared by equals.
  public record Local(int inputs, int[] starts, int[] places, double[] weights) {
    public int outputs() {
      return starts.length - 1;
    }

    /** The same with every weight 1. */
    public Local unweighted() {
      double[] ones = new double[weights.length];
      Arrays.fill(ones, 1);
      return new Local(inputs, starts, places, ones);
    }

    public double totalWeight(int output) {
      double total = 0;
      for (int tap = starts[output]; tap < starts[output + 1]; tap++) {
        total += weights[tap];
      }
      return total;
    }

    /**
     * Where each run of outputs starts whose taps move along with them, and where the last ends.
     */
    int[] runs() {
      return IntStream.rangeClosed(0, outputs())
          .filter(key -> key == 0 || key == outputs() || !follows(key))
          .toArray();
    }

    private boolean follows(int key) {
      int count = starts[key + 1] - starts[key];
      boolean follows = count == starts[key] - starts[key - 1];
      for (int tap = starts[key]; follows && tap < starts[key + 1]; tap++) {
        follows = places[tap] == places[tap - count] + 1 && weights[tap] == weights[tap - count];
      }
      return follows;
    }
  }

  private Taps(long first, int[] starts, long[] sources, double[] weights) {
    this.first = first;
    this.starts = starts;
    this.sources = sources;
    this.weights = weights;
  }

  /**
   * The neighbours of each key, from one offset up to but excluding another.
   *
   * @param walk every key of a range, in the order that offsets count in
   */
  public static Taps neighbours(long[] walk, long from, long to, boolean wraps) {
    long first = Arrays.stream(walk).min().orElseThrow();
    int[] places = new int[walk.length];
    for (int place = 0; place < walk.length; place++) {
      places[(int) (walk[place] - first)] = place;
    }
    Builder taps = new Builder();
    for (int place : places) {
      long start = wraps ? place + from : Math.max(0, place + from);
      long end = wraps ? place + to : Math.min(walk.length, place + to);
      for (long other = start; other < end; other++) {
        taps.add(walk[Math.floorMod(other, walk.length)], 1);
      }
      taps.endKey();
    }
    return taps.build(first);
  }

  /** The keys that it has taps for. */
  public KeySet keys() {
    return KeySet.between(first, first + starts.length - 2);
  }

  /** The keys of the input that some keys draw on. */
  public KeySet sources(KeySet keys) {
    long least = Long.MAX_VALUE;
    for (int i = 0; i < keys.intervals(); i++) {
      for (int tap = start(keys.first(i)); tap < start(keys.last(i) + 1); tap++) {
        least = Math.min(least, sources[tap]);
      }
    }
    BitSet distances = new BitSet();
    for (int i = 0; i < keys.intervals(); i++) {
      for (int tap = start(keys.first(i)); tap < start(keys.last(i) + 1); tap++) {
        distances.set((int) (sources[tap] - least));
      }
    }
    return Region.keysAt(distances, least);
  }

  /** The inputs must ascend, and hold every source of the outputs. */
  public Local local(long[] outputs, long[] inputs) {
    int[] ends = new int[outputs.length + 1];
    int[] taps =
        Arrays.stream(outputs)
            .mapToInt(key -> (int) (key - first))
            .flatMap(row -> IntStream.range(starts[row], starts[row + 1]))
            .toArray();
    for (int i = 0; i < outputs.length; i++) {
      ends[i + 1] = ends[i] + start(outputs[i] + 1) - start(outputs[i]);
    }
    return new Local(
        inputs.length,
        ends,
        Arrays.stream(taps).map(tap -> Arrays.binarySearch(inputs, sources[tap])).toArray(),
        Arrays.stream(taps).mapToDouble(tap -> weights[tap]).toArray());
  }

  private int start(long key) {
    return starts[(int) (key - first)];
  }
}
