package io.github.ndarrayspark.connector.internal.csv;

import static org.apache.spark.sql.functions.array_compact;
import static org.apache.spark.sql.functions.array_join;
import static org.apache.spark.sql.functions.concat;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.regexp_replace;
import static org.apache.spark.sql.functions.size;
import static org.apache.spark.sql.functions.transform;
import static org.apache.spark.sql.functions.when;

import io.github.ndarrayspark.format.ArrayException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;

/** Writes through Spark's CSV writer, with arrays spelled as {@link ArrayText} reads them. */
final class CsvOutput {
  /**
   * Where Spark's own defaults would lose names, spaces or microseconds, or baffle spreadsheets.
   */
  private static final Map<String, String> DEFAULTS =
      Map.of(
          "header", "true",
          "escape", "\"",
          "ignoreLeadingWhiteSpace", "false",
          "ignoreTrailingWhiteSpace", "false",
          "timestampFormat", "yyyy-MM-dd'T'HH:mm:ss.SSSSSSXXX",
          "timestampNTZFormat", "yyyy-MM-dd'T'HH:mm:ss.SSSSSS");

  private CsvOutput() {}

  static void write(Dataset<Row> data, SaveMode mode, CsvOptions options) {
    String delimiter = options.arrayDelimiter();
    boolean brackets = options.flag(CsvOptions.ARRAY_BRACKETS).orElse(true);
    List<Column> columns = new ArrayList<>();
    for (StructField field : data.schema().fields()) {
      Column column = data.col("`" + field.name().replace("`", "``") + "`");
      if (field.dataType() instanceof ArrayType array) {
        Column text = text(column, array, delimiter);
        // Without brackets, only some numbers read back as an array.
        column =
            brackets || !(array.elementType() instanceof NumericType)
                ? text
                : when(size(array_compact(column)).gt(0), joined(column, array, delimiter))
                    .otherwise(text);
      }
      columns.add(column.as(field.name()));
    }
    data.select(columns.toArray(Column[]::new))
        .write()
        .format("csv")
        .mode(mode)
        .options(DEFAULTS)
        .options(options.values())
        .save();
  }

  private static Column text(Column value, DataType type, String delimiter) {
    if (type instanceof ArrayType array) {
      return concat(lit("["), joined(value, array, delimiter), lit("]"));
    } else if (type instanceof NumericType || type.equals(DataTypes.BooleanType)) {
      return value.cast(DataTypes.StringType);
    } else if (type instanceof StringType || Converters.isTime(type)) {
      Column escaped = regexp_replace(value.cast(DataTypes.StringType), "[\"\\\\]", "\\\\$0");
      Column oneLine = regexp_replace(regexp_replace(escaped, "\n", "\\\\n"), "\r", "\\\\r");
      return concat(lit("\""), oneLine, lit("\""));
    }
    throw new ArrayException(
        ArrayException.Code.UNSUPPORTED,
        "CSV cannot hold arrays of %s. Cast the elements to STRING.".formatted(type.sql()));
  }

  private static Column joined(Column array, ArrayType type, String delimiter) {
    scala.Function1<Column, Column> element = each -> text(each, type.elementType(), delimiter);
    return array_join(transform(array, element), delimiter, "null");
  }
}
