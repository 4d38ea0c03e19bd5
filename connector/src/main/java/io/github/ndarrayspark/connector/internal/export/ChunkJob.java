package io.github.ndarrayspark.connector.internal.export;

import io.github.ndarrayspark.connector.internal.access.ArrayRef;
import io.github.ndarrayspark.connector.internal.access.TaskStorage;
import io.github.ndarrayspark.connector.internal.access.Transport;
import io.github.ndarrayspark.connector.internal.dense.Slabs;
import io.github.ndarrayspark.connector.internal.table.ArrayTable;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.file.TileFiles;
import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.scan.Query;
import io.github.ndarrayspark.format.internal.scan.ScanPlan;
import io.github.ndarrayspark.format.internal.scan.ShownCells;
import io.github.ndarrayspark.format.internal.scan.Split;
import io.github.ndarrayspark.format.internal.scan.SplitReader;
import io.github.ndarrayspark.interchange.internal.base.Hyperslab;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;

/** Shares the slabs of an export among tasks, each of which reads only the tiles that it needs. */
final class ChunkJob {
  /** With more slabs than this for each stored tile, it pays to find those that hold cells. */
  private static final int SPARSE = 4;

  private static final int FEW_SLABS = 1000;

  /** Writing this many blanks for each cell is taken for a mistake. */
  private static final double MOST_BLANKS = 1e5;

  private final ArrayRef array;
  private final ScanPlan plan;

  private record Share(int variable, Hyperslab slab) implements Serializable {}

  private record Result(int variable, ChunkWriter.Tally tally) implements Serializable {}

  ChunkJob(ArrayTable array) {
    this.array = array.ref();
    this.plan =
        ScanPlan.of(
            new Query(array.snapshot().schema(), array.time(), Filter.Constant.ALL, List.of()),
            array.snapshot());
  }

  /** Plans the work, and gives what does it and returns a tally for each variable. */
  Supplier<List<ChunkWriter.Tally>> plan(List<ChunkWriter> writers, TaskStorage target) {
    List<Share> shares = new ArrayList<>();
    for (int variable = 0; variable < writers.size(); variable++) {
      for (Hyperslab slab : slabs(writers.get(variable))) {
        shares.add(new Share(variable, slab));
      }
    }
    return () -> {
      List<ChunkWriter.Tally> tallies =
          new ArrayList<>(Collections.nCopies(writers.size(), ChunkWriter.Tally.NONE));
      for (Result result : run(shares, writers, target)) {
        tallies.set(result.variable, tallies.get(result.variable).plus(result.tally));
      }
      return tallies;
    };
  }

  private List<Result> run(List<Share> shares, List<ChunkWriter> writers, TaskStorage target) {
    TaskStorage source = array.forTasks();
    Query query = plan.query();
    List<DataFile> stored = plan.overlapping(plan.files());
    int tasks =
        Math.min(
            shares.size(),
            2
                * Slabs.tasks(
                    shares.stream().map(Share::slab).toList(), Long.BYTES, array.parallelism()));
    return Transport.collect(
        Transport.parallelize(array.spark().sparkContext(), shares, tasks)
            .mapPartitions(
                part -> {
                  TileFiles files = source.files(query.schema());
                  ScanPlan all = new ScanPlan(query, stored);
                  Storage folder = target.open();
                  List<Result> results = new ArrayList<>();
                  while (part.hasNext()) {
                    TaskContext.get().killTaskIfInterrupted();
                    Share share = part.next();
                    results.add(
                        new Result(
                            share.variable,
                            writers.get(share.variable).write(files, all, share.slab, folder)));
                  }
                  return results.iterator();
                }));
  }

  private List<Hyperslab> slabs(ChunkWriter writer) {
    long[] lengths = writer.lengths();
    double count =
        IntStream.range(0, lengths.length)
            .mapToDouble(axis -> Math.ceil((double) lengths[axis] / (double) writer.slab()[axis]))
            .reduce(1, (a, b) -> a * b);
    long tiles = plan.files().stream().mapToLong(DataFile::tiles).sum();
    if (writer.keepsBlanks() || count <= (double) (SPARSE * tiles)) {
      checkDensity(writer, count);
      return Slabs.cover(lengths, new long[lengths.length], writer.slab());
    }
    TaskStorage source = array.forTasks();
    ScanPlan keys = plan.selecting(Arrays.stream(writer.axes()).boxed().toList());
    Query query = keys.query();
    List<Split> splits = keys.splits(array.parallelism());
    Set<List<Long>> found =
        new LinkedHashSet<>(
            Transport.collect(
                Transport.parallelize(array.spark().sparkContext(), splits, splits.size())
                    .flatMap(
                        split -> {
                          SplitReader reader =
                              new SplitReader(
                                  source.files(query.schema()), query, split, Long.MAX_VALUE);
                          Set<List<Long>> slabs = new LinkedHashSet<>();
                          for (ShownCells cells = reader.next();
                              cells != null;
                              cells = reader.next()) {
                            writer.addSlabs(cells, slabs);
                          }
                          return slabs.iterator();
                        })));
    checkDensity(writer, found.size());
    return found.stream()
        .map(
            index ->
                Slabs.at(index.stream().mapToLong(Long::longValue).toArray(), writer.slab())
                    .intersect(Hyperslab.whole(lengths)))
        .toList();
  }

  private void checkDensity(ChunkWriter writer, double slabs) {
    double blanks = slabs * (double) Hyperslab.whole(writer.slab()).cells();
    if (slabs > FEW_SLABS && blanks > MOST_BLANKS * (double) plan.estimatedCells()) {
      throw new ArrayException(
          ArrayException.Code.LIMIT_EXCEEDED,
          ("`%s` has about %d cells, scattered over a grid of %s, so nearly all that was written would be fill."
                  + " Aggregate them onto a coarser grid, or write the rows as Parquet.")
              .formatted(writer.name(), plan.estimatedCells(), Arrays.toString(writer.lengths())));
    }
  }
}
