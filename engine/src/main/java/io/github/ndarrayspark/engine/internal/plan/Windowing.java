package io.github.ndarrayspark.engine.internal.plan;

import io.github.ndarrayspark.connector.internal.catalog.CaseClasses;
import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.engine.internal.grid.Framed;
import io.github.ndarrayspark.engine.internal.grid.Sweep;
import io.github.ndarrayspark.engine.internal.store.Tuples;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.expressions.And;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.DenseRank;
import org.apache.spark.sql.catalyst.expressions.EqualNullSafe;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.FrameLessOffsetWindowFunction;
import org.apache.spark.sql.catalyst.expressions.If;
import org.apache.spark.sql.catalyst.expressions.IsNull;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.NthValue;
import org.apache.spark.sql.catalyst.expressions.NullsFirst$;
import org.apache.spark.sql.catalyst.expressions.Rank;
import org.apache.spark.sql.catalyst.expressions.RowNumber;
import org.apache.spark.sql.catalyst.expressions.SortOrder;
import org.apache.spark.sql.catalyst.expressions.SpecifiedWindowFrame;
import org.apache.spark.sql.catalyst.expressions.WindowExpression;
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateExpression;
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateFunction;
import org.apache.spark.sql.catalyst.expressions.aggregate.Average;
import org.apache.spark.sql.catalyst.expressions.aggregate.Count;
import org.apache.spark.sql.catalyst.expressions.aggregate.First;
import org.apache.spark.sql.catalyst.expressions.aggregate.Last;
import org.apache.spark.sql.catalyst.expressions.aggregate.Max;
import org.apache.spark.sql.catalyst.expressions.aggregate.Min;
import org.apache.spark.sql.catalyst.expressions.aggregate.StddevPop;
import org.apache.spark.sql.catalyst.expressions.aggregate.StddevSamp;
import org.apache.spark.sql.catalyst.expressions.aggregate.Sum;
import org.apache.spark.sql.catalyst.expressions.aggregate.VariancePop;
import org.apache.spark.sql.catalyst.expressions.aggregate.VarianceSamp;
import org.apache.spark.sql.catalyst.plans.Inner$;
import org.apache.spark.sql.catalyst.plans.logical.Aggregate;
import org.apache.spark.sql.catalyst.plans.logical.Join;
import org.apache.spark.sql.catalyst.plans.logical.JoinHint;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Window;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;

/** Plans a logical window as a {@link Sweep}, or as a join with its partitions' aggregates. */
final class Windowing {
  private final Translator translator;
  private final Window window;
  private final List<Framed> functions = new ArrayList<>();
  private final List<Attribute> columns = new ArrayList<>();
  private Relation input;
  private WindowBounds bounds;

  Windowing(Translator translator, Window window) {
    this.translator = translator;
    this.window = window;
  }

  Relation translate() {
    List<Expression> calls = new ArrayList<>();
    Scala.list(window.windowExpressions()).forEach(column -> collect((Expression) column, calls));
    if (calls.stream().allMatch(call -> isOfWholePartition((WindowExpression) call))) {
      try {
        return joined(calls);
      } catch (Declined declined) {
        // A sweep may still hold the partitions, and else gives its own reason.
      }
    }
    return swept(calls);
  }

  private Relation joined(List<Expression> calls) {
    List<Expression> keys =
        Scala.list(window.partitionSpec()).stream().map(Trees::unnormalized).toList();
    List<NamedExpression> outputs = new ArrayList<>();
    Expression condition = null;
    for (Expression key : keys) {
      outputs.add(Trees.alias(key, "key"));
      Expression same = new EqualNullSafe(key, outputs.get(outputs.size() - 1).toAttribute());
      condition = condition == null ? same : new And(condition, same);
    }
    Map<Expression, Expression> results = new HashMap<>();
    for (Expression call : calls) {
      outputs.add(Trees.alias(((WindowExpression) call).windowFunction(), "value"));
      results.put(call, outputs.get(outputs.size() - 1).toAttribute());
    }
    LogicalPlan totals =
        CaseClasses.create(Aggregate.class, Scala.seq(keys), Scala.seq(outputs), window.child());
    Join join =
        new Join(
            window.child(), totals, Inner$.MODULE$, scala.Option.apply(condition), JoinHint.NONE());
    return finish(new Joins(translator, join, join.outputSet()).translate(), results);
  }

