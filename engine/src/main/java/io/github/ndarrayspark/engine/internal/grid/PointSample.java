package io.github.ndarrayspark.engine.internal.grid;

import io.github.ndarrayspark.engine.internal.batch.Region;
import io.github.ndarrayspark.engine.internal.batch.Rows;
import io.github.ndarrayspark.engine.internal.resample.Blend;
import io.github.ndarrayspark.engine.internal.resample.Ladder;
import io.github.ndarrayspark.engine.internal.resample.Method;
import io.github.ndarrayspark.engine.internal.store.Canvas;
import io.github.ndarrayspark.format.internal.filter.KeySet;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The values of a grid at given points, for every key of the axes that the points do not name. A
 * point counts as a cell at the keys of its rungs, and Spark shuffles it to the tasks whose regions
 * hold those. The columns are the points' own, and then the input's.
 *
 * @param number tells its points from those of other samples
 * @param ladders for each axis, or null where the points do not name it
 * @param extents of the input's tiles, in keys
 * @param pointTypes the points' own columns, which are followed by one for each ladder
 * @param points about how many there are
 */
public record PointSample(
    long number,
    Grid input,
    List<Ladder> ladders,
    List<Long> extents,
    Method method,
    List<DType> pointTypes,
    double points)
    implements Grid {
  /** The most results that are worked out at once. */
  static final int RESULTS = 1 << 21;

  /** Sending a point and finding its cells takes as long as decoding so many values. */
  private static final double POINT_WORK = 50;

  /** The axes that the points name. */
  public int[] axes() {
    return IntStream.range(0, ladders.size()).filter(axis -> ladders.get(axis) != null).toArray();
  }

  /** The rungs of some points on each named axis; all -1 for a point outside the grid. */
  int[][] rungs(double[][] places) {
    int[] axes = axes();
    int[][] rungs = new int[axes.length][places[0].length];
    for (int point = 0; point < places[0].length; point++) {
      boolean isInside = true;
      for (int i = 0; i < axes.length; i++) {
        rungs[i][point] = ladders.get(axes[i]).rung(places[i][point], method, axes.length > 1);
        isInside &= rungs[i][point] >= 0;
      }
      for (int i = 0; i < axes.length && !isInside; i++) {
        rungs[i][point] = -1;
      }
    }
    return rungs;
  }

  double[][] places(List<Vector> columns) {
    return columns.stream().skip(pointTypes.size()).map(Ladder::numbersOf).toArray(double[][]::new);
  }

  /** For each of some regions, which may be null, those of the points that it holds. */
  public List<Rows> route(List<Vector> columns, List<Region> regions) {
    int[][] rungs = rungs(places(columns));
    Map<List<KeySet>, Rows> found = new HashMap<>();
    return regions.stream()
        .map(
            region ->
                region == null
                    ? Rows.all(0)
                    : found.computeIfAbsent(named(region), keys -> within(rungs, keys)))
        .toList();
  }

  List<KeySet> named(Region region) {
    return Arrays.stream(axes()).mapToObj(region::keys).toList();
  }

  /** A point outside the grid counts as lying on the first rungs. */
  Rows within(int[][] rungs, List<KeySet> keys) {
    int[] axes = axes();
    int[] kept = new int[rungs[0].length];
    int count = 0;
    for (int point = 0; point < kept.length; point++) {
      boolean isWithin = true;
      for (int i = 0; i < axes.length && isWithin; i++) {
        long key = ladders.get(axes[i]).key(Math.max(0, rungs[i][point]));
        isWithin = keys.get(i).meets(key, key);
      }
      kept[count] = point;
      count += isWithin ? 1 : 0;
    }
    return new Rows(kept, count);
  }

  @Override
  public Region domain() {
    return input.domain();
  }

  @Override
  public List<DType> types() {
    Blend blend = method == Method.NEAREST ? Blend.PICK : Blend.INTERPOLATE;
    return Stream.concat(pointTypes.stream(), input.types().stream().map(blend::type)).toList();
  }

  @Override
  public boolean isUnique() {
    return false;
  }

  @Override
  public List<Input> inputs(Region region) {
    Region read = region;
    for (int axis : method == Method.LINEAR ? axes() : new int[0]) {
      read = read.with(axis, ladders.get(axis).withNext(region.keys(axis)));
    }
    return List.of(new Input(input, read));
  }

  @Override
  public double cells(Region region) {
    return pointsIn(region) * others(region).points();
  }

  @Override
  public double work(Region region) {
    return Grid.super.work(region) + cells(region) + POINT_WORK * pointsIn(region);
  }

  /** One tile's worth of the named axes, along all of the others. */
  @Override
  public double state(Region region) {
    double tile =
        Arrays.stream(axes())
            .mapToDouble(axis -> Math.min((double) extents.get(axis), domain().span(axis)))
            .reduce(1, (a, b) -> a * b);
    return Canvas.bytes(input.types(), others(region)) * (tile + 8);
  }

  @Override
  public String describe() {
    return "Sample";
  }

  @Override
  public Reader open(Task task) {
    return new Pieces(this, task, new Sampler(this, task));
  }

  /** The region with one key on each named axis. */
  Region others(Region region) {
    Region others = region;
    for (int axis : axes()) {
      others = others.with(axis, KeySet.of(0));
    }
    return others;
  }

  private double pointsIn(Region region) {
    return Arrays.stream(axes())
        .mapToDouble(axis -> region.span(axis) / domain().span(axis))
        .reduce(points, (a, b) -> a * b);
  }
}
