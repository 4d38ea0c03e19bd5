package io.github.ndarrayspark.format.internal.compute;

import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.file.Fetch;
import io.github.ndarrayspark.format.internal.file.TileCells;
import io.github.ndarrayspark.format.internal.file.TileFiles;
import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.scan.CellJoin;
import io.github.ndarrayspark.format.internal.scan.Selection;
import io.github.ndarrayspark.format.internal.scan.TileView;
import io.github.ndarrayspark.format.internal.scan.TileViews;
import io.github.ndarrayspark.format.internal.scan.Windows;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Runs a {@link Pairing}, a tile at a time. */
public final class PairingReader {
  private final Pairing task;
  private final Arithmetic arithmetic;
  private final TileFiles myFiles;
  private final Windows<Job> windows;
  private final Scratch myScratch = new Scratch();
  private final Scratch otherScratch = new Scratch();

  /** Cells of the split, and the result at each. It lasts until the next is asked for. */
  public record Result(Selection cells, Vector values) {}

  private record Job(TileView view, List<TileView> partners) {}

  public PairingReader(
      Pairing task, Arithmetic arithmetic, TileFiles myFiles, TileFiles otherFiles) {
    this.task = task;
    this.arithmetic = arithmetic;
    this.myFiles = myFiles;
    TileViews others = new TileViews(otherFiles, task.other(), task.partners());
    List<Job> jobs = new ArrayList<>();
    for (TileView view :
        new TileViews(myFiles, task.mine(), task.split().rivals()).of(task.split().parts())) {
      List<TileView> partners = others.overlapping(view.tile().bounds());
      // A full tile without rivals has a cell wherever this one has, and the same filter applies.
      boolean done =
          !task.isLeft()
              && partners.stream()
                  .anyMatch(
                      partner ->
                          partner.rivals().isEmpty()
                              && partner.exists().narrow(partner.tile()) == Filter.Constant.ALL
                              && TileViews.covers(partner.tile(), view.tile()));
      if (!done) {
        jobs.add(new Job(view, partners));
      }
    }
    this.windows = new Windows<>(List.of(myFiles, otherFiles), jobs, this::want);
  }

  /** The next tile's results, or null after the last. */
  public Result next() {
    for (Job job = windows.next(); job != null; job = windows.next()) {
      myFiles.counters().addTileRead();
      TileCells cells = new TileCells(job.view.tile(), windows.fetch(0));
      long[] mask = job.view.mask(cells, windows.fetch(0));
      Result result = task.isLeft() ? paired(job, cells, mask) : unpaired(job, cells, mask);
      if (result != null) {
        return result;
      }
    }
    return null;
  }

  private Result paired(Job job, TileCells cells, long[] mask) {
    Selection selection = Selection.of(cells, mask);
    if (selection == null) {
      return null;
    }
    return new Result(
        selection, arithmetic.apply(operand(selection), partnerValues(job, selection)));
  }

  private Vector partnerValues(Job job, Selection selection) {
    TileCells cells = selection.cells();
    int column = task.other().columns().get(0);
    Fetch fetch = windows.fetch(1);
    List<Vector> pool = new ArrayList<>(List.of(arithmetic.absent(1)));
    int[] sources = null;
    int pooled = 1;
    for (TileView partner : job.partners) {
      TileCells other = new TileCells(partner.tile(), fetch);
      long[] shown = partner.mask(other, fetch);
      if (shown == null && cells.box() != null && cells.box().sameAs(other.box())) {
        return arithmetic.operand(other.column(column, selection.positions(), otherScratch));
      }
      int[] found = sources == null ? new int[cells.length()] : sources;
      IntStream.Builder matches = IntStream.builder();
      int[] next = {pooled};
      CellJoin.match(
          cells,
          other,
          shown,
          (mine, theirs) -> {
            found[mine] = next[0]++;
            matches.add(theirs);
          });
      if (next[0] > pooled) {
        pool.add(arithmetic.operand(other.column(column).take(matches.build().toArray())));
      }
      sources = found;
      pooled = next[0];
    }
    int[] chosen = new int[selection.count()];
    for (int i = 0; sources != null && i < chosen.length; i++) {
      chosen[i] = sources[selection.position(i)];
    }
    return Vectors.concat(pool).take(chosen);
  }

  private Result unpaired(Job job, TileCells cells, long[] mask) {
    long[] alone = mask == null ? Bits.all(cells.length()) : mask;
    for (TileView partner : job.partners) {
      TileCells other = new TileCells(partner.tile(), windows.fetch(1));
      CellJoin.match(
          cells,
          other,
          partner.mask(other, windows.fetch(1)),
          (mine, theirs) -> Bits.clear(alone, mine));
    }
    Selection selection = Selection.of(cells, alone);
    return selection == null
        ? null
        : new Result(
            selection, arithmetic.apply(arithmetic.absent(selection.count()), operand(selection)));
  }

  private Vector operand(Selection selection) {
    return arithmetic.operand(selection.column(task.mine().columns().get(0), myScratch));
  }

  private void want(Job job, List<Fetch> fetches) {
    job.view.want(fetches.get(0));
    CellJoin.want(fetches.get(0), job.view.tile());
    fetches.get(0).want(job.view.tile(), task.mine().columns().get(0));
    for (TileView partner : job.partners) {
      partner.want(fetches.get(1));
      CellJoin.want(fetches.get(1), partner.tile());
      if (task.isLeft()) {
        fetches.get(1).want(partner.tile(), task.other().columns().get(0));
      }
    }
  }
}
