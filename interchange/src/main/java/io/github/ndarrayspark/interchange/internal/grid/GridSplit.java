package io.github.ndarrayspark.interchange.internal.grid;

import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.LongVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.interchange.internal.base.BatchReader;
import io.github.ndarrayspark.interchange.internal.base.Hyperslab;
import io.github.ndarrayspark.interchange.internal.base.SourceSplit;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;

/** A region of one file, cut along the borders of its chunks. */
final class GridSplit implements SourceSplit {
  private static final int BATCH_CELLS = 1 << 16;
  private static final int BATCH_BYTES = 1 << 23;
  private static final long CACHE_BYTES = 1 << 24;

  private final List<DType> positionTypes;
  private final List<GridColumn> attributes;
  private final Hyperslab region;

  /** Where the file's first cell lies in the joined array. */
  private final long[] origin;

  GridSplit(
      List<DType> positionTypes, List<GridColumn> attributes, Hyperslab region, long[] origin) {
    this.positionTypes = positionTypes;
    this.attributes = attributes;
    this.region = region;
    this.origin = origin.clone();
  }

  /** The chunk shape to follow, so that the first column's chunks are each decoded once. */
  static long[] unit(List<GridColumn> columns, int rank) {
    long[] unit = new long[rank];
    columns.forEach(column -> column.align(unit));
    return Arrays.stream(unit).map(length -> Math.max(1, length)).toArray();
  }

  @Override
  public long cells() {
    return region.cells();
  }

  @Override
  public BatchReader open(Configuration conf, int[] columns, Filter filter) {
    return new Reader(conf, columns, filter);
  }

  private Vector positions(Hyperslab batch, int axis) {
    int[] strides = new int[batch.rank()];
    strides[axis] = 1;
    int[] steps = Strides.offsets(batch, strides);
    long first = origin[axis] + batch.start(axis);
    if (positionTypes.get(axis).equals(DType.INT64)) {
      long[] wide = Arrays.stream(steps).mapToLong(step -> first + step).toArray();
      return new LongVector(DType.INT64, wide, wide.length, null);
    }
    for (int i = 0; i < steps.length; i++) {
      steps[i] += (int) first;
    }
    return new IntVector(DType.INT32, steps, steps.length, null);
  }

  private final class Reader implements BatchReader {
    private final Configuration conf;
    private final int[] columns;
    private final Halving batches;
    private final Map<Integer, RegionReader> readers = new HashMap<>();
    private final long cacheBytes;

    Reader(Configuration conf, int[] columns, Filter filter) {
      int rank = region.rank();
      List<GridColumn> read =
          Arrays.stream(columns)
              .filter(column -> column >= rank)
              .mapToObj(column -> attributes.get(column - rank))
              .toList();
      long cellBytes = read.stream().mapToLong(each -> each.storage().element().width() + 8L).sum();
      this.conf = conf;
      this.columns = columns.clone();
      this.cacheBytes = CACHE_BYTES / Math.max(1, read.size());
      this.batches =
          new Halving(
              region,
              piece -> piece.plus(origin).mayMatch(filter),
              Math.min(BATCH_CELLS, BATCH_BYTES / Math.max(1, cellBytes)),
              List.of(unit(read, rank), unit(List.of(), rank)));
    }

    @Override
    public CellBatch next() {
      Hyperslab batch = batches.next();
      return batch == null
          ? null
          : new CellBatch(
              (int) batch.cells(),
              Arrays.stream(columns).mapToObj(column -> read(batch, column)).toList(),
              batch.plus(origin));
    }

    private Vector read(Hyperslab batch, int column) {
      if (column < region.rank()) {
        return positions(batch, column);
      }
      GridColumn attribute = attributes.get(column - region.rank());
      return attribute.read(
          readers.computeIfAbsent(
              column, unused -> new RegionReader(attribute.storage(), conf, cacheBytes)),
          batch);
    }

    @Override
    public long bytesRead() {
      return readers.values().stream().mapToLong(RegionReader::bytesRead).sum();
    }

    @Override
    public void close() {
      readers.values().forEach(RegionReader::close);
    }
  }
}
