package io.github.ndarrayspark.extensions.internal.tvf;

import io.github.ndarrayspark.connector.internal.column.SparkColumns;
import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.engine.internal.resample.Ladder;
import io.github.ndarrayspark.engine.internal.resample.Method;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.EvalMode;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.util.GenericArrayData;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.AtomicType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.IntegralType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.vectorized.ColumnarArray;

/** Reads the places that values are carried to: the new labels of a grid, or points. */
final class TargetLabels {
  private static final String ARGUMENT = "grid";
  private static final String FORM =
      "lists of labels, as {lat: [10.0, 20.0]} or map('lat', array(10.0, 20.0)), or the name of an array";

  private TargetLabels() {}

  /** The new labels of each dimension that changes, as an ARRAY. */
  static Map<Integer, Literal> of(GridArguments grid, Method method) {
    Map<Integer, Literal> labels = new TreeMap<>();
    given(grid, true).forEach((axis, list) -> labels.put(axis, checked(grid, axis, list, method)));
    return labels;
  }

  /** The dimensions that the call names, whether or not they change. */
  static Set<Integer> named(GridArguments grid) {
    return given(grid, false).keySet();
  }

  /** A value as a place along a dimension: a DOUBLE among numbers, or else of its own type. */
  static Expression place(GridArguments grid, int axis, Expression value) {
    grid.requireOrdered(axis);
    DataType type = grid.typeOf(axis);
    boolean isNumber = value.dataType() instanceof NumericType;
    if (!(value.dataType() instanceof AtomicType)
        || (isNumber != (type instanceof NumericType)
            && !(value.dataType() instanceof StringType))) {
      throw grid.call.misuse(
          "`%s` is a %s dimension, and its places are given as %s"
              .formatted(grid.schema.field(axis).name(), type.sql(), value.dataType().sql()));
    }
    return new Cast(
        value,
        type instanceof NumericType ? DataTypes.DoubleType : type,
        scala.Option.apply(SQLConf.get().sessionLocalTimeZone()),
        EvalMode.ANSI());
  }

  private static Map<Integer, Literal> given(GridArguments grid, boolean onlyChanged) {
    if (grid.call
        .optional(ARGUMENT)
        .filter(value -> value.dataType() instanceof StringType)
        .isEmpty()) {
      return grid.byDimension(ARGUMENT, FORM);
    }
    Map<Integer, Literal> shared = new TreeMap<>();
    boolean sharesAny = false;
    for (Dimension other : grid.call.array(ARGUMENT).snapshot().schema().dimensions()) {
      int axis = grid.schema.indexOf(other.name());
      if (axis >= 0 && axis < grid.schema.rank()) {
        sharesAny = true;
        Literal labels = labelsOf(other);
        Literal own = labelsOf(grid.schema.dimensions().get(axis));
        if (labels == null && own != null) {
          throw grid.call.wrong(
              ARGUMENT,
              "an array whose `%s` has labels or a small domain of whole numbers"
                  .formatted(other.name()));
        } else if (labels != null && !(onlyChanged && labels.equals(own))) {
          shared.put(axis, labels);
        }
      }
    }
    if (!sharesAny) {
      throw grid.call.wrong(
          ARGUMENT,
          "an array that shares a dimension's name with `%s`".formatted(grid.array.ref()));
    }
    return shared;
  }

  /** Null if they cannot be listed. */
  private static Literal labelsOf(Dimension dimension) {
    Vector labels;
    DType stored = dimension.field().type();
    if (dimension instanceof Dimension.Labelled axis) {
      labels = axis.labels();
    } else if (dimension instanceof Dimension.Integral axis
        && (stored.isInteger() || stored.equals(DType.DATE))
        && Long.compareUnsigned(axis.last() - axis.first(), 1 << 22) < 0) {
      labels =
          Values.ofKeys(stored, LongStream.rangeClosed(axis.first(), axis.last()).toArray(), null);
    } else {
      return null;
    }
    DataType type = Schemas.toStructField(dimension).dataType();
    Object[] values =
        new ColumnarArray(SparkColumns.of(type, labels), 0, labels.length()).toObjectArray(type);
    return new Literal(new GenericArrayData(values), DataTypes.createArrayType(type));
  }

  private static Literal checked(GridArguments grid, int axis, Literal list, Method method) {
    String name = grid.schema.field(axis).name();
    if (!(list.dataType() instanceof ArrayType array) || list.value() == null) {
      throw grid.call.wrong(ARGUMENT, FORM);
    }
    DataType given = array.elementType();
    DataType type = place(grid, axis, new Literal(null, given)).dataType();
    // Floats and whole numbers keep their type where they are labels of their own kind.
    if (given instanceof FloatType
        || (given instanceof IntegralType && grid.typeOf(axis) instanceof IntegralType)) {
      type = given;
    }
    Literal labels = Constants.cast(list, DataTypes.createArrayType(type));
    double[] numbers =
        Constants.items(labels).orElseThrow().stream()
            .mapToDouble(
                label ->
                    label.value() == null
                        ? Double.NaN
                        : ((Number) label.value()).doubleValue() + 0.0)
            .toArray();
    if (numbers.length == 0
        || Arrays.stream(numbers).filter(Double::isFinite).distinct().count() < numbers.length) {
      throw grid.call.misuse(
          "the new labels of `%s` must be distinct, finite and at least one".formatted(name));
    } else if (method == Method.CONSERVATIVE
        && (numbers.length < 2 || grid.points(axis) < 2 || !Ladder.isOrdered(numbers))) {
      throw grid.call.misuse(
          "cells end midway between labels, so `%s` needs two or more before and after, ascending or descending"
              .formatted(name));
    }
    return labels;
  }
}
