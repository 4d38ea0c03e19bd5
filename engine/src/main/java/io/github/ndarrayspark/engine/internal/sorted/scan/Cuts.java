package io.github.ndarrayspark.engine.internal.sorted.scan;

import io.github.ndarrayspark.format.internal.file.FileRanges;
import io.github.ndarrayspark.format.internal.file.Tile;
import io.github.ndarrayspark.format.internal.file.TileFiles;
import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.filter.Filters;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.scan.ScanPlan;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Cuts a table into ascending ranges of its first sort column, of about equal size. */
public final class Cuts {
  /** With more files, the log alone gives the cuts if it can, and a sample of indexes if not. */
  private static final int MOST_INDEXES = 256;

  private Cuts() {}

  /** So many rows, whose first key is at least some value. */
  private record Weight(Vector key, long rows) {}

  /** At least one and at most so many filters. Every row passes one, and NULL passes the first. */
  public static List<Filter> of(ScanPlan plan, TileFiles files, int most) {
    if (most == 1) {
      return List.of(Filter.Constant.ALL);
    }
    ArraySchema schema = plan.query().schema();
    int column = schema.keyColumns()[0];
    List<Weight> weights = weights(plan, files, column, most);
    weights.sort((a, b) -> Values.compare(a.key, 0, b.key, 0));
    double share = (double) weights.stream().mapToLong(Weight::rows).sum() / most;
    List<Filter> ranges = new ArrayList<>();
    Filter above = Filter.Constant.ALL;
    long before = 0;
    for (int from = 0, to = 0; from < weights.size(); from = to) {
      Vector key = weights.get(from).key;
      long rows = 0;
      for (; to < weights.size() && Values.compare(key, 0, weights.get(to).key, 0) == 0; to++) {
        rows += weights.get(to).rows;
      }
      if (from > 0
          && before + rows / 2.0 >= share * (ranges.size() + 1)
          && ranges.size() + 1 < most) {
        Filter below = Filters.compare(schema, column, Filters.Comparison.LESS, key.get(0));
        ranges.add(
            ranges.isEmpty()
                ? Filters.or(List.of(below, new Filter.NullTest(column, true)))
                : Filters.and(List.of(above, below)));
        above = Filters.compare(schema, column, Filters.Comparison.AT_LEAST, key.get(0));
      }
      before += rows;
    }
    ranges.add(above);
    return ranges;
  }

  private static List<Weight> weights(ScanPlan plan, TileFiles files, int column, int tasks) {
    DType type = plan.query().schema().storedType(column);
    List<Weight> weights = new ArrayList<>();
    if (plan.files().size() > MOST_INDEXES && tasks <= plan.files().size()) {
      for (DataFile file : plan.files()) {
        weights.add(
            new Weight(RangeFacts.least(new FileRanges(file).range(column), type), file.cells()));
      }
      if (weights.stream().map(weight -> Values.identity(weight.key, 0)).distinct().count()
          >= tasks) {
        return weights;
      }
      weights.clear();
    }
    List<DataFile> sample = sample(plan.files());
    sample.forEach(files::prefetch);
    for (DataFile file : sample) {
      for (Tile tile : files.open(file).tiles()) {
        if (plan.query().filter().narrow(tile) != Filter.Constant.NONE) {
          weights.add(new Weight(RangeFacts.least(tile.range(column), type), tile.cells()));
        }
      }
    }
    return weights;
  }

  /** The files whose indexes stand for all: evenly spaced ones, if there are many. */
  private static List<DataFile> sample(List<DataFile> files) {
    int count = Math.min(files.size(), MOST_INDEXES);
    return IntStream.range(0, count)
        .mapToObj(i -> files.get((int) ((long) i * files.size() / count)))
        .toList();
  }
}
