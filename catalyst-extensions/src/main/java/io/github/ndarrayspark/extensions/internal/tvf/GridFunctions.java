package io.github.ndarrayspark.extensions.internal.tvf;

import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.engine.internal.function.GridFunction;
import io.github.ndarrayspark.engine.internal.plan.Trees;
import io.github.ndarrayspark.engine.internal.resample.Blend;
import io.github.ndarrayspark.engine.internal.resample.Method;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.EvalMode;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;

/** NDARRAY_WINDOW, NDARRAY_REGRID, NDARRAY_SAMPLE, and arrays whose absent cells hold a fill. */
final class GridFunctions {
  /** A neighbourhood is added up tap by tap, so a long one is better had from a SQL window. */
  private static final int MOST_OFFSET = 1 << 12;

  private GridFunctions() {}

  /** Every point within the bounds, with the attributes that the call names, or all. */
  static LogicalPlan filled(
      CallArguments call, Optional<Expression> bounds, List<Integer> attributes) {
    GridArguments grid = new GridArguments(call);
    Literal fill = call.optional("fill").orElseThrow();
    List<Literal> values =
        attributes.stream()
            .map(column -> fillOf(call, fill, grid.column(column, grid.typeOf(column), false)))
            .toList();
    if (!values.isEmpty() && values.stream().allMatch(value -> value.value() == null)) {
      throw call.wrong("fill", "a value of the attributes' type");
    }
    List<StructField> fields =
        Stream.concat(IntStream.range(0, grid.schema.rank()).boxed(), attributes.stream())
            .map(column -> grid.column(column, grid.typeOf(column), true))
            .toList();
    return GridArguments.plan(
        new GridFunction.Fill(values), fields, box(grid, Set.of()), grid.cells(attributes, bounds));
  }

  static LogicalPlan window(CallArguments call) {
    GridArguments grid = new GridArguments(call);
    Blend blend = Blend.valueOf(call.word("reducer", List.of("AVG", "COUNT", "MAX", "MIN", "SUM")));
    String form =
        "half-open ranges of whole offsets up to "
            + MOST_OFFSET
            + ", such as {lat: [-1, 2)} or map('lat', array(-1, 2))";
    Map<Integer, List<Long>> offsets = new TreeMap<>();
    grid.byDimension("offsets", form)
        .forEach(
            (axis, range) -> {
              List<Long> ends =
                  Constants.items(range).orElse(List.of()).stream()
                      .map(
                          end ->
                              Constants.isInteger(end) && end.value() != null
                                  ? ((Number) end.value()).longValue()
                                  : Long.MAX_VALUE)
                      .toList();
              if (ends.size() != 2
                  || ends.get(0) >= ends.get(1)
                  || ends.get(0) < -MOST_OFFSET
                  || ends.get(1) > MOST_OFFSET) {
                throw call.wrong("offsets", form);
              }
              grid.requireOrdered(axis);
              offsets.put(axis, ends);
            });
    Set<Integer> wrapped = grid.wrapped(offsets.keySet());
    for (int axis : wrapped) {
      if (offsets.get(axis).get(1) - offsets.get(axis).get(0) > grid.points(axis)) {
        throw call.wrong(
            "offsets",
            "no more positions than `%s` has, since it wraps"
                .formatted(grid.schema.field(axis).name()));
      }
    }
    List<Integer> attributes = grid.attributes(blend);
    return GridArguments.plan(
        new GridFunction.Neighbours(blend, offsets, wrapped),
        result(grid, Map.of(), attributes, blend),
        grid.array.snapshot().files().stream().mapToDouble(DataFile::cells).sum(),
        grid.cells(attributes, Optional.empty()));
  }

  static LogicalPlan regrid(CallArguments call) {
    GridArguments grid = new GridArguments(call);
    Method method =
        Method.valueOf(call.word("method", List.of("CONSERVATIVE", "LINEAR", "NEAREST")));
    Map<Integer, Literal> labels = TargetLabels.of(grid, method);
    Blend blend = method == Method.NEAREST ? Blend.PICK : Blend.INTERPOLATE;
    List<Integer> attributes = grid.attributes(blend);
    double rows = box(grid, labels.keySet());
    for (Literal list : labels.values()) {
      rows *= ((ArrayData) list.value()).numElements();
    }
    return GridArguments.plan(
        new GridFunction.Regrid(labels, method, grid.wrapped(TargetLabels.named(grid))),
        result(grid, labels, attributes, blend),
        rows,
        grid.cells(attributes, Optional.empty()));
  }

