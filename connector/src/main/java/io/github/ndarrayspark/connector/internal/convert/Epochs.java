package io.github.ndarrayspark.connector.internal.convert;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.interchange.internal.cf.TimeUnits;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * Converts times that are kept as numbers, as those of model calendars are, to an array's epoch and
 * unit. Without it, day 0 of one file would overwrite day 0 of another.
 */
public final class Epochs {
  /** A label is kept if it is this near to the time that it stands for. */
  private static final long TOLERANCE_MICROS = 1000;

  private Epochs() {}

  /** The rows in the array's time units; the same object if they have them. Columns go by name. */
  public static Dataset<Row> convert(Dataset<Row> rows, ArraySchema target) {
    return convert(rows, target, at -> target.indexOf(rows.schema().fields()[at].name()));
  }

  /** Whether any of the columns needs converting, given the array's column for each, or -1. */
  public static boolean differ(StructType given, ArraySchema target, IntUnaryOperator columnOf) {
    return IntStream.range(0, given.length())
        .anyMatch(at -> converter(given.fields()[at], target, columnOf.applyAsInt(at)).isPresent());
  }

  /** As above, given the array's column for each of the rows', or -1. */
  public static Dataset<Row> convert(
      Dataset<Row> rows, ArraySchema target, IntUnaryOperator columnOf) {
    StructField[] given = rows.schema().fields();
    if (!differ(rows.schema(), target, columnOf)) {
      return rows;
    }
    Column[] columns = new Column[given.length];
    for (int at = 0; at < given.length; at++) {
      int column = columnOf.applyAsInt(at);
      Column value = functions.col("c" + at);
      Optional<Converter> converter = converter(given[at], target, column);
      if (converter.isPresent()) {
        StructField stored = Schemas.toStructField(target.field(column));
        columns[at] =
            functions
                .udf(converter.get(), DataTypes.DoubleType)
                .apply(value.cast(DataTypes.DoubleType))
                .cast(stored.dataType())
                .as(given[at].name(), stored.metadata());
      } else {
        columns[at] = value.as(given[at].name());
      }
    }
    return rows.toDF(
            IntStream.range(0, given.length).mapToObj(at -> "c" + at).toArray(String[]::new))
        .select(columns);
  }

  private static Optional<Converter> converter(StructField given, ArraySchema target, int column) {
    if (column < 0 || column >= target.columnCount()) {
      return Optional.empty();
    }
    Meaning stored = new Meaning(Schemas.toStructField(target.field(column)));
    Optional<TimeUnits> to = stored.counts();
    Optional<TimeUnits> from = to.flatMap(unused -> new Meaning(given).counts());
    if (from.isEmpty() || from.get().isSameAs(to.get())) {
      return Optional.empty();
    }
    if (from.get().calendar() != to.get().calendar()) {
      throw new ArrayException(
          ArrayException.Code.INVALID_VALUE,
          ("Cannot write `%s`, which has %s, to an array that has %s. Dates of two calendars do not"
                  + " line up; keep them in two arrays.")
              .formatted(given.name(), new Meaning(given), stored));
    }
    Map<Long, Double> known = new HashMap<>();
    if (column < target.rank()
        && target.dimensions().get(column) instanceof Dimension.Labelled axis) {
      for (int i = 0; i < axis.labels().length(); i++) {
        if (axis.labels().get(i) instanceof Number label) {
          known.put(to.get().micros(label.doubleValue()), label.doubleValue());
        }
      }
    }
    return Optional.of(new Converter(from.get(), to.get(), target.field(column).type(), known));
  }

  /** A time that the array has keeps its label, whatever the rounding. */
  private record Converter(TimeUnits from, TimeUnits to, DType type, Map<Long, Double> known)
      implements org.apache.spark.sql.api.java.UDF1<Double, Double> {
    @Override
    public Double call(Double count) {
      if (count == null || count.isNaN()) {
        return count;
      }
      long time = from.micros(count.doubleValue());
      Double label = known.get(time);
      if (label != null) {
        return label;
      }
      double exact = to.count(time);
      double kept =
          switch (type.kind()) {
            case FLOAT64 -> exact;
            case FLOAT32 -> (double) (float) exact;
            case INT64 -> (double) (long) exact;
            case INT16 -> (double) (short) exact;
            case INT8 -> (double) (byte) exact;
            default -> (double) (int) exact;
          };
      if (Math.abs(to.micros(kept) - time) > TOLERANCE_MICROS) {
        throw new ArrayException(
            ArrayException.Code.INVALID_VALUE,
            ("The time %s %s is %s %s, which the array's %s cannot hold. Import all the files into"
                    + " a new array.")
                .formatted(count, from.text(), exact, to.text(), type));
      }
      return kept;
    }
  }
}
