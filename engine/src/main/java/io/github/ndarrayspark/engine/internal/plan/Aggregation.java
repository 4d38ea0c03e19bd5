package io.github.ndarrayspark.engine.internal.plan;

import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.connector.internal.read.ArrayScan;
import io.github.ndarrayspark.engine.internal.batch.AxisMap;
import io.github.ndarrayspark.engine.internal.grid.Reduce;
import io.github.ndarrayspark.engine.internal.grid.Shares;
import io.github.ndarrayspark.engine.internal.map.Formula;
import io.github.ndarrayspark.engine.internal.reduce.Declared;
import io.github.ndarrayspark.engine.internal.reduce.Measure;
import io.github.ndarrayspark.engine.internal.reduce.Quantiles;
import io.github.ndarrayspark.engine.internal.reduce.Summaries;
import io.github.ndarrayspark.engine.internal.store.Tuples;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.AttributeReference;
import org.apache.spark.sql.catalyst.expressions.CreateArray;
import org.apache.spark.sql.catalyst.expressions.CreateNamedStruct;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GetStructField;
import org.apache.spark.sql.catalyst.expressions.If;
import org.apache.spark.sql.catalyst.expressions.IsNull;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateExpression;
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateFunction;
import org.apache.spark.sql.catalyst.expressions.aggregate.DeclarativeAggregate;
import org.apache.spark.sql.catalyst.expressions.aggregate.Percentile;
import org.apache.spark.sql.catalyst.expressions.aggregate.PercentileBase;
import org.apache.spark.sql.catalyst.expressions.aggregate.PercentileDisc;
import org.apache.spark.sql.catalyst.optimizer.NormalizeFloatingNumbers$;
import org.apache.spark.sql.catalyst.planning.PhysicalAggregation;
import org.apache.spark.sql.catalyst.plans.logical.Aggregate;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2ScanRelation;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructType;

/** Plans a logical aggregate as a {@link Reduce}. */
final class Aggregation {
  /** As Spark's planner takes the aggregate apart. */
  final List<NamedExpression> groupings;

  final List<AggregateExpression> functions;
  final List<NamedExpression> results;

  private final Translator translator;
  private final Relation input;
  private final List<Declared> absent;
  private final List<AxisMap> maps = new ArrayList<>();
  private final List<Along> axes = new ArrayList<>();
  private final List<Formula> cellKeys = new ArrayList<>();
  private final List<Attribute> columns = new ArrayList<>();
  private final List<Measure> measures = new ArrayList<>();
  private final Map<Object, Expression> meanings = new HashMap<>();

  /** The columns of the measures. */
  private final List<Attribute> state = new ArrayList<>();

  private double partialRows = -1;

  Aggregation(Translator translator, Aggregate aggregate) {
    this.translator = translator;
    var parts = PhysicalAggregation.unapply(aggregate).get();
    this.groupings = Scala.list(parts._1());
    this.functions = new ArrayList<>();
    for (Expression function : Scala.list(parts._2())) {
      functions.add((AggregateExpression) function);
    }
    this.results = Scala.list(parts._3());
    FilledMeasures filled = FilledMeasures.of(translator, aggregate.child(), groupings, functions);
    this.absent = filled == null ? null : filled.absent();
    Relation child = filled == null ? child(aggregate.child()) : filled.stored();
    this.input =
        Subqueries.attach(
            child,
            Stream.concat(groupings.stream().map(Expression.class::cast), functions.stream())
                .toList());
    group();
    functions.forEach(this::measure);
    columns.addAll(state);
    if (isTable(aggregate.child()) && !measures.stream().allMatch(Summaries::mayAnswer)) {
      throw new Declined("the table has no dimensions");
    }
  }

  /**
   * Whether tasks should give partial groups, which Spark merges and, if they are stored, sorts.
   */
  boolean suitsPartial(boolean isStored) {
    Reduce whole = reduce(false);
    Costs costs = translator.costs;
    if (needsWholeGroups() || costs.isSmall(whole)) {
      return false;
    } else if (!cellKeys.isEmpty()) {
      return true;
    }
    return !isFewGroups()
        && costs.of(whole)
            > (isStored ? 2 : 1) * costs.viaRows(input.grid(), whole.cells(whole.domain()));
  }

  /** Whether the partial groups of all tasks may pass through the driver. */
  private boolean isFewGroups() {
    double width =
        state.stream().mapToInt(column -> column.dataType().defaultSize()).sum()
            + 8.0 * maps.size();
    return cellKeys.isEmpty()
        && !needsWholeGroups()
        && partialRows() * width
            <= (double) Math.max(64 << 10, translator.conf.autoBroadcastJoinThreshold());
  }

