package io.github.ndarrayspark.connector.internal.csv;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** The columns NAME_nanos, which hold the digits of a time that lie below a microsecond. */
final class Nanos {
  private static final String SUFFIX = "_nanos";

  private Nanos() {}

  /** The columns, and after them one for each that has such digits. */
  static List<CsvColumn> appended(List<CsvColumn> columns) {
    List<CsvColumn> all = new ArrayList<>(columns);
    for (CsvColumn column : columns) {
      if (column.spelling().hasNanos()) {
        String name = column.name() + SUFFIX;
        while (DeclaredTypes.indexOf(all, name) >= 0) {
          name += "_";
        }
        all.add(column.nanos(name));
      }
    }
    return all;
  }

  /** A declared schema without these columns, which the file does not have. */
  static StructType without(StructType schema, List<CsvColumn> found) {
    return new StructType(
        Stream.of(schema.fields())
            .filter(
                field ->
                    DeclaredTypes.indexOf(found, field.name()) >= 0
                        || owner(schema, field).isEmpty())
            .toArray(StructField[]::new));
  }

  /** The columns of a schema, given those of {@link #without}. */
  static List<CsvColumn> asDeclared(StructType schema, List<CsvColumn> columns) {
    List<CsvColumn> all = new ArrayList<>();
    for (StructField field : schema.fields()) {
      int place = DeclaredTypes.indexOf(columns, field.name());
      all.add(
          place >= 0
              ? columns.get(place)
              : columns
                  .get(DeclaredTypes.indexOf(columns, owner(schema, field).orElseThrow()))
                  .nanos(field.name()));
    }
    return all;
  }

  private static Optional<String> owner(StructType schema, StructField field) {
    return Stream.of(schema.fields())
        .filter(other -> field.name().matches("(?i)" + Pattern.quote(other.name() + SUFFIX) + "_*"))
        .filter(
            other ->
                Converters.isTime(
                    other.dataType() instanceof ArrayType array
                        ? array.elementType()
                        : other.dataType()))
        .map(StructField::name)
        .findFirst();
  }
}
