package io.github.ndarrayspark.extensions.internal.tvf;

import io.github.ndarrayspark.connector.internal.catalog.Relations;
import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.connector.internal.table.ArrayTable;
import io.github.ndarrayspark.engine.internal.function.GridCall;
import io.github.ndarrayspark.engine.internal.function.GridFunction;
import io.github.ndarrayspark.engine.internal.plan.Trees;
import io.github.ndarrayspark.engine.internal.resample.Blend;
import io.github.ndarrayspark.engine.internal.resample.Ladder;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.schema.Growth;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;

/** The arguments that the functions on grids share, checked against the array. */
final class GridArguments {
  final CallArguments call;
  final ArrayTable array;
  final ArraySchema schema;

  GridArguments(CallArguments call) {
    this.call = call;
    this.array = call.arrayAsOf("array");
    this.schema = array.snapshot().schemaAt(array.time().systemMillis());
    if (schema.allowsDuplicates()) {
      throw call.misuse(
          "`%s` may hold a coordinate twice, or has no dimensions".formatted(array.ref()));
    }
  }

  /** The attributes of an argument, each of which a blend must take. */
  List<Integer> attributes(Blend blend) {
    List<Integer> columns =
        call.strings("attr").orElse(List.of()).stream()
            .map(array.snapshot().schema()::column)
            .distinct()
            .toList();
    if (columns.isEmpty() || columns.stream().anyMatch(column -> column < schema.rank())) {
      throw call.wrong("attr", "an attribute, or a list of them");
    }
    for (int column : columns) {
      Field field = array.snapshot().schema().field(column);
      if (!blend.takes(field.type())) {
        throw call.wrong(
            "attr", "integers or floats; `%s` is %s".formatted(field.name(), field.type()));
      }
    }
    return columns;
  }

  /** The dimensions to wrap, which must be among those that the call works along. */
  Set<Integer> wrapped(Set<Integer> used) {
    Set<Integer> wrapped = new HashSet<>();
    for (String name : call.strings("wrap").orElse(List.of())) {
      int axis = Readers.keyColumn(schema, name);
      if (!used.contains(axis)) {
        throw call.wrong(
            "wrap", "only dimensions that the call works along; `%s` is not one".formatted(name));
      } else if (!(typeOf(axis) instanceof NumericType)) {
        throw call.wrong(
            "wrap", "only dimensions of numbers; `%s` is %s".formatted(name, typeOf(axis).sql()));
      }
      wrapped.add(axis);
    }
    return wrapped;
  }

  /** The entries of an argument such as {@code {lat: ..., lon: ...}}, by dimension. */
  Map<Integer, Literal> byDimension(String name, String form) {
    Map<Integer, Literal> values = new TreeMap<>();
    for (Map.Entry<String, Literal> entry :
        call.optional(name).flatMap(Constants::entries).orElseThrow(() -> call.wrong(name, form))) {
      if (values.put(Readers.keyColumn(schema, entry.getKey()), entry.getValue()) != null) {
        throw call.misuse("`" + entry.getKey() + "` is named twice");
      }
    }
    return values;
  }

  DataType typeOf(int column) {
    return array.schema().fields()[column].dataType();
  }

  /** Refuses a dimension whose labels say nothing about which cells are neighbours. */
  void requireOrdered(int axis) {
    Dimension dimension = schema.dimensions().get(axis);
    DType type = dimension.field().type();
    if (!Values.hasKeys(type) || type.equals(DType.BOOL) || type.kind() == DType.Kind.DECIMAL) {
      throw call.misuse(
          "`%s` is a %s dimension, and only numbers and times have neighbours"
              .formatted(dimension.name(), type));
    }
    if (dimension instanceof Dimension.Labelled labelled
        && axis != Growth.timeAxis(schema)
        && !Ladder.isOrdered(Ladder.numbersOf(labelled.labels()))) {
      throw call.misuse(
          "the labels of `%s` neither ascend nor descend; store the array with sorted labels first"
              .formatted(dimension.name()));
    }
  }

  /** The dimensions and some attributes of the cells within bounds, which may be absent. */
  LogicalPlan cells(List<Integer> attributes, Optional<Expression> bounds) {

    DataSourceV2Relation relation = Relations.uncached(array);
    List<NamedExpression> columns =
        Stream.concat(IntStream.range(0, schema.rank()).boxed(), attributes.stream())
            .<NamedExpression>map(column -> relation.output().apply(column))
            .toList();
    return new Project(
        Scala.seq(columns),
        bounds
            .<LogicalPlan>map(
                box -> new org.apache.spark.sql.catalyst.plans.logical.Filter(box, relation))
            .orElse(relation));
  }

  /** A column of the array in a result, perhaps with another type. */
  StructField column(int column, DataType type, boolean keepsMetadata) {
    StructField field = array.schema().fields()[column];
    return new StructField(
        field.name(),
        type,
        column >= schema.rank(),
        keepsMetadata ? field.metadata() : Metadata.empty());
  }

  StructField blended(int column, Blend blend) {
    DType stored = array.snapshot().schema().field(column).type();
    DType type = blend.type(stored);
    return column(
        column, type.equals(stored) ? typeOf(column) : Schemas.toSpark(type), blend != Blend.COUNT);
  }

  /** About how many points the box has along a dimension. */
  double points(int axis) {
    double cells = array.snapshot().files().stream().mapToDouble(DataFile::cells).sum();
    return schema.dimensions().get(axis) instanceof Dimension.Discrete whole
        ? (double) whole.last() - (double) whole.first() + 1
        : Math.max(1, cells);
  }

  /** The call under fresh names, which lets Spark tell two uses of it apart. */
  static LogicalPlan plan(
      GridFunction function, List<StructField> fields, double rows, LogicalPlan... children) {
    List<Attribute> output =
        fields.stream()
            .<Attribute>map(org.apache.spark.sql.catalyst.types.DataTypeUtils::toAttribute)
            .toList();
    return new Project(
        Scala.seq(
            output.stream()
                .<NamedExpression>map(column -> Trees.alias(column, column.name()))
                .toList()),
        new GridCall(function, output, List.of(children), (long) rows));
  }
}
