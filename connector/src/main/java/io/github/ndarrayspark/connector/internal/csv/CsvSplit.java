package io.github.ndarrayspark.connector.internal.csv;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.util.GenericArrayData;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.util.TaskCompletionListener;

/**
 * The records that begin in a range of a file's bytes, and the two things a task does with them.
 */
record CsvSplit(CsvFile file, CsvOptions options, long start, long stop) implements Serializable {

  static List<CsvSplit> of(CsvFile file, CsvOptions options, long maxBytes) {
    long body = file.length() - file.firstCut();
    long count = 1 + Math.max(0, body - 1) / maxBytes;
    List<CsvSplit> splits = new ArrayList<>();
    for (long i = 1, start = 0; i <= count; i++) {
      long stop = i == count ? Long.MAX_VALUE : file.firstCut() + i * (body / count);
      splits.add(new CsvSplit(file, options, start, stop));
      start = stop;
    }
    return splits;
  }

  /** The evidence for each of the columns. */
  List<Evidence> survey(Configuration conf, List<CsvColumn> columns) {
    List<Evidence> evidence =
        columns.stream().map(column -> new Evidence(options.isArrayColumn(column.name()))).toList();
    int[][] sources = sources(columns);
    Examiner examiner = new Examiner(options);
    String nullValue = options.text("nullValue").orElse("");
    try (Records records = file.records(conf, options, start, stop)) {
      Supplier<LinePlace> place = records::place;
      for (String[] fields = next(records); fields != null; fields = next(records)) {
        for (int column = 0; column < sources.length; column++) {
          for (int source : sources[column]) {
            String text = fields[source].strip();
            if (!text.isEmpty() && !fields[source].equals(nullValue)) {
              examiner.examine(text, evidence.get(column), place);
            }
          }
        }
      }
    }
    return evidence;
  }

  /** The rows, read as they are asked for. The file is closed when the task ends. */
  Iterator<InternalRow> rows(Configuration conf, List<CsvColumn> columns) {
    Records records = file.records(conf, options, start, stop);
    TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> records.close());
    int[][] sources = sources(columns);
    List<Function<String[], Object>> readers = new ArrayList<>();
    for (int column = 0; column < sources.length; column++) {
      readers.add(reader(columns.get(column), sources[column], records));
    }
    return Stream.iterate(next(records), Objects::nonNull, previous -> next(records))
        .<InternalRow>map(
            fields -> {
              Object[] values = new Object[sources.length];
              Arrays.setAll(values, column -> readers.get(column).apply(fields));
              return new GenericInternalRow(values);
            })
        .iterator();
  }

  private Function<String[], Object> reader(CsvColumn column, int[] sources, Records records) {
    Function<String, Object> converter = new Converters(options).of(column);
    boolean skipsWords = MissingWords.applyTo(column.cellType());
    String nullValue = options.text("nullValue").orElse("");
    boolean textual = column.cellType().equals(DataTypes.StringType);
    return fields -> {
      Object[] values = new Object[sources.length];
      for (int i = 0; i < values.length; i++) {
        String text = fields[sources[i]];
        try {
          boolean absent =
              (textual ? text.isEmpty() : text.isBlank())
                  || text.equals(nullValue)
                  || (skipsWords && MissingWords.has(text.strip()));
          values[i] = absent ? null : converter.apply(text);
        } catch (IllegalArgumentException | ArithmeticException e) {
          throw records
              .place()
              .error(
                  "`%s` in column `%s` is no %s"
                      .formatted(
                          LinePlace.brief(text), column.sources().get(i), column.cellType().sql()),
                  "Correct it or the column's type, or say how it is written with nullValue,"
                      + " decimal_separator, array_delimiter, date_order or dateFormat.");
        }
      }
      return column.folded() ? new GenericArrayData(values) : values[0];
    };
  }

  /** The next record, which has a field for each of the header's names and nothing beyond. */
  private String[] next(Records records) {
    String[] fields = records.next();
    int width = file.header().size();
    if (fields == null) {
      return null;
    }
    boolean fits = fields.length >= width;
    for (int extra = width; extra < fields.length; extra++) {
      fits &= fields[extra].isBlank();
    }
    if (!fits) {
      throw records
          .place()
          .error(
              "`%s` has %d fields instead of %d"
                  .formatted(
                      LinePlace.brief(String.join(file.separator(), fields)), fields.length, width),
              "Correct the line, quote fields that hold the separator, or set sep, skip_rows,"
                  + " comment or multiLine.");
    }
    return fields;
  }

  /** Each column's places in this file, whose header may be in another order than the first's. */
  private int[][] sources(List<CsvColumn> columns) {
    Map<String, Integer> places = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    file.header().forEach(name -> places.put(name, places.size()));
    return columns.stream()
        .map(column -> column.sources().stream().mapToInt(places::get).toArray())
        .toArray(int[][]::new);
  }
}
