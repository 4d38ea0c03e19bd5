package io.github.ndarrayspark.connector.internal.convert;

import io.github.ndarrayspark.format.internal.file.InitialValues;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.vector.VectorBuilder;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.types.DataTypeUtils;
import org.apache.spark.sql.catalyst.util.CharVarcharUtils;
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

  /**
   * A new attribute whose default, as it evaluates now, is also the value of the existing cells.
   */
  public static Field added(StructField column, String sql) {
    StructField declared = column.withCurrentDefaultValue(sql);
    StructField stored = Schemas.toStructField(Schemas.toField(declared));
    Object value =
        CharVarcharUtils.stringLengthCheck(of(stored), DataTypeUtils.toAttribute(stored))
            .eval(InternalRow.empty());
    Field field =
        Schemas.toField(
            declared.withExistenceDefaultValue(new Literal(value, stored.dataType()).sql()));
    if (value == null) {
      return field;
    }
    VectorBuilder initial = new VectorBuilder(field.type());
    RowAppender.append(new GenericInternalRow(new Object[] {value}), 0, field.type(), initial);
    return InitialValues.give(field, initial.build());
  }
}
