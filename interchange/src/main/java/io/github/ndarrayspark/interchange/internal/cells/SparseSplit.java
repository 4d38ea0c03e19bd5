package io.github.ndarrayspark.interchange.internal.cells;

import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.interchange.internal.base.BatchReader;
import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import io.github.ndarrayspark.interchange.internal.base.SourceSplit;
import io.github.ndarrayspark.interchange.internal.grid.PlainVariable;
import io.github.ndarrayspark.interchange.internal.grid.RegionReader;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.apache.hadoop.conf.Configuration;

/** The entries of some rows of a CSR matrix, or of some columns of a CSC matrix. */
final class SparseSplit implements SourceSplit {
  private static final int BATCH_ENTRIES = 1 << 16;
  private static final int VALUE = 2;

  private final CompressedMatrix matrix;
  private final List<Lookup> lookups;
  private final int first;
  private final long[] starts;

  /** An attribute that describes the entry's row (axis 0) or column. */
  record Lookup(int axis, Annotation annotation) implements Serializable {}

  /** Holds the runs from number {@code first} on, given their starts and the last one's stop. */
  SparseSplit(CompressedMatrix matrix, List<Lookup> lookups, int first, long[] starts) {
    this.matrix = matrix;
    this.lookups = lookups;
    this.first = first;
    this.starts = starts;
  }

  @Override
  public long cells() {
    return starts[starts.length - 1] - starts[0];
  }

  @Override
  public BatchReader open(Configuration conf, int[] columns, Filter filter) {
    return new Reader(conf, columns.clone());
  }

  private final class Reader implements BatchReader {
    private final Configuration conf;
    private final int[] columns;
    private final Map<PlainVariable, RegionReader> readers = new HashMap<>();
    private final Map<Lookup, Vector> described = new HashMap<>();
    private long entry = starts[0];
    private int run;

    Reader(Configuration conf, int[] columns) {
      this.conf = conf;
      this.columns = columns;
    }

    @Override
    public CellBatch next() {
      int count = (int) Math.min(BATCH_ENTRIES, starts[starts.length - 1] - entry);
      if (count == 0) {
        return null;
      }
      int[][] positions = new int[2][];
      positions[matrix.major()] = majors(count);
      IntFunction<int[]> along =
          axis -> positions[axis] = positions[axis] == null ? minors(count) : positions[axis];
      List<Vector> vectors = new ArrayList<>();
      for (int column : columns) {
        if (column < VALUE) {
          vectors.add(new IntVector(DType.INT32, along.apply(column), count, null));
        } else if (column == VALUE) {
          vectors.add(matrix.values().read(reader(matrix.values()), entry, entry + count));
        } else {
          Lookup lookup = lookups.get(column - VALUE - 1);
          vectors.add(describe(lookup, along.apply(lookup.axis())));
        }
      }
      entry += count;
      return new CellBatch(count, vectors);
    }

    private int[] majors(int count) {
      int[] majors = new int[count];
      for (int i = 0; i < count; i++) {
        while (starts[run + 1] <= entry + i) {
          run++;
        }
        majors[i] = first + run;
      }
      return majors;
    }

    private int[] minors(int count) {
      PlainVariable places = matrix.places();
      long length = matrix.shape()[1 - matrix.major()];
      long[] stored = CompressedMatrix.positions(places, reader(places), entry, entry + count);
      int[] minors = new int[count];
      for (int i = 0; i < count; i++) {
        if (stored[i] < 0 || stored[i] >= length) {
          throw SourceErrors.damaged(
              matrix.file(), "an entry lies at %d on an axis of %d".formatted(stored[i], length));
        }
        minors[i] = (int) stored[i];
      }
      return minors;
    }

    private Vector describe(Lookup lookup, int[] positions) {
      boolean major = lookup.axis() == matrix.major();
      int start = major ? first : 0;
      long stop = major ? first + starts.length - 1L : matrix.shape()[lookup.axis()];
      return described
          .computeIfAbsent(lookup, unused -> lookup.annotation().read(conf, start, stop))
          .take(Arrays.stream(positions).map(position -> position - start).toArray());
    }

    private RegionReader reader(PlainVariable list) {
      return readers.computeIfAbsent(list, unused -> list.open(conf));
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
