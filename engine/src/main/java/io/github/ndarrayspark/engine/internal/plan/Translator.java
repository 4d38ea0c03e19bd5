package io.github.ndarrayspark.engine.internal.plan;

import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.connector.internal.read.ArrayScan;
import io.github.ndarrayspark.engine.internal.batch.Region;
import io.github.ndarrayspark.engine.internal.batch.Source;
import io.github.ndarrayspark.engine.internal.function.GridCall;
import io.github.ndarrayspark.engine.internal.grid.Align;
import io.github.ndarrayspark.engine.internal.grid.Grid;
import io.github.ndarrayspark.engine.internal.grid.Limits;
import io.github.ndarrayspark.engine.internal.grid.Mapped;
import io.github.ndarrayspark.engine.internal.grid.Scan;
import io.github.ndarrayspark.format.internal.filter.KeySet;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.BoolVector;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.AttributeReference;
import org.apache.spark.sql.catalyst.expressions.BloomFilterMightContain;
import org.apache.spark.sql.catalyst.expressions.DynamicPruningSubquery;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.IsNotNull;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.plans.logical.Aggregate;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.Join;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.plans.logical.Window;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2ScanRelation;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.DataTypes;

/** Finds the grid that a logical plan computes, or says why there is none. */
final class Translator {
  final SQLConf conf;
  final Costs costs;
  final GridCalls.Filling filling;

  Translator(SQLConf conf, Limits limits) {
    this(conf, limits, GridCalls.Filling.ALL);
  }

  Translator(SQLConf conf, Limits limits, GridCalls.Filling filling) {
    this.filling = filling;
    this.conf = conf;
    this.costs = new Costs(limits);
  }

  Relation translate(LogicalPlan plan) {
    if (plan instanceof DataSourceV2ScanRelation relation
        && relation.scan() instanceof ArrayScan scan) {
      if (scan.plan().query().schema().rank() == 0) {
        throw new Declined(scan.array().name() + " has no dimensions");
      }
      return scan(relation, scan);
    } else if (plan instanceof Project project) {
      List<NamedExpression> columns = Scala.list(project.projectList());
      return project(
          project.child() instanceof Join join
              ? new Joins(this, join, project.references()).translate()
              : translate(project.child()),
          columns);
    } else if (plan instanceof Filter filter) {
      Relation input = translate(filter.child());
      return filter(
          input,
          Trees.conjuncts(filter.condition()).stream()
              .filter(part -> !onlyPrunes(part, input))
              .toList());
    } else if (plan instanceof Aggregate aggregate) {
      return new Aggregation(this, aggregate).complete(false);
    } else if (plan instanceof Join join) {
      return new Joins(this, join, join.outputSet()).translate();
    } else if (plan instanceof GridCall call) {
      return new GridCalls(this, call).translate();
    } else if (plan instanceof Window window) {
      return new Windowing(this, window).translate();
    } else if (plan instanceof org.apache.spark.sql.catalyst.plans.logical.WindowGroupLimit limit) {
      return translate(limit.child()); // The filter on the rank is still above the window.
    }
    throw new Declined(plan.nodeName() + " does not run on tiles");
  }

  static Relation scan(DataSourceV2ScanRelation relation, ArrayScan scan) {
    ArraySchema schema = scan.plan().query().schema();
    if (scan.limit() != Long.MAX_VALUE) {
      throw new Declined("the scan has a limit");
    }
    List<Integer> dimensions = Scan.axesOf(schema);
    List<Along> axes = new ArrayList<>();
    for (int column : dimensions) {
      Dimension dimension = schema.dimensions().get(column);
      axes.add(
          new Along(
              Trees.attribute(dimension.name(), Schemas.toStructField(dimension).dataType(), false),
              dimension instanceof Dimension.Labelled labelled ? labelled.labels() : null,
              dimension));
    }
    List<Integer> stored = new ArrayList<>();
    List<Attribute> columns = new ArrayList<>();
    Map<Object, Expression> meanings = new HashMap<>();
    for (AttributeReference output : Scala.list(relation.output())) {
      int column = schema.indexOf(output.name());
      if (column < 0) {
        throw new Declined(output.name() + " is a metadata column");
      } else if (dimensions.contains(column)) {
        meanings.put(output.exprId(), axes.get(dimensions.indexOf(column)).label());
      } else {
        stored.add(column);
        columns.add(Trees.attribute(output.name(), output.dataType(), output.nullable()));
        meanings.put(output.exprId(), columns.get(columns.size() - 1));
      }
    }
    return new Relation(
        new Scan(scan.array(), scan.plan().selecting(stored), scan.description()),
        axes,
        columns,
        meanings,
        List.of());
  }

  static Relation project(Relation input, List<? extends NamedExpression> columns) {
    List<Expression> expressions = columns.stream().map(Expression.class::cast).toList();
    Relation relation = Subqueries.attach(input, expressions);
    return relation.select(
        columns.stream().map(NamedExpression::exprId).toList(),
        expressions.stream().map(relation::resolve).toList());
  }

  /** Conditions on one axis narrow the domain, and so prune tiles. The rest test cells. */
  static Relation filter(Relation input, List<Expression> conditions) {
    Relation relation = Subqueries.attach(input, conditions);
    List<Expression> rest = new ArrayList<>();
    for (Expression condition : conditions) {
      Expression meaning = relation.resolve(condition);
      int axis = relation.axisOf(meaning);
      if (meaning instanceof IsNotNull test
          && test.child() instanceof Attribute known
          && !known.nullable()) {
        continue;
      }
      Source.Table passes = axis < 0 ? null : relation.tabulate(meaning, axis);
      if (passes == null) {
        rest.add(meaning);
        continue;
      }
      BoolVector values = (BoolVector) passes.values();
      Region domain = relation.grid().domain();
      Region narrower =
          domain.and(
              axis,
              Region.keysAt(
                  BitSet.valueOf(Bits.and(values.bits().clone(), values.validity())),
                  passes.first()));
      if (narrower.isEmpty()) {
        rest.add(0, new Literal(false, DataTypes.BooleanType));
        narrower = domain.with(axis, KeySet.of(domain.first(axis)));
      }
      if (!narrower.equals(domain)) {
        relation = relation.with(new Mapped(relation.grid(), narrower, List.of(), null));
      }
    }
    Grid grid = relation.grid();
    return rest.isEmpty()
        ? relation
        : relation.with(
            new Mapped(grid, grid.domain(), rest.stream().map(relation::formula).toList(), null));
  }

  /** Whether a condition is there only to prune for a join, which an {@link Align} does itself. */
  private static boolean onlyPrunes(Expression condition, Relation input) {
    if (condition instanceof DynamicPruningSubquery pruning
        && input.axisOf(input.resolve(pruning.pruningKey())) < 0) {
      throw new Declined("Spark prunes the scan by " + pruning.pruningKey().sql());
    }
    return condition instanceof DynamicPruningSubquery
        || condition instanceof BloomFilterMightContain;
  }
}