  static LogicalPlan sample(CallArguments call) {
    GridArguments grid = new GridArguments(call);
    Method method = Method.valueOf(call.word("method", List.of("LINEAR", "NEAREST")));
    Blend blend = method == Method.NEAREST ? Blend.PICK : Blend.INTERPOLATE;
    List<Integer> attributes = grid.attributes(blend);
    LogicalPlan points =
        SparkSession.active().table(call.string("points")).queryExecution().analyzed();
    List<NamedExpression> columns = new ArrayList<>(Scala.list(points.output()));
    List<StructField> fields = new ArrayList<>(List.of(points.schema().fields()));
    Map<Integer, Attribute> named = new TreeMap<>();
    for (Attribute column : Scala.list(points.output())) {
      int stored = grid.schema.indexOf(column.name());
      if (attributes.contains(stored)) {
        throw call.misuse(
            "the points have a column `%s`, as the result does; rename it in a view"
                .formatted(column.name()));
      } else if (Schemas.toType(column.dataType()) == null) {
        throw call.misuse(
            "the points' column `%s` is a %s; leave it out in a view"
                .formatted(column.name(), column.dataType().sql()));
      } else if (stored >= 0 && stored < grid.schema.rank()) {
        named.put(stored, column);
      }
    }
    if (named.isEmpty()) {
      throw call.wrong(
          "points",
          "a table with columns named after some of "
              + grid.schema.dimensions().stream().map(Dimension::name).toList());
    }
    named.forEach(
        (axis, column) ->
            columns.add(Trees.alias(TargetLabels.place(grid, axis, column), "place")));
    List<StructField> rest = result(grid, Map.of(), attributes, blend);
    IntStream.range(0, rest.size())
        .filter(column -> !named.containsKey(column))
        .forEach(column -> fields.add(rest.get(column)));
    return GridArguments.plan(
        new GridFunction.AtPoints(
            List.copyOf(named.keySet()), method, grid.wrapped(named.keySet())),
        fields,
        box(grid, named.keySet()),
        grid.cells(attributes, Optional.empty()),
        new Project(Scala.seq(columns), points));
  }

  private static List<StructField> result(
      GridArguments grid, Map<Integer, Literal> labels, List<Integer> attributes, Blend blend) {
    return Stream.concat(
            IntStream.range(0, grid.schema.rank())
                .mapToObj(
                    axis ->
                        grid.column(
                            axis,
                            labels.containsKey(axis)
                                ? ((ArrayType) labels.get(axis).dataType()).elementType()
                                : grid.typeOf(axis),
                            true)),
            attributes.stream().map(column -> grid.blended(column, blend)))
        .toList();
  }

  /** The points of the box, but for some dimensions. */
  private static double box(GridArguments grid, Set<Integer> leftOut) {
    return IntStream.range(0, grid.schema.rank())
        .filter(axis -> !leftOut.contains(axis))
        .mapToDouble(grid::points)
        .reduce(1, (a, b) -> a * b);
  }

  /** The fill as a value of an attribute, or NULL if it is of another kind. */
  private static Literal fillOf(CallArguments call, Literal fill, StructField attribute) {
    DataType type = attribute.dataType();
    boolean isNumber = fill.dataType() instanceof NumericType && type instanceof NumericType;
    if ((!isNumber && !Cast.canUpCast(fill.dataType(), type))
        || (type instanceof StringType && !(fill.dataType() instanceof StringType))) {
      return new Literal(null, type);
    }
    Literal value =
        Constants.evaluate(new Cast(fill, type, scala.Option.apply("UTC"), EvalMode.TRY()));
    if (value.value() == null
        || (isNumber
            && !Schemas.toType(type).isFloating()
            && !Constants.cast(value, fill.dataType()).equals(fill))) {
      throw call.wrong(
          "fill",
          "a value that `%s`, of type %s, can hold".formatted(attribute.name(), type.sql()));
    }
    return value;
  }
}
