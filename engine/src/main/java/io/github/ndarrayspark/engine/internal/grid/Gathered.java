package io.github.ndarrayspark.engine.internal.grid;

import io.github.ndarrayspark.engine.internal.batch.Batch;
import io.github.ndarrayspark.engine.internal.batch.Batches;
import io.github.ndarrayspark.engine.internal.batch.Region;
import io.github.ndarrayspark.engine.internal.batch.Spreader;
import io.github.ndarrayspark.engine.internal.store.Pile;
import io.github.ndarrayspark.format.internal.type.DType;
import java.util.List;
import java.util.stream.LongStream;

/**
 * The few cells of a grid that a job of its own computes first, and that the driver then gives to
 * every task. It serves where the regions of a result are too few to occupy the cluster.
 */
public final class Gathered implements Grid {
  private final transient Grid source;
  private final List<DType> types;
  private final Region domain;
  private final double cells;
  private List<Pile> piles;

  /** Takes the region that the source's cells lie in, and about how many they are. */
  Gathered(Grid source, Region domain, double cells) {
    this.source = source;
    this.types = source.types();
    this.domain = domain;
    this.cells = cells;
  }

  /** Only on the driver. */
  public Grid source() {
    return source;
  }

  /** Sets the cells, before any task is planned. */
  public void fill(List<Pile> given) {
    piles = given;
  }

  @Override
  public Region domain() {
    return domain;
  }

  @Override
  public List<DType> types() {
    return types;
  }

  @Override
  public boolean isUnique() {
    return false;
  }

  @Override
  public List<Input> inputs(Region region) {
    return List.of();
  }

  @Override
  public double cells(Region region) {
    return Math.max(1, cells * region.volume() / domain.volume());
  }

  /** Any region takes a look at every cell. */
  @Override
  public double work(Region region) {
    return Math.max(1, cells);
  }

  @Override
  public LongStream borders(int axis, long first, long last) {
    return LongStream.of(Cut.middle(first, last));
  }

  @Override
  public String describe() {
    return "Gather";
  }

  @Override
  public Reader open(Task task) {
    Spreader spreader = new Spreader();
    return region ->
        Batches.each(piles.iterator(), Pile::cells)
            .map(
                batch ->
                    Batch.whole(batch.layout(), batch.columns().subList(0, types.size()))
                        .within(region, spreader));
  }
}
