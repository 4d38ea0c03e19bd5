package io.github.ndarrayspark.engine.internal.grid;

import io.github.ndarrayspark.engine.internal.batch.Batch;
import io.github.ndarrayspark.engine.internal.batch.Batches;
import io.github.ndarrayspark.engine.internal.batch.Region;
import io.github.ndarrayspark.engine.internal.store.Addresses;
import io.github.ndarrayspark.format.internal.type.DType;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** A cell without columns at every point of a domain. */
public record Points(Region domain) implements Grid {
  /** Making a cell takes this share of the time that decoding a value does. */
  private static final double MAKING = 0.25;

  @Override
  public List<DType> types() {
    return List.of();
  }

  @Override
  public boolean isUnique() {
    return true;
  }

  @Override
  public List<Input> inputs(Region region) {
    return List.of();
  }

  @Override
  public double cells(Region region) {
    return region.points();
  }

  @Override
  public double work(Region region) {
    return MAKING * region.points();
  }

  @Override
  public LongStream borders(int axis, long first, long last) {
    return LongStream.of(Cut.middle(first, last));
  }

  @Override
  public String describe() {
    return "Points";
  }

  @Override
  public Reader open(Task task) {
    return region -> {
      if (region.volume() <= Batch.CELLS << 10) {
        return Batches.of(new Addresses(region).slabs(), layout -> Batch.whole(layout, List.of()));
      }
      int axis =
          IntStream.range(0, region.rank())
              .boxed()
              .max(Comparator.comparingDouble(region::span))
              .orElseThrow();
      return Batches.each(
          region.cut(axis, Cut.middle(region.first(axis), region.last(axis))).iterator(),
          open(task)::read);
    };
  }
}
