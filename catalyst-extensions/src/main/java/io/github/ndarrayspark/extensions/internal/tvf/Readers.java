package io.github.ndarrayspark.extensions.internal.tvf;

import io.github.ndarrayspark.connector.internal.catalog.CaseClasses;
import io.github.ndarrayspark.connector.internal.catalog.Relations;
import io.github.ndarrayspark.connector.internal.read.TileListing;
import io.github.ndarrayspark.connector.internal.source.FileImport;
import io.github.ndarrayspark.connector.internal.table.ArrayTable;
import io.github.ndarrayspark.engine.internal.plan.Trees;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.analysis.UnresolvedAttribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateFunction;
import org.apache.spark.sql.catalyst.expressions.aggregate.Average;
import org.apache.spark.sql.catalyst.expressions.aggregate.Count$;
import org.apache.spark.sql.catalyst.expressions.aggregate.Max;
import org.apache.spark.sql.catalyst.expressions.aggregate.Min;
import org.apache.spark.sql.catalyst.expressions.aggregate.Sum;
import org.apache.spark.sql.catalyst.plans.logical.Aggregate;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.Limit;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.types.DataTypes;

/**
 * The functions that read cells. Each is an ordinary plan over the array, so all pushdown holds.
 */
final class Readers {
  private static final Map<String, Function<Expression, AggregateFunction>> REDUCERS =
      new TreeMap<>(
          Map.of(
              "SUM",
              Sum::new,
              "AVG",
              Average::new,
              "MIN",
              Min::new,
              "MAX",
              Max::new,
              "COUNT",
              Count$.MODULE$::apply));

  private Readers() {}

  /** NDARRAY_SLICE, and NDARRAY_PROJECT, which is one without bounds or a limit. */
  static LogicalPlan slice(CallArguments call) {
    ArrayTable array = call.arrayAsOf("array");
    ArraySchema schema = array.snapshot().schema();
    LogicalPlan plan = Relations.of(array);
    Optional<Expression> box = SliceBounds.toPredicate(call, array);
    Optional<List<String>> attributes = call.strings("attrs");
    if (call.optional("fill").isPresent()) {
      IntStream columns =
          attributes
              .map(names -> names.stream().mapToInt(schema::column))
              .orElseGet(() -> IntStream.range(0, schema.columnCount()));
      plan =
          GridFunctions.filled(
              call,
              SliceBounds.toPredicate(call, array),
              columns.filter(column -> column >= schema.rank()).distinct().boxed().toList());
    }
    if (box.isPresent()) {
      plan = new Filter(box.get(), plan);
    }
    if (attributes.isPresent()) {
      Set<Integer> columns =
          new LinkedHashSet<>(IntStream.range(0, schema.rank()).boxed().toList());
      attributes.get().forEach(name -> columns.add(schema.column(name)));
      plan =
          new Project(
              Scala.seq(columns.stream().map(column -> reference(schema, column)).toList()), plan);
    }
    Optional<Long> limit = call.count("limit");
    if (limit.isPresent()) {
      if (limit.get() > Integer.MAX_VALUE) {
        throw call.wrong("limit", "at most " + Integer.MAX_VALUE + ", or NULL for no limit");
      }
      plan =
          (LogicalPlan)
              Limit.apply(new Literal(limit.get().intValue(), DataTypes.IntegerType), plan);
    }
    return SliceAliases.mark(plan);
  }

  static LogicalPlan aggregate(CallArguments call) {
    ArrayTable array = call.arrayAsOf("array");
    ArraySchema schema = array.snapshot().schema();
    int attribute = schema.column(call.string("attr"));
    if (attribute < schema.rank()) {
      throw call.wrong("attr", "an attribute, not a dimension");
    }
    String reducer = call.word("reducer", REDUCERS.keySet());
    if ((reducer.equals("SUM") || reducer.equals("AVG"))
        && !isAdditive(schema.field(attribute).type())) {
      throw call.wrong(
          "attr", "a numeric attribute; this one is " + schema.field(attribute).type());
    }
    List<Integer> kept = new ArrayList<>(Arrays.stream(schema.keyColumns()).boxed().toList());
    call.strings("dims")
        .orElseThrow(() -> call.wrong("dims", "the dimension to remove, or a list of them"))
        .forEach(name -> kept.remove(Integer.valueOf(keyColumn(schema, name))));
    List<UnresolvedAttribute> groups =
        kept.stream().map(column -> reference(schema, column)).toList();
    List<NamedExpression> output = new ArrayList<>(groups);
    output.add(
        Trees.alias(
            REDUCERS.get(reducer).apply(reference(schema, attribute)).toAggregateExpression(),
            schema.field(attribute).name()));
    LogicalPlan cells =
        call.optional("fill").isPresent()
            ? GridFunctions.filled(call, Optional.empty(), List.of(attribute))
            : Relations.of(array);
    return CaseClasses.create(Aggregate.class, Scala.seq(groups), Scala.seq(output), cells);
  }

  static LogicalPlan file(CallArguments call) {
    return FileImport.open(
            SparkSession.active(),
            call.string("path"),
            call.strings("variables").orElse(List.of()),
            call.options("options"))
        .rows()
        .queryExecution()
        .analyzed();
  }

  static LogicalPlan tiles(CallArguments call) {
    ArrayTable array = call.arrayAsOf("array");
    TileListing tiles = new TileListing(array.ref(), array.snapshot(), array.time());
    return Relations.of(
        call.optional("attr").isEmpty()
            ? tiles
            : tiles.withStatistics(array.snapshot().schema().column(call.string("attr"))));
  }

  /** The number of a dimension or, in a table without any, of a sort column. */
  static int keyColumn(ArraySchema schema, String name) {
    int column = schema.indexOf(name);
    if (Arrays.stream(schema.keyColumns()).noneMatch(key -> key == column)) {
      throw new ArrayException(
          ArrayException.Code.INVALID_ARGUMENT,
          "The array has no dimension `%s`. Use one of %s, or WHERE for other columns."
              .formatted(
                  name,
                  Arrays.stream(schema.keyColumns())
                      .mapToObj(key -> schema.field(key).name())
                      .toList()));
    }
    return column;
  }

  private static boolean isAdditive(DType type) {
    return type.isInteger()
        || type.isFloating()
        || Set.of(DType.Kind.DECIMAL, DType.Kind.INTERVAL_MICROS, DType.Kind.INTERVAL_MONTHS)
            .contains(type.kind());
  }

  private static UnresolvedAttribute reference(ArraySchema schema, int column) {
    return UnresolvedAttribute.quoted(schema.field(column).name());
  }
}
