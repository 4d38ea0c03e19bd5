package io.github.ndarrayspark.connector.internal.grow;

import io.github.ndarrayspark.connector.internal.access.ArrayView;
import io.github.ndarrayspark.connector.internal.catalog.Dimensions;
import io.github.ndarrayspark.connector.internal.convert.RowAppender;
import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.connector.internal.write.ArrayWriter;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.log.Change;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.schema.Growth;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.VectorBuilder;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.EvalMode;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.NumericType;
import scala.Option;

/** ADD LABELS and EXTEND. Neither touches a data file. */
public final class Axes {
  private Axes() {}

  /** Adds those of the labels that the dimension lacks, after its own and in the order given. */
  public static void addLabels(ArrayView array, String dimension, List<Literal> labels) {
    Snapshot base = array.current();
    int axis = axis(base.schema(), dimension);
    if (!(base.schema().dimensions().get(axis) instanceof Dimension.Labelled labelled)) {
      throw refused(
          "Dimension `%s` has no labels: it takes any coordinate of its domain. To widen that, use EXTEND."
              .formatted(dimension));
    }
    Field field = labelled.field();
    VectorBuilder values = new VectorBuilder(field.type());
    for (Literal label : labels) {
      RowAppender.append(
          new GenericInternalRow(new Object[] {cast(label, field)}), 0, field.type(), values);
    }
    commit(array, base, "ADD LABELS", Growth.ofLabels(base.schema(), axis, values.build()));
  }

  /** Widens a domain to the one given, such as {@code [0, 1000)}. */
  public static void extend(ArrayView array, String dimension, String domain) {
    Snapshot base = array.current();
    int axis = axis(base.schema(), dimension);
    Dimension old = base.schema().dimensions().get(axis);
    if (old instanceof Dimension.Labelled) {
      throw refused(
          "Dimension `%s` has labels rather than a domain. Use ADD LABELS.".formatted(dimension));
    } else if (old instanceof Dimension.Text) {
      throw refused(
          "Dimension `%s` is a STRING, which takes any value. Just write the cells."
              .formatted(dimension));
    }
    Dimension wanted = Dimensions.withDomain(old, domain);
    Growth growth = Growth.ofDomain(base.schema(), axis, wanted);
    if (!Arrays.equals(Values.keys(growth.values()), Growth.bounds(wanted))) {
      throw refused(
          "Cannot extend `%s` to %s, since a domain never shrinks. Give one that holds %s."
              .formatted(dimension, wanted.domain(), old.domain()));
    }
    commit(array, base, "EXTEND", growth);
  }

  private static void commit(ArrayView array, Snapshot base, String operation, Growth growth) {
    if (growth.changes(base.schema())) {
      ArrayWriter.commit(array.ref(), base, Change.of(operation).grow(growth));
    }
  }

  /** Casts strictly: 925.5 is no label of an integer dimension. */
  private static Object cast(Literal label, Field field) {
    DataType type = Schemas.toStructField(field).dataType();
    Option<String> zone = Option.apply(SQLConf.get().sessionLocalTimeZone());
    Object value =
        Cast.canAnsiCast(label.dataType(), type)
            ? new Cast(label, type, zone, EvalMode.TRY()).eval(null)
            : null;
    boolean rounded =
        value != null
            && field.type().isInteger()
            && label.dataType() instanceof NumericType
            && new BigDecimal(label.value().toString()).compareTo(new BigDecimal(value.toString()))
                != 0;
    if (value == null || rounded) {
      throw refused(
          "%s cannot be a label of `%s`. Give a value of type %s."
              .formatted(label.sql(), field.name(), field.type()));
    }
    return value;
  }

  private static int axis(ArraySchema schema, String name) {
    int axis = schema.indexOf(name);
    if (axis < 0 || axis >= schema.rank()) {
      throw refused(
          "The array has no dimension `%s`. Use one of %s."
              .formatted(name, schema.dimensions().stream().map(Dimension::name).toList()));
    }
    return axis;
  }

  private static ArrayException refused(String message) {
    return new ArrayException(ArrayException.Code.INVALID_ARGUMENT, message);
  }
}
