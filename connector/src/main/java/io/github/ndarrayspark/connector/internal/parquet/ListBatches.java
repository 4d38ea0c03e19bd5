package io.github.ndarrayspark.connector.internal.parquet;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.hadoop.mapreduce.InputSplit;
import org.apache.hadoop.mapreduce.RecordReader;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import scala.collection.Iterator;

/** Joins the lists of a {@link ListFile} with Spark's batches of the same rows' other columns. */
final class ListBatches extends RecordReader<Void, ColumnarBatch> {
  private final StructType required;
  private final ListFile file;
  private final Supplier<Iterator<?>> openOthers;
  private final int batchRows;
  private boolean started;
  private Iterator<?> others;
  private ColumnarBatch current;

  /** The supplier gives null if there are no other columns. */
  ListBatches(StructType required, ListFile file, Supplier<Iterator<?>> openOthers, int batchRows) {
    this.required = required;
    this.file = file;
    this.openOthers = openOthers;
    this.batchRows = batchRows;
  }

  @Override
  public void initialize(InputSplit split, TaskAttemptContext context) {}

  @Override
  public boolean nextKeyValue() throws IOException {
    if (!started) {
      started = true;
      others = openOthers.get();
    }
    int available = file.rowsLeftInGroup();
    ColumnarBatch rest = others != null && others.hasNext() ? (ColumnarBatch) others.next() : null;
    int rows = others == null ? Math.min(available, batchRows) : rest == null ? 0 : rest.numRows();
    if (rows > available || (rows == 0 && available > 0)) {
      throw ListFile.damaged("its lists and its other columns differ in their number of rows");
    }
    if (rows == 0) {
      return false;
    }
    var lists = file.next(rows).iterator();
    List<ColumnVector> columns = new ArrayList<>();
    int other = 0;
    for (StructField field : required.fields()) {
      columns.add(ListParquetFormat.decodes(field) ? lists.next() : rest.column(other++));
    }
    // The partition columns come last.
    while (rest != null && other < rest.numCols()) {
      columns.add(rest.column(other++));
    }
    current = new ColumnarBatch(columns.toArray(ColumnVector[]::new), rows);
    return true;
  }

  @Override
  public Void getCurrentKey() {
    return null;
  }

  @Override
  public ColumnarBatch getCurrentValue() {
    return current;
  }

  @Override
  public float getProgress() {
    return 0;
  }

  @Override
  public void close() throws IOException {
    try (file) {
      if (others instanceof Closeable reader) {
        reader.close();
      }
    }
  }
}
