package io.github.ndarrayspark.connector.internal.write;

import io.github.ndarrayspark.connector.internal.access.ArrayView;
import io.github.ndarrayspark.format.internal.log.Change;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.connector.write.SupportsTruncate;
import org.apache.spark.sql.connector.write.V1Write;
import org.apache.spark.sql.connector.write.Write;
import org.apache.spark.sql.connector.write.WriteBuilder;
import org.apache.spark.sql.sources.InsertableRelation;

/** An append or an overwrite, in one commit. */
public record ArrayWrite(ArrayView array, boolean overwrites) implements SupportsTruncate {
  @Override
  public WriteBuilder truncate() {
    return new ArrayWrite(array, true);
  }

  @Override
  public Write build() {
    return new V1Write() {
      @Override
      public InsertableRelation toInsertableRelation() {
        return (rows, unused) -> write(rows);
      }
    };
  }

  private void write(Dataset<Row> rows) {
    Snapshot base = array.current();

    Change change = overwrites ? Change.of("OVERWRITE").overwrite() : Change.of("WRITE");
    ArrayWriter.commit(array.ref(), base, ArrayWriter.stage(array.ref(), base, rows, change));
  }
}
