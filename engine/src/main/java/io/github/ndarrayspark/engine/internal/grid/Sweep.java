package io.github.ndarrayspark.engine.internal.grid;

import io.github.ndarrayspark.engine.internal.batch.Batches;
import io.github.ndarrayspark.engine.internal.batch.Column;
import io.github.ndarrayspark.engine.internal.batch.Region;
import io.github.ndarrayspark.engine.internal.batch.Source;
import io.github.ndarrayspark.engine.internal.batch.Spreader;
import io.github.ndarrayspark.engine.internal.map.Formula;
import io.github.ndarrayspark.engine.internal.store.Addresses;
import io.github.ndarrayspark.engine.internal.store.Canvas;
import io.github.ndarrayspark.engine.internal.store.Pile;
import io.github.ndarrayspark.format.internal.type.DType;
import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Window functions. A piece holds whole partitions, puts each in order as a series, and walks it.
 * The columns are the input's and then one for each function.
 *
 * @param wholeAxes those along which partitions reach, so that a piece must hold all of them
 * @param partition what tells series apart, besides the keys of the other axes
 */
public record Sweep(
    Grid input,
    List<Integer> wholeAxes,
    List<Formula> partition,
    List<Order> order,
    List<Framed> functions)
    implements Grid {

  /** One key of the order within a series. */
  public record Order(Formula value, boolean descending, boolean nullsFirst)
      implements Serializable {}

  @Override
  public Region domain() {
    return input.domain();
  }

  @Override
  public List<DType> types() {
    return Stream.concat(input.types().stream(), functions.stream().map(Framed::type)).toList();
  }

  @Override
  public boolean isUnique() {
    return input.isUnique();
  }

  @Override
  public List<Input> inputs(Region region) {
    return List.of(new Input(input, widened(region)));
  }

  @Override
  public double cells(Region region) {
    return input.cells(region);
  }

  @Override
  public double state(Region region) {
    Region held = widened(region);
    double cells = input.cells(held);
    double series = wholeAxes.stream().mapToDouble(held::span).reduce(1, (a, b) -> a * b);
    return Math.min(cells, series) * (48 + 16 * functions.size())
        + (isDense(held)
            ? Canvas.bytes(input.types(), held)
            : Pile.bytes(input.types(), held.rank() + partition.size() + order.size(), cells));
  }

  @Override
  public LongStream borders(int axis, long first, long last) {
    return wholeAxes.contains(axis) ? LongStream.empty() : input.borders(axis, first, last);
  }

  @Override
  public String describe() {
    return "Sweep";
  }

  @Override
  public Reader open(Task task) {
    Reader source = input.open(task);
    SeriesMaker maker = new SeriesMaker(this);
    List<Function<Partitions, Column>> walkers =
        functions.stream().map(function -> function.open(order)).toList();
    Spreader spreader = new Spreader();
    return new Pieces(
        this,
        task,
        region -> {
          Region held = widened(region);
          Supplier<Partitions> all =
              isDense(held) ? maker.dense(held, source) : maker.sorted(held, source);
          Batches walked =
              () -> {
                task.checkNotKilled();
                Partitions series = all.get();
                return series == null
                    ? null
                    : series
                        .cells()
                        .plus(walkers.stream().map(walker -> walker.apply(series)).toList());
              };
          return held.equals(region) ? walked : walked.map(batch -> batch.within(region, spreader));
        });
  }

  /** Whether every series is the same walk along one axis. */
  private boolean isDense(Region held) {
    return wholeAxes.size() == 1
        && input.isUnique()
        && Stream.concat(partition.stream(), order.stream().map(Order::value))
            .allMatch(
                key ->
                    key.plainSource() instanceof Source.OfAxis of && wholeAxes.contains(of.axis()))
        && Addresses.suits(held, input.cells(held));
  }

  private Region widened(Region region) {
    Region held = region;
    for (int axis : wholeAxes) {
      held = held.with(axis, input.domain().keys(axis));
    }
    return held;
  }
}