  private Relation swept(List<Expression> calls) {
    input = translator.translate(window.child());
    List<Expression> partition =
        Scala.list(window.partitionSpec()).stream()
            .flatMap(key -> Trees.scalars(input.resolve(Trees.unnormalized(key))).stream())
            .toList();
    List<SortOrder> orders = Scala.list(window.orderSpec());
    List<Expression> ordering = orders.stream().map(order -> input.resolve(order.child())).toList();
    List<Expression> keys = Stream.concat(partition.stream(), ordering.stream()).toList();
    keys.forEach(Trees::requireKey);
    List<Integer> wholeAxes =
        IntStream.range(0, input.axes().size())
            .filter(axis -> !AxisKeys.identify(input, axis, partition))
            .boxed()
            .toList();
    boolean hasTies =
        !input.grid().isUnique()
            || !wholeAxes.stream().allMatch(axis -> AxisKeys.identify(input, axis, keys));
    bounds = new WindowBounds(input, orders, hasTies, translator.conf.sessionLocalTimeZone());

    Map<Object, Expression> meanings = new HashMap<>(input.meanings());
    Map<Expression, Expression> results = new HashMap<>();
    for (Expression call : calls) {
      Attribute name = Trees.attribute("value", call.dataType(), true);
      meanings.put(name.exprId(), function((WindowExpression) call));
      results.put(call, name);
    }
    Sweep sweep =
        new Sweep(
            input.grid(),
            wholeAxes,
            partition.stream()
                .filter(key -> input.axisOf(key) < 0 || wholeAxes.contains(input.axisOf(key)))
                .map(input::formula)
                .toList(),
            IntStream.range(0, orders.size())
                .mapToObj(
                    i ->
                        new Sweep.Order(
                            input.formula(ordering.get(i)),
                            !orders.get(i).isAscending(),
                            orders.get(i).nullOrdering().equals(NullsFirst$.MODULE$)))
                .toList(),
            functions);
    translator.costs.require(sweep, "the partitions of the window are");
    return finish(
        input.with(
            sweep, Stream.concat(input.columns().stream(), columns.stream()).toList(), meanings),
        results);
  }

  /** The window's output, given the attribute that holds each call's result. */
  private Relation finish(Relation relation, Map<Expression, Expression> results) {
    List<Expression> values = new ArrayList<>(Scala.list(window.child().output()));
    Scala.list(window.windowExpressions())
        .forEach(
            column ->
                values.add(Trees.replace(Trees.unaliased((Expression) column), results::get)));
    return relation.select(
        Scala.list(window.output()).stream().map(Attribute::exprId).toList(),
        values.stream().map(relation::resolve).toList());
  }

  /** Adds what a call needs to the sweep, and gives the meaning of its result. */
  private Expression function(WindowExpression call) {
    Expression function = call.windowFunction();
    SpecifiedWindowFrame frame = (SpecifiedWindowFrame) call.windowSpec().frameSpecification();
    if (function instanceof FrameLessOffsetWindowFunction offset && !offset.ignoreNulls()) {
      Expression shifted = framed(Framed.Kind.FIRST, input.resolve(offset.input()), frame);
      Expression otherwise = input.resolve(offset.children().last());
      return otherwise instanceof Literal literal && literal.value() == null
          ? shifted
          : new If(new IsNull(framed(Framed.Kind.FIRST, Trees.ONE, frame)), otherwise, shifted);
    } else if (function instanceof NthValue nth && nth.offset().eval(null).equals(1)) {
      return framed(
          nth.ignoreNulls() ? Framed.Kind.FIRST_KNOWN : Framed.Kind.FIRST,
          input.resolve(nth.input()),
          frame);
    } else if (function instanceof RowNumber) {
      return add(
          new Framed(Framed.Kind.RANK, null, WindowBounds.CURRENT, WindowBounds.CURRENT),
          DataTypes.IntegerType);
    } else if (function instanceof Rank || function instanceof DenseRank) {
      Framed.Kind kind = function instanceof Rank ? Framed.Kind.RANK : Framed.Kind.DENSE_RANK;
      return add(new Framed(kind, null, bounds.peers(), WindowBounds.END), DataTypes.IntegerType);
    } else if (function instanceof AggregateExpression aggregate
        && aggregate.filter().isEmpty()
        && !aggregate.isDistinct()) {
      return aggregate(aggregate.aggregateFunction(), frame);
    }
    throw new Declined(function.prettyName() + " is not computed on tiles in this form");
  }

