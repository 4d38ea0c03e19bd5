package io.github.ndarrayspark.engine.internal.grid;

import io.github.ndarrayspark.engine.internal.batch.Batch;
import io.github.ndarrayspark.engine.internal.batch.Batches;
import io.github.ndarrayspark.engine.internal.batch.Column;
import io.github.ndarrayspark.engine.internal.batch.Layout;
import io.github.ndarrayspark.engine.internal.batch.Region;
import io.github.ndarrayspark.engine.internal.batch.Rows;
import io.github.ndarrayspark.engine.internal.resample.Blend;
import io.github.ndarrayspark.engine.internal.resample.Method;
import io.github.ndarrayspark.engine.internal.store.Addresses;
import io.github.ndarrayspark.engine.internal.store.Canvas;
import io.github.ndarrayspark.engine.internal.store.Pile;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.filter.KeySet;
import io.github.ndarrayspark.format.internal.tile.RowSorter;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.DoubleVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.VectorBuilder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Reads a {@link PointSample}. It takes neighbouring points some at a time, and visits each tile
 * that they touch once, adding its cells' shares to their results.
 */
final class Sampler implements Grid.Reader {
  private static final int MOST_POINTS = 1 << 17;

  private final PointSample sample;
  private final int[] axes;
  private final int corners;
  private final Grid.Reader source;
  private final Canvas canvas;
  private final Pile points;
  private final double[][] places;
  private final int[][] rungs;
  private final Scratch scratch = new Scratch();
  private List<KeySet> sortedFor;

  /** The points of the last region, by the tiles that they lie in. */
  private int[] sorted;

  Sampler(PointSample sample, Task task) {
    this.sample = sample;
    this.axes = sample.axes();
    this.corners = sample.method() == Method.LINEAR ? 1 << axes.length : 1;
    this.source = sample.input().open(task);
    this.canvas = new Canvas(sample.input().types());
    this.points = task.points(sample.number());
    this.places = points == null ? null : sample.places(points.columns());
    this.rungs = points == null ? null : sample.rungs(places);
  }

  @Override
  public Batches read(Region region) {
    if (points == null) {
      return Batches.NONE;
    } else if (!sample.named(region).equals(sortedFor)) {
      sortedFor = sample.named(region);
      sorted = sample.within(rungs, sortedFor).toArray();
      long[][] tiles = new long[axes.length][points.slots()];
      for (int i = 0; i < axes.length; i++) {
        int named = i;
        Arrays.setAll(
            tiles[i],
            point ->
                rungs[named][point] < 0 ? Long.MIN_VALUE : tileOf(named, key(named, point, 0)));
      }
      new RowSorter(tiles).sort(sorted);
    }
    Region others = sample.others(region);
    long[][] keys = new long[region.rank()][];
    Arrays.setAll(keys, others::list);
    Layout line = Layout.product(keys).take(Rows.all((int) others.points()));
    int step = Math.max(1, Math.min(MOST_POINTS, PointSample.RESULTS / line.length()));
    int[] all = sorted;
    return Batches.each(
        IntStream.range(0, (all.length + step - 1) / step).iterator(),
        chunk ->
            read(
                Arrays.copyOfRange(all, chunk * step, Math.min(all.length, (chunk + 1) * step)),
                region,
                line));
  }

  /** The results of some points, each at every place of a line along the other axes. */
  private Batches read(int[] chunk, Region region, Layout line) {
    List<Results> results =
        sample.input().types().stream()
            .map(type -> new Results(type, chunk.length * line.length()))
            .toList();
    int[] taps =
        IntStream.range(0, chunk.length * corners)
            .filter(tap -> rungs[0][chunk[tap / corners]] >= 0)
            .toArray();
    long[][] keys = new long[axes.length][chunk.length * corners];
    long[][] tiles = new long[axes.length][chunk.length * corners];
    for (int i = 0; i < axes.length; i++) {
      for (int tap : taps) {
        keys[i][tap] = key(i, chunk[tap / corners], tap % corners);
        tiles[i][tap] = tileOf(i, keys[i][tap]);
      }
    }
    RowSorter byTile = new RowSorter(tiles);
    byTile.sort(taps);
    for (int from = 0, to; from < taps.length; from = to) {
      to = from + 1;
      while (to < taps.length && byTile.compare(taps[from], taps[to], axes.length) == 0) {
        to++;
      }
      visit(Arrays.copyOfRange(taps, from, to), keys, chunk, region, line, results);
    }
    List<Vector> values = results.stream().map(Results::finish).toList();
    int step = Math.max(1, Batch.CELLS / line.length());
    return Batches.each(
        IntStream.range(0, (chunk.length + step - 1) / step).iterator(),
        part ->
            Batches.only(
                batch(
                    chunk,
                    part * step,
                    Math.min(chunk.length, (part + 1) * step),
                    line,
                    values,
                    results)));
  }

