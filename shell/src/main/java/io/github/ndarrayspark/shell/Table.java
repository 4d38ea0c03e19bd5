package io.github.ndarrayspark.shell;

import java.io.PrintStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructType;

/** Prints rows as aligned columns, numbers to the right. */
final class Table {
  /** A longer value is printed whole, but does not widen its column for the other rows. */
  private static final int MAX_PADDED_WIDTH = 100;

  private final StructType schema;
  private final ValueText values;

  Table(StructType schema, ValueText values) {
    this.schema = schema;
    this.values = values;
  }

  /** Prints at most {@code maxRows} rows, or all if that is 0, and says so if there are more. */
  void print(List<Row> rows, int maxRows, PrintStream out) {
    if (rows.size() == 1
        && schema.size() == 1
        && rows.get(0).get(0) instanceof String text
        && text.contains("\n")) {
      out.println(text.stripTrailing() + "\n"); // A plan or a definition.
      return;
    }
    boolean cut = maxRows > 0 && rows.size() > maxRows;
    List<String[]> lines = new ArrayList<>();
    lines.add(schema.fieldNames());
    for (Row row : cut ? rows.subList(0, maxRows) : rows) {
      lines.add(
          IntStream.range(0, row.size())
              .mapToObj(i -> values.of(row.get(i)))
              .toArray(String[]::new));
    }
    int[] widths = new int[schema.size()];
    for (String[] cells : lines) {
      for (int i = 0; i < widths.length; i++) {
        for (String part : cells[i].split("\n", -1)) {
          widths[i] = Math.max(widths[i], Math.min(width(part), MAX_PADDED_WIDTH));
        }
      }
    }
    printRow(lines.get(0), widths, out);
    out.println(
        Arrays.stream(widths)
            .mapToObj(width -> "-".repeat(width + 2))
            .collect(Collectors.joining("+")));
    lines.stream().skip(1).forEach(cells -> printRow(cells, widths, out));
    out.println(
        cut
            ? "(the first " + maxRows + " rows; --max-rows 0 prints all)"
            : "(" + rows.size() + (rows.size() == 1 ? " row)" : " rows)"));
    out.println();
  }

  /** A value with line breaks takes several lines of its column. */
  private void printRow(String[] cells, int[] widths, PrintStream out) {
    List<String[]> parts = Arrays.stream(cells).map(cell -> cell.split("\n", -1)).toList();
    int height = parts.stream().mapToInt(lines -> lines.length).max().orElse(0);
    for (int line = 0; line < height; line++) {
      StringJoiner text = new StringJoiner(" | ", " ", "");
      for (int i = 0; i < cells.length; i++) {
        String part = line < parts.get(i).length ? parts.get(i)[line] : "";
        String padding = " ".repeat(Math.max(0, widths[i] - width(part)));
        text.add(
            schema.apply(i).dataType() instanceof NumericType ? padding + part : part + padding);
      }
      out.println(text.toString().stripTrailing());
    }
  }

  private static int width(String text) {
    return text.codePoints().map(c -> Math.max(0, org.jline.utils.WCWidth.wcwidth(c))).sum();
  }
}
