package io.github.ndarrayspark.connector.internal.stream;

import io.github.ndarrayspark.connector.internal.access.ArrayRef;
import io.github.ndarrayspark.connector.internal.access.Frames;
import io.github.ndarrayspark.connector.internal.catalog.ArrayOptions;
import io.github.ndarrayspark.connector.internal.catalog.NamedArray;
import io.github.ndarrayspark.connector.internal.catalog.NewArray;
import io.github.ndarrayspark.connector.internal.write.ArrayWriter;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.io.Interrupts;
import io.github.ndarrayspark.format.internal.log.Change;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.execution.streaming.Sink;

/**
 * Writes each micro-batch as one commit that also records the query and the batch's number, so that
 * a batch which Spark repeats after a restart changes nothing.
 */
public final class ArraySink implements Sink {
  private static final String QUERY_ID = "sql.streaming.queryId";

  private final ArrayRef array;
  private final ArrayOptions options;
  private final boolean overwrites;
  private UUID arrayId;

  /** A sink in complete mode overwrites: each batch is the whole result. */
  public ArraySink(ArrayRef array, ArrayOptions options, boolean overwrites) {
    this.array = array;
    this.options = options;
    this.overwrites = overwrites;
    options.settings(); // Refuses unknown options now, rather than in the first batch.
  }

  @Override
  public void addBatch(long batch, Dataset<Row> data) {
    try {
      write(batch, data);
    } catch (ArrayException e) {
      throw Interrupts.unmask(e);
    }
  }

  private void write(long batch, Dataset<Row> data) {
    String query =
        Objects.requireNonNull(
            data.sparkSession().sparkContext().getLocalProperty(QUERY_ID), QUERY_ID);
    Dataset<Row> rows = Frames.rowsOf(data, false);
    Snapshot base = arrayId == null ? start(rows) : NamedArray.open(array).snapshot();
    if (arrayId != null && !arrayId.equals(base.id())) {
      throw new ArrayException(
          ArrayException.Code.COMMIT_CONFLICT,
          "Array %s was purged and made again while a stream wrote to it. Restart the stream."
              .formatted(array.name()));
    }
    arrayId = base.id();
    if (base.hasEpoch(query, batch)) {
      return;
    }
    Change change = overwrites ? Change.of("OVERWRITE").overwrite() : Change.of("STREAM");
    ArrayWriter.stage(array, base, rows, change);
    if (overwrites || !change.added().isEmpty()) {
      ArrayWriter.commit(array, base, change.streamEpoch(query, batch));
    }
  }

  /** Opens the array, or makes it as the options say. */
  private Snapshot start(Dataset<Row> rows) {
    Optional<NamedArray> existing = NamedArray.find(array);
    try {
      if (existing.isEmpty()) {
        return NewArray.of(rows, options).withoutRows().commit(array, false);
      }
      // toTable makes a missing table itself, without the options.
      if (isBlank(existing.get().snapshot())
          && (options.hasLayout() || !options.settings().isEmpty())) {
        Change define =
            Change.of("REPLACE")
                .replace(options.schemaOf(existing.get().schema()), options.settings());
        return array.log().commit(existing.get().snapshot(), define.exclusive());
      }
    } catch (ArrayException e) {
      boolean lostRace =
          e.code() == ArrayException.Code.ALREADY_EXISTS
              || e.code() == ArrayException.Code.COMMIT_CONFLICT;
      if (!lostRace || NamedArray.find(array).isEmpty()) {
        throw e;
      }
    }
    Snapshot snapshot = NamedArray.open(array).snapshot();
    options.checkAgreeWith(array.name(), snapshot);
    return snapshot;
  }

  private static boolean isBlank(Snapshot table) {
    return table.version() == table.definedIn()
        && table.files().isEmpty()
        && table.properties().isEmpty()
        && table.schema().keyColumns().length == 0;
  }

  @Override
  public String toString() {
    return "ndarray " + array.name();
  }
}
