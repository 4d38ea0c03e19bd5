package io.github.ndarrayspark.engine.internal.plan;

import io.github.ndarrayspark.connector.internal.access.ArrayView;
import io.github.ndarrayspark.connector.internal.catalog.CaseClasses;
import io.github.ndarrayspark.connector.internal.convert.RowAppender;
import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.connector.internal.read.ArrayScan;
import io.github.ndarrayspark.engine.internal.batch.Region;
import io.github.ndarrayspark.engine.internal.batch.Rows;
import io.github.ndarrayspark.engine.internal.function.GridCall;
import io.github.ndarrayspark.engine.internal.function.GridFunction;
import io.github.ndarrayspark.engine.internal.grid.Regular;
import io.github.ndarrayspark.engine.internal.grid.Scan;
import io.github.ndarrayspark.engine.internal.resample.Ladder;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.filter.Filters;
import io.github.ndarrayspark.format.internal.filter.KeySet;
import io.github.ndarrayspark.format.internal.scan.Query;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Growth;
import io.github.ndarrayspark.format.internal.tile.RowSorter;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.type.Physical;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.VectorBuilder;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.plans.logical.Aggregate;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.CommandExecutionMode;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2ScanRelation;

/**
 * The array of a {@link GridCall}, in the box of all its points.
 *
 * @param relation whose axes are the dimensions and whose columns are the attributes
 * @param schema as of the time that is read
 */
record Boxed(Relation relation, ArraySchema schema) {
  /** The most keys of an axis that taps are made for. */
  private static final int MOST_KEYS = 1 << 22;

  static Boxed of(Translator translator, GridCall call) {
    LogicalPlan child = call.children().head();
    DataSourceV2ScanRelation leaf = (DataSourceV2ScanRelation) child.collectLeaves().head();
    Query query = ((ArrayScan) leaf.scan()).plan().query();
    ArraySchema schema =
        query.time().systemMillis() == Long.MAX_VALUE
            ? query.schema()
            : ((ArrayView) leaf.relation().table())
                .snapshot()
                .schemaAt(query.time().systemMillis());
    Relation stored = translator.translate(child);
    List<Attribute> output = Scala.list(child.output());
    List<Along> axes = new ArrayList<>();
    List<Regular.Axis> sources = new ArrayList<>();
    List<KeySet> box = new ArrayList<>();
    for (int column = 0; column < schema.rank(); column++) {
      Dimension dimension = schema.dimensions().get(column);
      Attribute coordinate = output.get(column);
      Expression meaning = stored.resolve(coordinate);
      KeySet keys = listed(call.function(), column, dimension, query, stored);
      Vector labels =
          keys != null
              ? null
              : call.coordinates(List.of(leaf.scan(), column), () -> occurring(child, coordinate));
      sources.add(new Regular.Axis(stored.formula(meaning).plainSource(), labels));
      box.add(keys != null ? keys : KeySet.between(0, labels.length() - 1L));
      axes.add(
          keys != null
              ? stored.axes().get(stored.axisOf(meaning))
              : new Along(
                  Trees.attribute(coordinate.name(), coordinate.dataType(), false),
                  labels,
                  labels.length() == 0
                      ? dimension
                      : new Dimension.Labelled(dimension.field(), labels, 64)));
    }
    List<Attribute> attributes =
        output.stream().skip(schema.rank()).map(each -> (Attribute) stored.resolve(each)).toList();
    Regular grid =
        new Regular(
            stored.grid(),
            new Region(box),
            sources,
            attributes.stream().map(stored.columns()::indexOf).toList());
    return new Boxed(new Relation(grid, axes, attributes, Map.of(), stored.lookups()), schema);
  }

  /** The keys of a dimension, or null if they are to be the coordinates that occur. */
  private static KeySet listed(
      GridFunction function, int column, Dimension dimension, Query query, Relation stored) {
    DType type = dimension.field().type();
    if (!(dimension instanceof Dimension.Discrete axis)
        || (axis instanceof Dimension.Integral && !type.isInteger() && !type.equals(DType.DATE))) {
      return null;
    }
    KeySet keys =
        KeySet.intersection(
            List.of(
                KeySet.between(axis.first(), axis.last()), Filters.keysOf(query.filter(), column)));
    Region alone = new Region(List.of(keys));
    if (axis instanceof Dimension.Labelled || keys.intervals() == 0) {
      return keys;
    } else if (function instanceof GridFunction.Neighbours neighbours
        && !neighbours.wrapped().contains(column)) {
      // Cells outside are skipped as absent ones are, so the stored range will do.
      return stored.grid().domain().keys(Scan.axesOf(query.schema()).indexOf(column));
    }
    long most = type.physical() == Physical.INT ? Integer.MAX_VALUE : Long.MAX_VALUE;
    boolean isBounded = alone.first(0) > -most - 1 && alone.last(0) < most;
    return isBounded && (function instanceof GridFunction.Fill || alone.span(0) <= MOST_KEYS)
        ? keys
        : null;
  }

  /** Takes a job of its own. */
  private static Vector occurring(LogicalPlan cells, Attribute coordinate) {
    LogicalPlan distinct =
        CaseClasses.create(
            Aggregate.class, Scala.seq(List.of(coordinate)), Scala.seq(List.of(coordinate)), cells);
    InternalRow[] rows =
        SparkSession.active()
            .sessionState()
            .executePlan(distinct, CommandExecutionMode.ALL())
            .executedPlan()
            .executeCollect();
    DType type = Schemas.toType(coordinate.dataType());
    VectorBuilder values = new VectorBuilder(type, rows.length);
    Arrays.stream(rows).forEach(row -> RowAppender.append(row, 0, type, values));
    Vector found = values.build();
    int[] order = Rows.all(rows.length).toArray();
    new RowSorter(new long[][] {RowSorter.sortKeys(found)}).sort(order);
    return found.take(order);
  }

  Region box() {
    return relation.grid().domain();
  }

  /** Every key of an axis. */
  long[] keys(int axis) {
    if (box().span(axis) > MOST_KEYS) {
      throw new ArrayException(
          ArrayException.Code.LIMIT_EXCEEDED,
          "The cells reach over more than %d positions along `%s`. Store a narrower slice first."
              .formatted(MOST_KEYS, schema.field(axis).name()));
    }
    return box().list(axis);
  }

  Ladder ladder(int axis, boolean wraps) {
    long[] keys = keys(axis);
    return new Ladder(keys, relation.axes().get(axis).labelsAt(keys), wraps);
  }

  /** The keys of an axis in the order that neighbours count in: as stored, but times ascending. */
  long[] walk(int axis) {
    long[] keys = keys(axis);
    if (axis != Growth.timeAxis(schema)) {
      return keys;
    }
    int[] order = Rows.all(keys.length).toArray();
    new RowSorter(new long[][] {RowSorter.sortKeys(relation.axes().get(axis).labelsAt(keys))})
        .sort(order);
    return Arrays.stream(order).mapToLong(place -> keys[place]).toArray();
  }
}
