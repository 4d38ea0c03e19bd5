package io.github.ndarrayspark.connector.internal.convert;

import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.util.ResolveDefaultColumns;
import org.apache.spark.sql.types.StructField;

/** Columns' DEFAULT values, which Spark keeps as SQL in a column's metadata. */
public final class Defaults {
  private Defaults() {}

  /** What a write that leaves the column out puts in it. */
  public static Expression of(StructField column) {
    return column.getCurrentDefaultValue().isEmpty()
        ? new Literal(null, column.dataType())
        : ResolveDefaultColumns.analyze(
            column, "INSERT", ResolveDefaultColumns.CURRENT_DEFAULT_COLUMN_METADATA_KEY());
  }
}
