package io.github.ndarrayspark.connector.internal.catalog;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** The columns that {@code CREATE ARRAY ... AS SELECT} declares, fitted to those of its query. */
final class DeclaredColumns {
  private DeclaredColumns() {}

  static boolean isValidTime(String column) {
    return column.equalsIgnoreCase(ArraySchema.VALID_FROM)
        || column.equalsIgnoreCase(ArraySchema.VALID_TO);
  }

  /** Leaves rows that have every declared name as they are, and renames others by position. */
  static Dataset<Row> name(Dataset<Row> rows, StructType declared) {
    List<String> given = dataColumns(rows.schema());
    List<String> wanted = dataColumns(declared);
    if (given.containsAll(wanted)) {
      return rows;
    }
    boolean misplaced =
        IntStream.range(0, given.size())
            .anyMatch(i -> wanted.contains(given.get(i)) && wanted.indexOf(given.get(i)) != i);
    if (misplaced || given.size() != wanted.size()) {
      throw new ArrayException(
          ArrayException.Code.INVALID_SCHEMA,
          "The query gives the columns %s, but the array declares %s. Give the same names, or as many columns in that order."
              .formatted(given, wanted));
    }
    Iterator<String> names = List.of(declared.fieldNames()).iterator();
    return rows.toDF(
        Arrays.stream(rows.columns())
            .map(column -> isValidTime(column) ? column : names.next())
            .toArray(String[]::new));
  }

  /** The declared columns, then the rows' other columns. */
  static StructType withOthers(StructType declared, StructType rows) {
    List<String> names = dataColumns(declared);
    StructType all = declared;
    for (StructField column : rows.fields()) {
      all = names.contains(column.name().toLowerCase(Locale.ROOT)) ? all : all.add(column);
    }
    return all;
  }

  /** The names, in lower case, of all but the valid-time columns. */
  static List<String> dataColumns(StructType schema) {
    return Arrays.stream(schema.fieldNames())
        .filter(name -> !isValidTime(name))
        .map(name -> name.toLowerCase(Locale.ROOT))
        .toList();
  }
}
