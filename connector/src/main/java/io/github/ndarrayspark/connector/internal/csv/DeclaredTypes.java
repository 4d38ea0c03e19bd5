package io.github.ndarrayspark.connector.internal.csv;

import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Gives columns the types that the user declared, in a schema or in options. */
final class DeclaredTypes {
  /** A name in backquotes, or else a type and the pairs of brackets after it. */
  private static final Pattern BRACKETED =
      Pattern.compile("`[^`]*`|(\\w+(?:\\s*\\([^)]*\\))?)((?:\\s*\\[\\s*\\d*\\s*])+)");

  private DeclaredTypes() {}

  /**
   * The columns with their declared types.
   *
   * @param schema the whole result, matched by name if the file has all its names and otherwise by
   *     position; or null
   */
  static List<CsvColumn> apply(List<CsvColumn> found, StructType schema, CsvOptions options) {
    options.names(CsvOptions.ARRAY_COLUMNS).forEach(name -> place(found, name));
    List<CsvColumn> columns = new ArrayList<>(found);
    if (schema != null) {
      columns = inSchema(found, schema);
    } else if (!options.flag("inferSchema").orElse(true)) {
      columns.replaceAll(column -> column.as(DataTypes.StringType, column.spelling()));
    }
    for (StructField field : columnTypes(options)) {
      int place = place(columns, field.name());
      columns.set(place, columns.get(place).declared(field));
    }
    // Making the converters refuses a type that has none, before any task starts.
    Converters converters = new Converters(options);
    columns.stream().filter(column -> column.cellType() != null).forEach(converters::of);
    return columns;
  }

  private static List<CsvColumn> inSchema(List<CsvColumn> found, StructType schema) {
    boolean byName = Stream.of(schema.fieldNames()).allMatch(name -> indexOf(found, name) >= 0);
    List<CsvColumn> columns = new ArrayList<>();
    for (StructField field : schema.fields()) {
      boolean byPosition = !byName && found.size() == schema.size();
      int place = byPosition ? columns.size() : place(found, field.name());
      if (byPosition
          && indexOf(found, field.name()) >= 0
          && indexOf(found, field.name()) != place) {
        throw SourceErrors.invalid(
            "The schema %s has neither the names nor the order of the file's columns %s. Match one."
                .formatted(List.of(schema.fieldNames()), names(found)));
      }
      columns.add(found.get(place).declared(field));
    }
    return columns;
  }

  private static StructField[] columnTypes(CsvOptions options) {
    try {
      return options
          .text(CsvOptions.COLUMN_TYPES)
          .map(DeclaredTypes::withoutBrackets)
          .map(StructType::fromDDL)
          .orElseGet(StructType::new)
          .fields();
    } catch (Exception e) {
      // Scala throws its checked ParseException undeclared.
      if (e instanceof AnalysisException) {
        throw options.badOption(
            CsvOptions.COLUMN_TYPES, "names and types, as in 'zip STRING, levels ARRAY<DOUBLE>'");
      }
      throw e;
    }
  }

  /** Respells {@code DOUBLE[][]}, since Spark's own parser reads the option. */
  private static String withoutBrackets(String types) {
    return BRACKETED
        .matcher(types)
        .replaceAll(
            match -> {
              int rank =
                  match.group(1) == null ? 0 : match.group(2).replaceAll("[^]]", "").length();
              return rank == 0 ? "$0" : "ARRAY<".repeat(rank) + "$1" + ">".repeat(rank);
            });
  }

  private static int place(List<CsvColumn> columns, String name) {
    int place = indexOf(columns, name);
    if (place < 0) {
      throw SourceErrors.invalid(
          "The file has no column `%s`. Use one of %s.".formatted(name, names(columns)));
    }
    return place;
  }

  static int indexOf(List<CsvColumn> columns, String name) {
    return IntStream.range(0, columns.size())
        .filter(column -> columns.get(column).name().equalsIgnoreCase(name))
        .findFirst()
        .orElse(-1);
  }

  private static List<String> names(List<CsvColumn> columns) {
    return columns.stream().map(CsvColumn::name).toList();
  }
}