  private Expression aggregate(AggregateFunction function, SpecifiedWindowFrame frame) {
    DataType type = function.dataType();
    boolean isDouble = type.equals(DataTypes.DoubleType);
    boolean isUsualSpread = !translator.conf.legacyStatisticalAggregate();
    Framed.Kind kind = null;
    if (function instanceof First first) {
      kind = first.ignoreNulls() ? Framed.Kind.FIRST_KNOWN : Framed.Kind.FIRST;
    } else if (function instanceof Last last) {
      kind = last.ignoreNulls() ? Framed.Kind.LAST_KNOWN : Framed.Kind.LAST;
    } else if (function instanceof Count && function.children().size() == 1) {
      kind = Framed.Kind.COUNT;
    } else if (function instanceof Sum
        && function.prettyName().equals("sum")
        && (isDouble || type.equals(DataTypes.LongType))) {
      kind = translator.conf.ansiEnabled() ? Framed.Kind.EXACT_SUM : Framed.Kind.SUM;
    } else if (function instanceof Average && isDouble) {
      kind = Framed.Kind.AVG;
    } else if ((function instanceof Min || function instanceof Max)
        && Tuples.takes(type)
        && Values.hasKeys(Schemas.toType(type))) {
      kind = function instanceof Min ? Framed.Kind.MIN : Framed.Kind.MAX;
    } else if (function instanceof VarianceSamp || function instanceof StddevSamp) {
      kind =
          !isUsualSpread
              ? null
              : function instanceof VarianceSamp ? Framed.Kind.VAR_SAMP : Framed.Kind.STDDEV_SAMP;
    } else if (function instanceof VariancePop || function instanceof StddevPop) {
      kind = function instanceof VariancePop ? Framed.Kind.VAR_POP : Framed.Kind.STDDEV_POP;
    }
    if (kind == null) {
      throw new Declined(
          function.prettyName() + " of " + type.sql() + " is not computed over frames on tiles");
    }
    Expression argument = input.resolve(function.children().head());
    return switch (kind) {
      case COUNT, FIRST, LAST, FIRST_KNOWN, LAST_KNOWN -> framed(kind, argument, frame);
      default ->
          Trees.cast(
              framed(
                  kind,
                  Trees.cast(
                      argument, type.equals(DataTypes.FloatType) ? DataTypes.DoubleType : type),
                  frame),
              type);
    };
  }

  private Expression framed(Framed.Kind kind, Expression argument, SpecifiedWindowFrame frame) {
    return add(
        new Framed(
            kind,
            input.formula(argument),
            bounds.of(frame, frame.lower()),
            bounds.of(frame, frame.upper())),
        kind == Framed.Kind.COUNT ? DataTypes.LongType : argument.dataType());
  }

  private Expression add(Framed function, DataType type) {
    functions.add(function);
    columns.add(Trees.attribute("framed", type, true));
    return columns.get(columns.size() - 1);
  }

  private static boolean isOfWholePartition(WindowExpression call) {
    return call.windowFunction() instanceof AggregateExpression aggregate
        && !(aggregate.aggregateFunction() instanceof First
            || aggregate.aggregateFunction() instanceof Last)
        && call.windowSpec().frameSpecification() instanceof SpecifiedWindowFrame frame
        && frame.isUnbounded();
  }

  private static void collect(Expression expression, List<Expression> calls) {
    if (expression instanceof WindowExpression) {
      calls.add(expression);
    } else {
      Scala.list(expression.children()).forEach(child -> collect(child, calls));
    }
  }
}
