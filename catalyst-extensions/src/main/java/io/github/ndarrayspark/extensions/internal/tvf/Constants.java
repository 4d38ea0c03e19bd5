package io.github.ndarrayspark.extensions.internal.tvf;

import io.github.ndarrayspark.engine.internal.plan.Trees;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import io.github.ndarrayspark.udfs.internal.call.Foldables;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.EvalMode;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.plans.logical.OneRowRelation;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.catalyst.util.MapData;
import org.apache.spark.sql.execution.CommandExecutionMode;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import scala.Option;

/** Works out constant arguments, and takes them apart. */
final class Constants {
  private Constants() {}

  /** The value of an expression that reads no column. A subquery in it is run. */
  static Literal evaluate(Expression expression) {
    if (expression.foldable()) {
      return new Literal(Foldables.valueOf(expression), expression.dataType());
    }
    Project query =
        new Project(Scala.seq(List.of(Trees.alias(expression, "value"))), new OneRowRelation());
    InternalRow row =
        SparkSession.active()
            .sessionState()
            .executePlan(query, CommandExecutionMode.ALL())
            .executedPlan()
            .executeCollect()[0];
    return new Literal(
        row.isNullAt(0) ? null : row.get(0, expression.dataType()), expression.dataType());
  }

  /** Casts strictly, whatever the session's ANSI setting. */
  static Literal cast(Literal value, DataType type) {
    return evaluate(
        new Cast(value, type, Option.apply(SQLConf.get().sessionLocalTimeZone()), EvalMode.ANSI()));
  }

  /** The items of an array or the fields of a struct. */
  static Optional<List<Literal>> items(Literal value) {
    if (value.value() instanceof ArrayData array) {
      return Optional.of(items(array, ((ArrayType) value.dataType()).elementType()));
    }
    if (value.value() instanceof InternalRow row) {
      StructField[] fields = ((StructType) value.dataType()).fields();
      return Optional.of(
          IntStream.range(0, fields.length)
              .mapToObj(
                  i ->
                      new Literal(
                          row.isNullAt(i) ? null : row.get(i, fields[i].dataType()),
                          fields[i].dataType()))
              .toList());
    }
    return Optional.empty();
  }

  /** The entries of a map or the named fields of a struct. */
  static Optional<List<Map.Entry<String, Literal>>> entries(Literal value) {
    List<String> keys;
    List<Literal> values;
    if (value.value() instanceof MapData map && value.dataType() instanceof MapType type) {
      keys =
          items(map.keyArray(), type.keyType()).stream()
              .map(key -> key.value().toString())
              .toList();
      values = items(map.valueArray(), type.valueType());
    } else if (value.dataType() instanceof StructType type) {
      keys = List.of(type.fieldNames());
      values = items(value).orElseThrow();
    } else {
      return Optional.empty();
    }
    return Optional.of(
        IntStream.range(0, keys.size())
            .mapToObj(i -> Map.entry(keys.get(i), values.get(i)))
            .toList());
  }

  static boolean isInteger(Literal value) {
    return value.dataType() instanceof org.apache.spark.sql.types.IntegralType;
  }

  private static List<Literal> items(ArrayData array, DataType type) {
    return IntStream.range(0, array.numElements())
        .mapToObj(i -> new Literal(array.isNullAt(i) ? null : array.get(i, type), type))
        .toList();
  }
}
