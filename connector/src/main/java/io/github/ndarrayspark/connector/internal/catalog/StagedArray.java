package io.github.ndarrayspark.connector.internal.catalog;

import io.github.ndarrayspark.connector.internal.access.ArrayRef;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.spark.sql.connector.catalog.StagedTable;
import org.apache.spark.sql.connector.catalog.SupportsWrite;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.write.LogicalWriteInfo;
import org.apache.spark.sql.connector.write.SupportsTruncate;
import org.apache.spark.sql.connector.write.V1Write;
import org.apache.spark.sql.connector.write.WriteBuilder;
import org.apache.spark.sql.sources.InsertableRelation;
import org.apache.spark.sql.types.StructType;

/**
 * The target of CREATE or REPLACE TABLE. The writer's options can define the layout, so the array
 * is made, with its cells and in one commit, only once Spark has handed over the query.
 */
final class StagedArray implements StagedTable, SupportsWrite {
  private final ArrayRef array;
  private final StructType columns;
  private final ArrayOptions options;
  private final Consumer<NewArray> commit;
  private NewArray written;

  StagedArray(ArrayRef array, StructType columns, ArrayOptions options, Consumer<NewArray> commit) {
    this.array = array;
    this.columns = columns;
    this.options = options;
    this.commit = commit;
  }

  @Override
  public String name() {
    return array.name();
  }

  @Override
  @SuppressWarnings("deprecation") // Abstract in Spark 3.5.
  public StructType schema() {
    return columns;
  }

  @Override
  public Set<TableCapability> capabilities() {
    return Set.of(
        TableCapability.V1_BATCH_WRITE,
        TableCapability.TRUNCATE,
        TableCapability.ACCEPT_ANY_SCHEMA);
  }

  @Override
  public WriteBuilder newWriteBuilder(LogicalWriteInfo info) {
    ArrayOptions all = options.and(ArrayOptions.ofWrite(info.options()));
    return new SupportsTruncate() {
      @Override
      public WriteBuilder truncate() {
        return this;
      }

      @Override
      public V1Write build() {
        InsertableRelation insert = (rows, overwrite) -> written = NewArray.of(rows, all);
        return () -> insert;
      }
    };
  }

  @Override
  public void commitStagedChanges() {
    commit.accept(written != null ? written : NewArray.declared(array.spark(), columns, options));
  }

  @Override
  public void abortStagedChanges() {
    // A commit that fails removes its own files.
  }
}
