package io.github.ndarrayspark.format;

import io.github.ndarrayspark.format.internal.arrow.Bounds;
import io.github.ndarrayspark.format.internal.arrow.DenseRead;
import io.github.ndarrayspark.format.internal.arrow.SliceReader;
import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.scan.Query;
import io.github.ndarrayspark.format.internal.scan.ReadTime;
import io.github.ndarrayspark.format.internal.scan.ScanPlan;
import io.github.ndarrayspark.format.internal.scan.Split;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.ipc.ArrowReader;

/**
 * What to read of a {@link StoredArray}. A slice never changes: each method returns another.
 *
 * <p>Bounds are numbers, strings, {@link LocalDate}s, {@link Instant}s or {@link LocalDateTime}s,
 * as the column's type asks. They are compared exactly, without rounding to that type.
 */
public final class Slice {
  private final Storage storage;
  private final Snapshot snapshot;
  private final Query query;
  private final int threads;

  Slice(Storage storage, Snapshot snapshot, Query query, int threads) {
    this.storage = storage;
    this.snapshot = snapshot;
    this.query = query;
    this.threads = threads;
  }

  /** Keeps cells from {@code from} up to but excluding {@code to}; null leaves an end open. */
  public Slice range(String column, Object from, Object to) {
    Bounds bounds = new Bounds(query.schema(), column);
    return with(
        query
            .and(from == null ? Filter.Constant.ALL : bounds.atLeast(from))
            .and(to == null ? Filter.Constant.ALL : bounds.below(to)));
  }

  /** Keeps the cells at one coordinate. */
  public Slice at(String column, Object value) {
    Bounds bounds = new Bounds(query.schema(), column);
    return with(query.and(bounds.atLeast(value)).and(bounds.atMost(value)));
  }

  /** Reads only these dimensions and attributes, in this order. */
  public Slice columns(String... names) {
    List<Integer> columns = Arrays.stream(names).map(query.schema()::column).toList();
    return with(new Query(query.schema(), query.time(), query.filter(), columns));
  }

  /** Reads what had been committed by then. */
  public Slice asOfSystemTime(Instant time) {
    return with(query.time().withSystemMillis(Bounds.ticks(time, 3)));
  }

  /** Reads the version of each cell whose valid interval holds that time. */
  public Slice asOfValidTime(Instant time) {
    return with(query.time().withValidMicros(Bounds.ticks(time, 6)));
  }

  /** Decodes on up to this many threads, the reading one among them. The default is 1. */
  public Slice threads(int count) {
    if (count < 1) {
      throw new ArrayException(
          ArrayException.Code.INVALID_ARGUMENT,
          "Cannot read on %d threads. Give at least 1.".formatted(count));
    }
    return new Slice(storage, snapshot, query, count);
  }

  /**
   * Starts to read: one batch a tile and one row a cell, with the batches in no particular order.
   * Closing the reader stops its threads and frees its memory.
   */
  public ArrowReader read(BufferAllocator allocator) {
    List<Split> splits = ScanPlan.of(query, snapshot).splits(threads);
    return new SliceReader(allocator, storage, query, splits, threads);
  }

  /**
   * The lengths of the box that the ranges leave of the dimensions' domains. Along a labelled
   * dimension it runs from the first label in range to the last, in their stored order.
   */
  public long[] shape() {
    return new DenseRead(storage, query).shape();
  }

  /**
   * Reads an attribute of integers or floats as one row-major vector of that {@link #shape}, which
   * the caller closes. It is null where the slice has no cell.
   */
  public FieldVector readDense(String attribute, BufferAllocator allocator) {
    int column = query.schema().column(attribute);
    if (column < query.schema().rank()) {
      throw new ArrayException(
          ArrayException.Code.INVALID_ARGUMENT,
          "`%s` is a dimension. Name an attribute.".formatted(attribute));
    }
    List<Integer> columns =
        IntStream.concat(IntStream.of(column), IntStream.range(0, query.schema().rank()))
            .boxed()
            .toList();
    Query placed = new Query(query.schema(), query.time(), query.filter(), columns);
    return new DenseRead(storage, placed)
        .read(allocator, ScanPlan.of(placed, snapshot).splits(threads), threads);
  }

  private Slice with(ReadTime time) {
    return with(new Query(query.schema(), time, query.filter(), query.columns()));
  }

  private Slice with(Query changed) {
    return new Slice(storage, snapshot, changed, threads);
  }
}
