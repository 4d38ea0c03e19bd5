package io.github.ndarrayspark.interchange.internal.matrix;

import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.VectorBuilder;
import io.github.ndarrayspark.interchange.internal.base.BatchReader;
import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import io.github.ndarrayspark.interchange.internal.base.SourceSplit;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** The entries of a Matrix Market file on the lines that begin in a range of bytes. */
record MatrixSplit(
    String path, MatrixHeader header, List<Lookup> attributes, long start, long stop, long cells)
    implements SourceSplit {
  private static final int BATCH_CELLS = 1 << 15;

  /** An attribute that is a name of the row (axis 0) or column (axis 1), or the entry's value. */
  record Lookup(int axis, Vector names) implements Serializable {
    static final Lookup VALUE = new Lookup(2, null);
  }

  @Override
  public BatchReader open(Configuration conf, int[] columns, Filter filter) {
    return new Reader(conf, columns);
  }

  private final class Reader implements BatchReader {
    private final Configuration conf;
    private final int[] columns;
    private final MatrixLines lines;
    private VectorBuilder rowsRead;
    private VectorBuilder columnsRead;
    private VectorBuilder valuesRead;
    private long entries;
    private long row = header.mirror() < 0 ? 0 : -1;
    private long column;

    Reader(Configuration conf, int[] columns) {
      this.conf = conf;
      this.columns = columns.clone();
      // Starting a byte early tells whether a line begins exactly at the start.
      this.lines = new MatrixLines(conf, new Path(path), Math.max(0, start - 1));
    }

    @Override
    public CellBatch next() {
      rowsRead = new VectorBuilder(DType.INT32);
      columnsRead = new VectorBuilder(DType.INT32);
      valuesRead = new VectorBuilder(header.type());
      while (valuesRead.length() < BATCH_CELLS && nextEntry()) {
        readEntry();
      }
      if (valuesRead.length() == 0) {
        checkCount();
        return null;
      }
      List<Vector> read = List.of(rowsRead.build(), columnsRead.build(), valuesRead.build());
      return new CellBatch(
          read.get(0).length(), Arrays.stream(columns).mapToObj(each -> pick(read, each)).toList());
    }

    private Vector pick(List<Vector> read, int number) {
      Lookup lookup = number < 2 ? new Lookup(number, null) : attributes.get(number - 2);
      Vector vector = read.get(lookup.axis());
      return lookup.names() == null
          ? vector
          : lookup.names().take(Arrays.copyOf(((IntVector) vector).values(), vector.length()));
    }

    private boolean nextEntry() {
      for (long at = lines.position(); at < stop && lines.next(); at = lines.position()) {
        if (at >= Math.max(start, header.bodyStart()) && lines.hasWord()) {
          return true;
        }
      }
      return false;
    }

    private void readEntry() {
      entries++;
      if (!header.dense()) {
        row = lines.integer() - 1;
        column = lines.integer() - 1;
      } else if (++row == header.rows()) {
        column++;
        row = header.mirror() == 0 ? 0 : header.mirror() > 0 ? column : column + 1;
      }
      if (row < 0 || row >= header.rows() || column < 0 || column >= header.columns()) {
        throw lines.malformed(
            "lies outside the matrix of %d by %d".formatted(header.rows(), header.columns()));
      }
      boolean whole = header.type().isInteger();
      long integer = whole ? lines.integer() : 0;
      double real = whole || header.pattern() ? 1 : lines.real();
      if (lines.hasWord()) {
        throw lines.malformed("has more numbers than the header announces");
      }
      add(row, column, integer, real);
      if (header.mirror() != 0 && row != column) {
        add(column, row, Math.multiplyExact(integer, header.mirror()), real * header.mirror());
      }
    }

    private void add(long atRow, long atColumn, long integer, double real) {
      rowsRead.addInt((int) atRow);
      columnsRead.addInt((int) atColumn);
      if (header.type().isInteger()) {
        valuesRead.addLong(integer);
      } else {
        valuesRead.addDouble(real);
      }
    }

    /** Only the count shows that a file was cut short, so the last split counts the others too. */
    private void checkCount() {
      if (stop != Long.MAX_VALUE) {
        return;
      }
      long total = entries;
      try (MatrixLines earlier = new MatrixLines(conf, new Path(path), 0)) {
        for (long at = 0; at < start && earlier.next(); at = earlier.position()) {
          total += at >= header.bodyStart() && earlier.hasWord() ? 1 : 0;
        }
      }
      if (total != header.entries()) {
        throw SourceErrors.damaged(
            path, "it announces %d entries but holds %d".formatted(header.entries(), total));
      }
    }

    @Override
    public long bytesRead() {
      return lines.bytesRead();
    }

    @Override
    public void close() {
      lines.close();
    }
  }
}
