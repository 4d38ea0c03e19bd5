package io.github.ndarrayspark.shell;

import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;

/** RFC 4180 with a header. NULL is an empty field, and arrays, maps and structs are JSON. */
record CsvLines(StructType schema, JsonLines json) implements Lines {
  private static final Pattern NEEDS_QUOTES = Pattern.compile("[\",\r\n]|^\\s|\\s$|^$");

  @Override
  public String header() {
    return Stream.of(schema.fieldNames())
        .map(CsvLines::quoted)
        .collect(Collectors.joining(",", "", "\n"));
  }

  @Override
  public String line(Row row) {
    StringJoiner line = new StringJoiner(",", "", "\n");
    for (int i = 0; i < row.size(); i++) {
      line.add(row.isNullAt(i) ? "" : quoted(json.text(row.get(i))));
    }
    return line.toString();
  }

  private static String quoted(String field) {
    return NEEDS_QUOTES.matcher(field).find() ? '"' + field.replace("\"", "\"\"") + '"' : field;
  }
}