  private void visit(
      int[] taps, long[][] keys, int[] chunk, Region region, Layout line, List<Results> results) {
    Region box = region;
    Region tile = region;
    for (int i = 0; i < axes.length; i++) {
      long[] along = keys[i];
      var range = Arrays.stream(taps).mapToLong(tap -> along[tap]).summaryStatistics();

      box = box.with(axes[i], KeySet.between(range.getMin(), range.getMax()));
      long extent = sample.extents().get(axes[i]);
      long first = sample.domain().first(axes[i]) + tileOf(i, range.getMin()) * extent;
      tile =
          tile.with(
              axes[i],
              KeySet.between(
                  first, first + Math.min(extent - 1, sample.domain().last(axes[i]) - first)));
    }
    // A whole tile is copied faster than most of its cells are picked.
    box = box.volume() * 8 > tile.volume() ? tile : box;
    Addresses lattice = new Addresses(box);
    canvas.paint(lattice, source.read(box));
    int[] offsets = new int[line.length()];
    for (int axis = 0; axis < box.rank(); axis++) {
      for (int k = 0; sample.ladders().get(axis) == null && k < offsets.length; k++) {
        offsets[k] += lattice.offset(axis, line.keys(axis)[k]);
      }
    }
    int[] slots = new int[taps.length * offsets.length];
    double[] weights = new double[taps.length];
    for (int t = 0; t < taps.length; t++) {
      int base = 0;
      weights[t] = 1;
      for (int i = 0; i < axes.length; i++) {
        int point = chunk[taps[t] / corners];
        base += lattice.offset(axes[i], keys[i][taps[t]]);
        double share =
            corners == 1
                ? 0
                : sample.ladders().get(axes[i]).share(places[i][point], rungs[i][point]);
        weights[t] *= (taps[t] % corners >> i & 1) == 0 ? 1 - share : share;
      }
      for (int k = 0; k < offsets.length; k++) {
        slots[t * offsets.length + k] = base + offsets[k];
      }
    }
    scratch.reclaim();
    List<Vector> values = canvas.valuesIn(slots, slots.length, scratch);
    for (int column = 0; column < values.size(); column++) {
      results.get(column).add(values.get(column), taps, weights, offsets.length);
    }
  }

  private Batch batch(
      int[] chunk, int from, int to, Layout line, List<Vector> values, List<Results> results) {
    int width = line.length();
    int length = (to - from) * width;
    long[][] keys = new long[line.rank()][length];
    int[] owners = new int[length];
    for (int i = from, at = 0; i < to; i++, at += width) {
      Arrays.fill(owners, at, at + width, chunk[i]);
      for (int axis = 0, named = 0; axis < keys.length; axis++) {
        if (sample.ladders().get(axis) == null) {
          System.arraycopy(line.keys(axis), 0, keys[axis], at, width);
        } else {
          Arrays.fill(keys[axis], at, at + width, key(named++, chunk[i], 0));
        }
      }
    }
    List<Column> columns =
        new ArrayList<>(points.at(owners, false).subList(0, sample.pointTypes().size()));
    for (int column = 0; column < values.size(); column++) {
      columns.add(
          new Column(values.get(column), results.get(column).codes(from * width, length), true));
    }
    return Batch.whole(Layout.listed(keys, length), columns);
  }

  private long key(int named, int point, int corner) {
    return sample
        .ladders()
        .get(axes[named])
        .key(Math.max(0, rungs[named][point]) + (corner >> named & 1));
  }

  private long tileOf(int named, long key) {
    return (key - sample.domain().first(axes[named])) / sample.extents().get(axes[named]);
  }

  /** One column's results: sums of shares, or the values that were picked. */
  private final class Results {
    private final double[] sums;
    private final VectorBuilder picked;

    /** For sums, how many corners had a value; else one more than the place of the picked value. */
    private final int[] found;

    Results(DType type, int length) {
      boolean picks = sample.method() == Method.NEAREST;
      sums = picks ? null : new double[length];
      picked = picks ? new VectorBuilder(type, length) : null;
      found = new int[length];
    }

    void add(Vector values, int[] taps, double[] weights, int width) {
      double[] numbers = sums == null ? null : Blend.doubles(values, scratch);
      for (int t = 0, from = 0; t < taps.length; t++) {
        for (int to = taps[t] / corners * width, end = to + width; to < end; to++, from++) {
          if (sums == null) {
            found[to] = picked.length() + from + 1;
          } else {
            sums[to] += weights[t] * numbers[from];
            found[to] += values.isNull(from) ? 0 : 1;
          }
        }
      }
      if (sums == null) {
        picked.addRange(values, 0, values.length());
      }
    }

    Vector finish() {
      return sums == null
          ? picked.build()
          : new DoubleVector(DType.FLOAT64, sums, sums.length, null);
    }

    int[] codes(int from, int length) {
      int[] codes = new int[length];
      Arrays.setAll(
          codes,
          i -> sums == null ? found[from + i] - 1 : found[from + i] == corners ? from + i : -1);
      return codes;
    }
  }
}
