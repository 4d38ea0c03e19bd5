package io.github.ndarrayspark.connector.internal.source;

import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.connector.internal.csv.CsvOptions;
import io.github.ndarrayspark.connector.internal.csv.CsvProvider;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.interchange.internal.Sources;
import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import io.github.ndarrayspark.interchange.internal.base.SourceOptions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/**
 * Files of any format that we read, for querying or for storing as an array.
 *
 * @param rows the cells, with their columns in the order of the schema
 */
public record FileImport(Dataset<Row> rows) {
  private static final String FORMAT = "format";
  private static final String TEXT_FILE =
      "(?i).*\\.(csv|tsv|tab|txt)(\\.(gz|bz2|zst|zip))?|.*\\.zip";

  /** Whether a key, in any case, is an option for reading files rather than for an array. */
  public static boolean isReadOption(String key) {
    return CsvOptions.isReadOption(key)
        || SourceOptions.isOption(key)
        || key.equalsIgnoreCase(FORMAT);
  }

  /** Reads the files' headers. CSV is told by its name, or by the option {@code format = 'csv'}. */
  public static FileImport open(SparkSession spark, String path, Map<String, String> given) {
    CaseInsensitiveStringMap options = new CaseInsensitiveStringMap(given);
    for (String key : given.keySet()) {
      if (!isReadOption(key)) {
        throw SourceErrors.invalid(
            "`%s` is no option for reading a file. See docs/import.md for the list."
                .formatted(key));
      }
    }
    if (options.containsKey(FORMAT) && !options.get(FORMAT).equalsIgnoreCase("csv")) {
      throw SourceErrors.invalid(
          "The option format is '%s'. Give 'csv', or leave it out: other files tell their format."
              .formatted(options.get(FORMAT)));
    }
    boolean text =
        options.containsKey(FORMAT)
            || (path.matches(TEXT_FILE)
                && !(path.matches("(?i).*\\.zip")
                    && Sources.isZippedZarr(FileTable.hadoopConf(spark, options), path)));
    Dataset<Row> rows =
        spark.read().format(text ? CsvProvider.NAME : FileProvider.NAME).options(given).load(path);
    String variables = options.getOrDefault(SourceOptions.VARIABLES, "");
    if (text && !variables.isBlank()) {
      rows =
          rows.select(
              Stream.of(variables.split(","))
                  .map(name -> functions.col("`" + name.trim().replace("`", "``") + "`"))
                  .toArray(Column[]::new));
    }
    return new FileImport(rows);
  }

  /** The same, for the given variables; none means all. */
  public static FileImport open(
      SparkSession spark, String path, List<String> variables, Map<String, String> options) {
    Map<String, String> all = new HashMap<>(options);
    if (!variables.isEmpty()) {
      all.put(SourceOptions.VARIABLES, String.join(",", variables));
    }
    return open(spark, path, all);
  }

  /** The array to store the cells in. CSV names no dimensions, so it makes a plain table. */
  public ArraySchema schema() {
    return rows.queryExecution().analyzed() instanceof DataSourceV2Relation relation
        ? ((FileTable) relation.table()).arraySchema()
        : ArraySchema.table(
            Stream.of(rows.schema().fields()).map(Schemas::toField).toList(), List.of());
  }
}
