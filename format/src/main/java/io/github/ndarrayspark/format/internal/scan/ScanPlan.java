package io.github.ndarrayspark.format.internal.scan;

import io.github.ndarrayspark.format.internal.file.FileRanges;
import io.github.ndarrayspark.format.internal.filter.BoxTree;
import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.filter.Ranges;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.log.Retained;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The files that a query must read, found from the log alone, and their division into tasks. */
public final class ScanPlan {
  /** A task is worth starting for about this many decoded values. */
  private static final double TASK_VALUES = 1 << 20;

  private static final double OPEN_FILE_VALUES = 1 << 14;
  private static final double MOST_TASK_BYTES = 128 << 20;

  private final Query query;
  private final Coverage coverage;

  /** Files that may hold a version of a wanted cell, whatever its values. */
  private final List<DataFile> present;

  private final List<DataFile> wanted;
  private long skippedTiles;
  private long skippedBytes;
  private BoxTree<DataFile> tree;
  private Rivals rivals;
  private boolean severalRuns;

  public ScanPlan(Query query, List<DataFile> files) {
    this.query = query;
    this.coverage = new Coverage(query.schema(), query.filter());
    this.present = new ArrayList<>();
    this.wanted = new ArrayList<>();
    long now = query.time().systemMillis();
    boolean needsHistory =
        query.time().validMicros().isPresent() && files.stream().anyMatch(DataFile::hasValidTimes);
    Filter exists = query.time().filter();
    int rank = query.schema().rank();
    for (DataFile file : files) {
      Ranges ranges = new FileRanges(file);
      if (now >= file.removedAt()
          || (now >= file.replacedAt() && !needsHistory)
          || exists.narrow(ranges) == Filter.Constant.NONE) {
        continue;
      }
      Filter open = query.filter().narrow(column -> column < rank ? ranges.range(column) : null);
      if (open != Filter.Constant.NONE) {
        present.add(file);
        severalRuns |= file.run() != present.get(0).run();
      }
      if (open.narrow(ranges) != Filter.Constant.NONE) {
        wanted.add(file);
      } else {
        skippedTiles += file.tiles();
        skippedBytes += file.size();
      }
    }
  }

  private ScanPlan(ScanPlan plan, List<Integer> columns) {
    this.query = new Query(plan.query.schema(), plan.query.time(), plan.query.filter(), columns);
    this.coverage = plan.coverage;
    this.present = plan.present;
    this.wanted = plan.wanted;
    this.skippedTiles = plan.skippedTiles;
    this.skippedBytes = plan.skippedBytes;
    this.severalRuns = plan.severalRuns;
  }

  /** Plans a read of an array, refusing a time whose history is gone. */
  public static ScanPlan of(Query query, Snapshot snapshot) {
    Retained.of(snapshot).check(query.time().systemMillis(), "read as of " + query.time());
    return new ScanPlan(query, snapshot.files());
  }

  public Query query() {
    return query;
  }

  /** The same read of other columns. */
  public ScanPlan selecting(List<Integer> columns) {
    return new ScanPlan(this, columns);
  }

  /** The same read with a further condition. */
  public ScanPlan and(Filter more) {
    ScanPlan narrower = new ScanPlan(query.and(more), present);
    narrower.skippedTiles +=
        skippedTiles
            - present.stream().mapToLong(DataFile::tiles).sum()
            + wanted.stream().mapToLong(DataFile::tiles).sum();
    narrower.skippedBytes +=
        skippedBytes
            - present.stream().mapToLong(DataFile::size).sum()
            + wanted.stream().mapToLong(DataFile::size).sum();
    return narrower;
  }

  public List<DataFile> files() {
    return Collections.unmodifiableList(wanted);
  }

  public long skippedTiles() {
    return skippedTiles;
  }

  public long skippedBytes() {
    return skippedBytes;
  }

  public long estimatedCells() {
    return (long)
        Math.ceil(
            wanted.stream()
                .mapToDouble(file -> (double) file.cells() * coverage.ofCells(file))
                .sum());
  }

  /** How many tasks the read is worth, on a cluster that runs so many at once. */
  public int tasks(int parallelism) {
    double values = wanted.stream().mapToDouble(this::work).sum();
    double bytes =
        wanted.stream().mapToDouble(file -> (double) file.size() * coverage.ofTiles(file)).sum();
    return (int)
        Math.max(
            1,
            Math.max(
                Math.min(parallelism, values / TASK_VALUES), Math.ceil(bytes / MOST_TASK_BYTES)));
  }

  /** Cuts the files, in the order they were written, into equal shares of work. */
  public List<Split> splits(int parallelism) {
    double share = wanted.stream().mapToDouble(this::work).sum() / tasks(parallelism);
    double slack = share / 64;
    List<Split> splits = new ArrayList<>();
    List<Split.Part> parts = new ArrayList<>();
    double room = share;
    for (DataFile file : wanted) {
      double work = work(file);
      for (double from = 0, to; from < 1; from = to) {
        to = (1 - from) * work <= room + slack || file.tiles() == 1 ? 1 : from + room / work;
        parts.add(new Split.Part(file, from, to));
        room -= (to - from) * work;
        if (room <= slack) {
          splits.add(split(parts));
          parts = new ArrayList<>();
          room = Math.max(share + room, share / 2);
        }
      }
    }
    if (!parts.isEmpty()) {
      splits.add(split(parts));
    }
    return splits;
  }

  /** The whole read as one task. */
  public Split whole() {
    return split(wanted.stream().map(Split.Part::whole).toList());
  }

  /** The files that may hold a version of any cell that lies where the given files' cells do. */
  public List<DataFile> overlapping(List<DataFile> files) {
    int rank = query.schema().rank();
    if (tree == null) {
      tree = new BoxTree<>(present, file -> new FileRanges(file).box(rank));
    }
    Map<String, DataFile> found = new LinkedHashMap<>();
    for (DataFile file : files) {
      tree.overlapping(new FileRanges(file).box(rank))
          .forEach(other -> found.put(other.path(), other));
    }
    return List.copyOf(found.values());
  }

  private Split split(List<Split.Part> parts) {
    if (query.schema().allowsDuplicates() || !severalRuns) {
      return new Split(parts, List.of());
    }
    if (rivals == null) {
      rivals = new Rivals(present, query.schema().rank());
    }
    return new Split(parts, rivals.of(parts.stream().map(Split.Part::file).toList()));
  }

  private double work(DataFile file) {
    double values =
        Math.max(
            (double) file.cells() * Math.max(1, query.columns().size() / 2.0),
            (double) file.size() / file.columns());
    return OPEN_FILE_VALUES + values * coverage.ofTiles(file);
  }
}