  private double partialRows() {
    if (partialRows < 0) {
      Reduce partial = reduce(true);
      partialRows =
          Shares.of(partial, translator.costs.limits()).regions().stream()
              .mapToDouble(partial::cells)
              .sum();
    }
    return partialRows;
  }

  /** The groups with their partial state, which {@link #partialValues} names. */
  Relation partial() {
    return new Relation(reduce(true), axes, columns, meanings, input.lookups());
  }

  /** The keys and then the buffers, as Spark's own partial aggregate gives them. */
  List<Expression> partialValues() {
    return Stream.concat(groupings.stream().map(key -> meanings.get(key.exprId())), state.stream())
        .toList();
  }

  /** The finished groups. Without an alternative, they are given even where partial ones suit. */
  Relation complete(boolean hasNoAlternative) {
    Reduce whole = reduce(false);
    if (!hasNoAlternative && suitsPartial(false)) {
      throw new Declined("Spark merges the groups beneath it", whole.cells(whole.domain()));
    }
    Costs costs = translator.costs;
    if (!costs.isSmall(whole)
        && isFewGroups()
        && costs.of(whole) > costs.viaDriver(input.grid(), partialRows())) {
      whole = reduce(true).gathered(partialRows(), costs.limits());
    }
    costs.require(whole, "the groups are");
    return Translator.project(
        new Relation(whole, axes, columns, meanings, input.lookups()), results);
  }

  /** Of a table without dimensions, only totals are taken, for the sake of its statistics. */
  private Relation child(LogicalPlan plan) {
    if (!groupings.isEmpty() || !isTable(plan)) {
      return translator.translate(plan);
    }
    DataSourceV2ScanRelation relation = (DataSourceV2ScanRelation) unprojected(plan);
    return Translator.scan(relation, (ArrayScan) relation.scan());
  }

  private static boolean isTable(LogicalPlan plan) {
    return unprojected(plan) instanceof DataSourceV2ScanRelation relation
        && relation.scan() instanceof ArrayScan scan
        && scan.plan().query().schema().rank() == 0;
  }

  private static LogicalPlan unprojected(LogicalPlan plan) {
    return plan instanceof Project project
            && project.projectList().forall(column -> column instanceof Attribute)
        ? unprojected(project.child())
        : plan;
  }

  private boolean needsWholeGroups() {
    return measures.stream().anyMatch(Quantiles.class::isInstance);
  }

  private Reduce reduce(boolean isPartial) {
    return new Reduce(
        input.grid(), maps, cellKeys, measures, absent, isPartial, translator.costs.limits());
  }

  private void group() {
    List<Expression> keys = groupings.stream().map(key -> input.resolve((Expression) key)).toList();
    for (int axis = 0; axis < input.axes().size(); axis++) {
      int along = axis;
      List<Expression> scalars =
          keys.stream()
              .filter(key -> input.axisOf(key) == along)
              .flatMap(key -> Trees.scalars(key).stream())
              .toList();
      if (AxisKeys.identify(input, axis, scalars)) {
        maps.add(AxisMap.identity(axis));
        axes.add(input.axes().get(axis));
      } else {
        AxisKeys values = AxisKeys.of(input, axis, scalars);
        if (values != null) {
          coarsen(axis, values);
        }
      }
    }
    for (int i = 0; i < keys.size(); i++) {
      Expression key = keys.get(i);
      int axis = input.axisOf(key);
      Expression meaning = maps.stream().anyMatch(map -> map.axis() == axis) ? key : cellKey(key);
      boolean isLabel = axis >= 0 && key instanceof Attribute;
      meanings.put(
          groupings.get(i).exprId(),
          isLabel ? meaning : NormalizeFloatingNumbers$.MODULE$.normalize(meaning));
    }
  }

  /** The groups become an axis. Each has the label of one of its members, so keys mean the same. */
  private void coarsen(int axis, AxisKeys values) {
    Tuples tuples = new Tuples(values.columns().size());
    int[] ids = values.addTo(tuples);
    long[] targets = new long[values.length()];
    Arrays.fill(targets, AxisMap.NONE);
    long[] members = new long[tuples.size()];
    int group = -1;
    int id = -1;
    for (int distance : values.sorted()) {
      if (ids[distance] != id) {
        id = ids[distance];
        members[++group] = values.first() + distance;
      }
      targets[distance] = group;
    }
    Along along = input.axes().get(axis);
    maps.add(AxisMap.of(axis, values.first(), targets));
    axes.add(new Along(along.label(), along.labelsAt(members), along.dimension()));
  }

