package io.github.ndarrayspark.engine.internal.grid;

import io.github.ndarrayspark.engine.internal.batch.Batch;
import io.github.ndarrayspark.engine.internal.batch.Column;
import io.github.ndarrayspark.engine.internal.batch.Layout;
import io.github.ndarrayspark.engine.internal.batch.Region;
import io.github.ndarrayspark.engine.internal.batch.Rows;
import io.github.ndarrayspark.engine.internal.batch.Source;
import io.github.ndarrayspark.engine.internal.batch.Spreader;
import io.github.ndarrayspark.engine.internal.store.Tuples;
import io.github.ndarrayspark.format.internal.filter.KeySet;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.LongStream;

/**
 * An array's cells with an axis for every dimension, in a box whose keys can be listed. Where the
 * stored coordinates cannot, as those of a FLOAT64 or STRING dimension, the ones that occur are
 * labels here, and the keys their positions.
 *
 * @param axes one for each dimension
 * @param columns the input's that it keeps
 */
public record Regular(Grid input, Region domain, List<Axis> axes, List<Integer> columns)
    implements Grid {
  /**
   * Where a dimension's keys come from.
   *
   * @param labels the stored coordinates that occur, ascending; null if those are the keys
   */
  public record Axis(Source stored, Vector labels) implements Serializable {}

  @Override
  public List<DType> types() {
    return columns.stream().map(input.types()::get).toList();
  }

  @Override
  public boolean isUnique() {
    return true;
  }

  @Override
  public List<Input> inputs(Region region) {
    Region stored = input.domain();
    for (int axis = 0; axis < axes.size(); axis++) {
      Vector labels = axes.get(axis).labels;
      if (axes.get(axis).stored instanceof Source.OfAxis along) {
        stored =
            stored.and(
                along.axis(),
                labels == null || region.isEmpty()
                    ? region.keys(axis)
                    : KeySet.between(
                        Values.key(labels, (int) region.first(axis)),
                        Values.key(labels, (int) region.last(axis))));
      }
    }
    return List.of(new Input(input, stored));
  }

  /** Never nothing, so that no part of the box is passed over for having no cells. */
  @Override
  public double work(Region region) {
    return Grid.super.work(region) + 1e-3;
  }

  @Override
  public double cells(Region region) {
    double cells = Grid.super.cells(region);
    for (int axis = 0; axis < axes.size(); axis++) {
      cells *=
          axes.get(axis).stored instanceof Source.OfAxis
              ? 1
              : region.span(axis) / domain.span(axis);
    }
    return cells;
  }

  @Override
  public LongStream borders(int axis, long first, long last) {
    return axes.get(axis).labels == null && axes.get(axis).stored instanceof Source.OfAxis along
        ? input.borders(along.axis(), first, last)
        : LongStream.of(Cut.middle(first, last));
  }

  @Override
  public String describe() {
    return "";
  }

  @Override
  public Reader open(Task task) {
    Reader source = input.open(task);
    boolean isRelabelled = axes.stream().anyMatch(axis -> axis.labels != null);
    List<Function<Batch, long[]>> keys = axes.stream().map(Regular::keysOf).toList();
    Spreader spreader = new Spreader();
    return region ->
        source
            .readAny(inputs(region).get(0).region())
            .map(
                batch -> {
                  List<Column> kept = columns.stream().map(batch.columns()::get).toList();
                  if (!isRelabelled) {
                    return new Batch(batch.layout(), kept, batch.rows());
                  }
                  Layout layout =
                      Layout.listed(
                          keys.stream().map(each -> each.apply(batch)).toArray(long[][]::new),
                          batch.length());
                  return new Batch(layout, kept, batch.rows()).within(region, spreader);
                });
  }

  private static Function<Batch, long[]> keysOf(Axis axis) {
    if (axis.labels == null) {
      int along = ((Source.OfAxis) axis.stored).axis();
      return batch -> batch.layout().keysOf(along, Rows.all(batch.length()));
    }
    Tuples positions = new Tuples(1);
    positions.add(
        List.of(Column.of(axis.labels)), Rows.all(axis.labels.length()), axis.labels.length());
    Function<Batch, Column> coordinates = axis.stored.open();
    return batch ->
        Arrays.stream(
                positions.find(List.of(coordinates.apply(batch)), batch.rows(), batch.length()),
                0,
                batch.length())
            .asLongStream()
            .toArray();
  }
}
