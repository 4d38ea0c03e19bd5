package io.github.ndarrayspark.connector.internal.write;

import io.github.ndarrayspark.connector.internal.convert.Defaults;
import io.github.ndarrayspark.connector.internal.convert.RowAppender;
import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.tile.Cells;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.VectorBuilder;
import io.github.ndarrayspark.format.internal.write.Admission;
import io.github.ndarrayspark.format.internal.write.TileJob;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.BoundReference;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.EvalMode;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.catalyst.types.DataTypeUtils;
import org.apache.spark.sql.catalyst.util.CharVarcharUtils;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import scala.Option;
import scala.Predef;

/**
 * Turns rows into checked batches of cells, in which a time dimension still has its labels. Columns
 * match by name; one left out has its default.
 */
final class RowSource implements Serializable {
  /** How often a batch's size is looked at, once its rows prove small. */
  private static final int ROWS_BETWEEN_CHECKS = 256;

  private final ArraySchema schema;

  /** For each value that is read: its column in the array, and how it comes from a row. */
  private final int[] columns;

  private final Expression[] values;
  private final DType[] types;

  /** Moves some input into the builders: a batch, or up to so many rows. */
  private interface Step {
    void add(VectorBuilder[] builders, int most);
  }

  RowSource(String array, ArraySchema schema, StructType input, String timeZone) {
    this.schema = schema;
    Map<Integer, Expression> sources = new TreeMap<>();
    for (int ordinal = 0; ordinal < input.length(); ordinal++) {
      StructField field = input.fields()[ordinal];
      int column = columnOf(array, field.name());
      Expression value = convert(field, ordinal, target(column).dataType(), timeZone);
      if (sources.put(column, checkLength(value, target(column))) != null) {
        throw refused(
            "The rows have two columns called `%s`. Drop or rename one.".formatted(field.name()));
      }
    }
    for (int column = 0; column < schema.columnCount(); column++) {
      if (column < schema.rank() && !sources.containsKey(column)) {
        throw refused(
            "The rows have no column for dimension `%s` of `%s`. Add it."
                .formatted(schema.field(column).name(), array));
      }
      sources.computeIfAbsent(column, left -> checkLength(Defaults.of(target(left)), target(left)));
    }
    this.columns = sources.keySet().stream().mapToInt(Integer::intValue).toArray();
    this.values = sources.values().toArray(Expression[]::new);
    this.types =
        Arrays.stream(columns)
            .mapToObj(column -> column < 0 ? DType.TIMESTAMP : schema.field(column).type())
            .toArray(DType[]::new);
  }

  Iterator<Cells> batches(Iterator<InternalRow> rows) {
    boolean direct = isDirect();
    UnsafeProjection projection =
        direct ? null : UnsafeProjection.create(Predef.wrapRefArray(values).toList());
    int[] ordinals =
        IntStream.range(0, values.length)
            .map(i -> direct ? ((BoundReference) values[i]).ordinal() : i)
            .toArray();
    return batches(
        rows,
        (builders, most) -> {
          int count = 0;
          for (; count < most && rows.hasNext(); count++) {
            InternalRow row = projection == null ? rows.next() : projection.apply(rows.next());
            for (int i = 0; i < builders.length; i++) {
              RowAppender.append(row, ordinals[i], types[i], builders[i]);
            }
          }
        });
  }

  /** Whether the input has every column in the stored type, as {@link #batchesOfColumns} needs. */
  boolean isDirect() {
    return Arrays.stream(values).allMatch(BoundReference.class::isInstance);
  }

  Iterator<Cells> batchesOfColumns(Iterator<ColumnarBatch> input) {
    return batches(
        input,
        (builders, most) -> {
          ColumnarBatch batch = input.next();
          for (int i = 0; i < builders.length; i++) {
            RowAppender.append(
                batch.column(((BoundReference) values[i]).ordinal()),
                batch.numRows(),
                types[i],
                builders[i]);
          }
        });
  }

  private Iterator<Cells> batches(Iterator<?> input, Step step) {
    Admission admission = new Admission(schema);
    return new Iterator<>() {
      private int expected = 16;

      @Override
      public boolean hasNext() {
        return input.hasNext();
      }

      @Override
      public Cells next() {
        Cells batch = read(input, step, expected);
        expected = batch.length() + ROWS_BETWEEN_CHECKS;
        return admission.admitButTimes(batch);
      }
    };
  }

  private Cells read(Iterator<?> input, Step step, int expected) {
    VectorBuilder[] builders =
        Arrays.stream(types)
            .map(type -> new VectorBuilder(type, expected))
            .toArray(VectorBuilder[]::new);
    int count = 0;
    for (long bytes = 0;
        bytes < TileJob.BATCH_BYTES && count < TileJob.BATCH_CELLS && input.hasNext(); ) {
      long fitting = 1 + TileJob.BATCH_BYTES / 8 * count / (bytes + 1);
      step.add(builders, (int) Math.min(fitting, Math.min(count + 1, ROWS_BETWEEN_CHECKS)));
      count = builders[0].length();
      bytes = 0;
      for (VectorBuilder builder : builders) {
        bytes += builder.byteSize();
      }
    }
    return new Cells(
        count,
        schema.columnCount(),
        column -> {
          int at = Arrays.binarySearch(columns, column);
          return at < 0 ? null : builders[at].build();
        });
  }

  private int columnOf(String array, String name) {
    if (name.equalsIgnoreCase(ArraySchema.VALID_FROM)) {
      return Cells.VALID_FROM;
    } else if (name.equalsIgnoreCase(ArraySchema.VALID_TO)) {
      return Cells.VALID_TO;
    } else if (schema.indexOf(name) < 0) {
      throw refused(
          "`%s` has no column `%s`; it has %s. Drop or rename the column, or add it as an attribute."
              .formatted(array, name, schema.fields().stream().map(Field::name).toList()));
    }
    return schema.indexOf(name);
  }

  private StructField target(int column) {
    return column < 0
        ? DataTypes.createStructField("time", DataTypes.TimestampType, true)
        : Schemas.toStructField(schema.field(column));
  }

  /** Spark pads CHAR and checks VARCHAR only for the writes that it resolves against a table. */
  private static Expression checkLength(Expression value, StructField target) {
    return CharVarcharUtils.stringLengthCheck(value, DataTypeUtils.toAttribute(target));
  }

  /** Casts as ANSI SQL does, whatever the session says, so that no value silently turns NULL. */
  private static Expression convert(
      StructField field, int ordinal, DataType target, String timeZone) {
    Expression value = new BoundReference(ordinal, field.dataType(), true);
    if (field.dataType().asNullable().equals(target)) {
      return value;
    } else if (!Cast.canANSIStoreAssign(field.dataType(), target)
        && !(field.dataType().equals(DataTypes.StringType)
            && Cast.canAnsiCast(field.dataType(), target))) {
      throw refused(
          "Cannot store %s in column `%s` of type %s. Cast it first."
              .formatted(field.dataType().sql(), field.name(), target.sql()));
    }
    return new Cast(value, target, Option.apply(timeZone), EvalMode.ANSI());
  }

  private static ArrayException refused(String message) {
    return new ArrayException(ArrayException.Code.INVALID_ARGUMENT, message);
  }
}