  /** Has cells hashed by a key, and gives its meaning in the result. */
  private Expression cellKey(Expression key) {
    if (key.dataType() instanceof StructType struct) {
      List<Expression> parts = new ArrayList<>();
      for (int i = 0; i < struct.length(); i++) {
        parts.add(Literal.create(struct.fields()[i].name(), DataTypes.StringType));
        parts.add(cellKey(new GetStructField(key, i, scala.Option.empty())));
      }
      Expression rebuilt = new CreateNamedStruct(Scala.seq(parts));
      return key.nullable()
          ? new If(cellKey(new IsNull(key)), new Literal(null, rebuilt.dataType()), rebuilt)
          : rebuilt;
    }
    Trees.requireKey(key);
    if (cellKeys.size() + maps.size() >= Long.SIZE) {
      throw new Declined("there are too many keys");
    }
    cellKeys.add(input.formula(key));
    columns.add(Trees.attribute("key", key.dataType(), key.nullable()));
    return columns.get(columns.size() - 1);
  }

  private void measure(AggregateExpression call) {
    AggregateFunction function = call.aggregateFunction();
    if (call.isDistinct()) {
      throw new Declined(function.prettyName() + " is DISTINCT");
    }
    Expression filter = call.filter().isEmpty() ? null : input.resolve(call.filter().get());
    Expression result;
    if (function instanceof DeclarativeAggregate declared) {
      result = declared(declared, filter);
    } else if (function instanceof PercentileBase percentile
        && (function instanceof Percentile || function instanceof PercentileDisc)) {
      result = quantiles(percentile, filter);
    } else {
      throw new Declined(function.prettyName() + " is not computed on tiles");
    }
    meanings.put(call.resultAttribute().exprId(), result);
  }

  private Expression declared(DeclarativeAggregate function, Expression filter) {

    Map<ExprId, Expression> buffer = new HashMap<>();
    for (AttributeReference field : Scala.list(function.aggBufferAttributes())) {
      if (Schemas.toType(field.dataType()) == null) {
        throw new Declined(function.prettyName() + " keeps a " + field.dataType().sql());
      }
      buffer.put(field.exprId(), stateColumn(field.dataType()));
    }
    measures.add(new Binder(input).bind(function, filter));
    return Trees.replace(
        function.evaluateExpression(),
        part -> part instanceof Attribute field ? buffer.get(field.exprId()) : null);
  }

  private Expression quantiles(PercentileBase function, Expression filter) {
    Object fractions = function.percentageExpression().eval(null);
    DataType type = function.child().dataType();
    if (!(type instanceof NumericType)
        || !(function.frequencyExpression() instanceof Literal frequency
            && frequency.value() instanceof Number count
            && count.longValue() == 1)
        || (function instanceof PercentileDisc discrete && discrete.legacyCalculation())) {
      throw new Declined(function.prettyName() + " has frequencies, intervals or legacy rules");
    }
    boolean isNarrow = type.equals(DataTypes.FloatType) || type.defaultSize() <= Short.BYTES;
    Expression value =
        Trees.cast(
            input.resolve(function.child()), isNarrow ? DataTypes.FloatType : DataTypes.DoubleType);
    List<Double> wanted =
        fractions instanceof ArrayData list
            ? Arrays.stream(list.toDoubleArray()).boxed().toList()
            : List.of((Double) fractions);
    if (wanted.isEmpty()) {
      throw new Declined("no percentile is asked for");
    }
    measures.add(
        new Quantiles(
            input.formula(
                filter == null
                    ? value
                    : new If(filter, value, new Literal(null, value.dataType()))),
            wanted,
            function.reverse(),
            function instanceof PercentileDisc));
    List<Expression> answers =
        wanted.stream().<Expression>map(each -> stateColumn(DataTypes.DoubleType)).toList();
    if (!(fractions instanceof ArrayData)) {
      return answers.get(0);
    }
    Expression list = new CreateArray(Scala.seq(answers), false);
    return new If(new IsNull(answers.get(0)), new Literal(null, list.dataType()), list);
  }

  private Attribute stateColumn(DataType type) {
    state.add(Trees.attribute("state", type, true));
    return state.get(state.size() - 1);
  }
}
