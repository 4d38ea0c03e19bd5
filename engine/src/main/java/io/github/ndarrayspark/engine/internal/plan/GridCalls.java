package io.github.ndarrayspark.engine.internal.plan;

import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.engine.internal.batch.AxisMap;
import io.github.ndarrayspark.engine.internal.batch.Region;
import io.github.ndarrayspark.engine.internal.function.GridCall;
import io.github.ndarrayspark.engine.internal.function.GridFunction;
import io.github.ndarrayspark.engine.internal.grid.Align;
import io.github.ndarrayspark.engine.internal.grid.Grid;
import io.github.ndarrayspark.engine.internal.grid.Mapped;
import io.github.ndarrayspark.engine.internal.grid.PointSample;
import io.github.ndarrayspark.engine.internal.grid.Points;
import io.github.ndarrayspark.engine.internal.grid.Stencil;
import io.github.ndarrayspark.engine.internal.map.Formula;
import io.github.ndarrayspark.engine.internal.map.ValueSink;
import io.github.ndarrayspark.engine.internal.resample.Blend;
import io.github.ndarrayspark.engine.internal.resample.Ladder;
import io.github.ndarrayspark.engine.internal.resample.Taps;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.ListVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.If;
import org.apache.spark.sql.catalyst.expressions.IsNull;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Metadata;

/** Plans a {@link GridCall}. */
final class GridCalls {
  /**
   * A neighbourhood or a regridding visits every point of a box, of which this many may be empty.
   */
  private static final double MOST_EMPTY_POINTS = 1e11;

  /** Which points of a filled array a translation gives. */
  enum Filling {
    ALL,
    /** Those that hold a cell, within the domain of all. */
    STORED,
    /** All, as if none held a cell. */
    ABSENT
  }

  private final Translator translator;
  private final GridCall call;
  private final Boxed boxed;
  private final Relation array;

  GridCalls(Translator translator, GridCall call) {
    this.translator = translator;
    this.call = call;
    this.boxed = Boxed.of(translator, call);
    this.array = boxed.relation();
  }

  Relation translate() {
    GridFunction function = call.function();
    if (boxed.box().isEmpty()) {
      return nothing();
    } else if (function instanceof GridFunction.Fill fill) {
      return filled(fill.values());
    } else if (function instanceof GridFunction.AtPoints points) {
      return sampled(points);
    }
    if (boxed.box().points() - array.cells() > MOST_EMPTY_POINTS) {
      throw new ArrayException(
          ArrayException.Code.LIMIT_EXCEEDED,
          "The array is too sparse: its box has %.0f points for %.0f cells. Use a join, or store a narrower slice first."
              .formatted(boxed.box().points(), array.cells()));
    }
    return function instanceof GridFunction.Regrid regrid
        ? regridded(regrid)
        : neighbours((GridFunction.Neighbours) function);
  }

  private Relation nothing() {
    Grid none =
        new Mapped(
            new Points(new Region(List.of())),
            new Region(List.of()),
            List.of(array.formula(new Literal(false, DataTypes.BooleanType))),
            null);
    return named(
        none,
        List.of(),
        List.of(),
        Scala.list(call.output()).stream()
            .<Expression>map(column -> new Literal(null, column.dataType()))
            .toList());
  }

  private Relation filled(List<Literal> fills) {
    List<Expression> values = labels(array.axes());
    if (translator.filling != Filling.ALL) {
      boolean isStored = translator.filling == Filling.STORED;
      values.addAll(isStored ? array.columns() : fills);
      return named(
          isStored ? array.grid() : new Points(boxed.box()),
          array.axes(),
          isStored ? array.columns() : List.of(),
          values);
    }
    List<Formula> held = new ArrayList<>(array.columns().stream().map(array::formula).toList());
    held.add(array.formula(Trees.ONE));
    Grid cells = Mapped.columns(array.grid(), held);
    List<Attribute> columns = columnsOf(cells);
    for (int i = 0; i < fills.size(); i++) {
      values.add(new If(new IsNull(columns.get(fills.size())), fills.get(i), columns.get(i)));
    }
    Grid all =
        new Align(
            new Points(boxed.box()),
            cells,
            Align.Kind.LEFT,
            AxisMap.identities(array.axes().size()),
            List.of(),
            List.of());
    return named(all, array.axes(), columns, values);
  }

  private Relation neighbours(GridFunction.Neighbours function) {
    Taps[] taps = new Taps[array.axes().size()];
    function
        .offsets()
        .forEach(
            (axis, range) ->
                taps[axis] =
                    Taps.neighbours(
                        boxed.walk(axis),
                        range.get(0),
                        range.get(1),
                        function.wrapped().contains(axis)));
    return blended(
        new Stencil(array.grid(), boxed.box(), Arrays.asList(taps), function.blend(), true),
        array.axes());
  }

  private Relation regridded(GridFunction.Regrid function) {
    Taps[] taps = new Taps[array.axes().size()];
    List<Along> axes = new ArrayList<>(array.axes());
    Region domain = boxed.box();
    for (Map.Entry<Integer, Literal> target : function.labels().entrySet()) {
      int axis = target.getKey();
      Attribute column = call.output().apply(axis);
      DType list = Schemas.toType(target.getValue().dataType());
      ValueSink sink = new ValueSink(list, 1);
      sink.set(0, target.getValue().value());
      Vector labels = ((ListVector) sink.build()).elements();
      taps[axis] =
          boxed
              .ladder(axis, function.wrapped().contains(axis))
              .taps(Ladder.numbersOf(labels), function.method(), isLatitude(column));
      Field field = new Field(column.name(), labels.type(), false, Map.of());
      long extent = ((Dimension.Discrete) axes.get(axis).dimension()).extent();
      axes.set(
          axis,
          new Along(
              Trees.attribute(column.name(), column.dataType(), false),
              labels,
              new Dimension.Labelled(field, labels, extent)));
      domain = domain.with(axis, taps[axis].keys());
    }
    Blend blend =
        switch (function.method()) {
          case NEAREST -> Blend.PICK;
          case LINEAR -> Blend.INTERPOLATE;
          case CONSERVATIVE -> Blend.AVG;
        };
    return blended(
        new Stencil(array.grid(), domain, Arrays.asList(taps), blend, function.labels().isEmpty()),
        axes);
  }

  private Relation blended(Stencil grid, List<Along> axes) {
    List<Attribute> columns = new ArrayList<>();
    Scala.list(call.output()).stream()
        .skip(axes.size())
        .forEach(column -> columns.add(Trees.attribute("value", column.dataType(), true)));
    List<Expression> values = labels(axes);
    values.addAll(columns);
    return named(grid, axes, columns, values);
  }

  private Relation sampled(GridFunction.AtPoints function) {
    LogicalPlan points = call.children().last();
    Ladder[] ladders = new Ladder[array.axes().size()];
    function
        .dimensions()
        .forEach(axis -> ladders[axis] = boxed.ladder(axis, function.wrapped().contains(axis)));
    int own = points.output().size() - function.dimensions().size();
    PointSample grid =
        new PointSample(
            NamedExpression.newExprId().id(),
            array.grid(),
            Arrays.asList(ladders),
            array.axes().stream()
                .map(axis -> ((Dimension.Discrete) axis.dimension()).extent())
                .toList(),
            function.method(),
            Scala.list(points.output()).stream()
                .limit(own)
                .map(column -> Schemas.toType(column.dataType()))
                .toList(),
            Math.min(
                1e8,
                Math.max(
                    1, points.stats().sizeInBytes().toDouble() / points.schema().defaultSize())));
    List<Attribute> output = Scala.list(call.output());
    List<Attribute> columns =
        Stream.concat(
                output.stream().limit(own),
                output.stream().skip(output.size() - array.columns().size()))
            .map(column -> Trees.attribute("value", column.dataType(), true))
            .toList();
    List<Expression> values = new ArrayList<>(columns);
    values.addAll(
        own,
        IntStream.range(0, ladders.length)
            .filter(axis -> ladders[axis] == null)
            .mapToObj(axis -> array.axes().get(axis).label())
            .toList());
    Relation result = named(grid, array.axes(), columns, values);
    return new Relation(
        grid, result.axes(), columns, result.meanings(), List.of(new Lookup(grid, points)));
  }

  private Relation named(
      Grid grid, List<Along> axes, List<Attribute> columns, List<Expression> values) {
    Map<Object, Expression> meanings = new HashMap<>();
    for (int i = 0; i < values.size(); i++) {
      meanings.put(call.output().apply(i).exprId(), values.get(i));
    }
    return new Relation(grid, axes, columns, meanings, List.of());
  }

  /** Names for the columns of a grid that has the array's attributes and then a marker. */
  private List<Attribute> columnsOf(Grid grid) {
    return IntStream.range(0, grid.types().size())
        .mapToObj(
            i ->
                Trees.attribute(
                    "value",
                    i < array.columns().size()
                        ? array.columns().get(i).dataType()
                        : DataTypes.IntegerType,
                    true))
        .toList();
  }

  private static List<Expression> labels(List<Along> axes) {
    return new ArrayList<>(axes.stream().map(Along::label).toList());
  }

  /** By the CF conventions, or else by its name. */
  private static boolean isLatitude(Attribute dimension) {
    Metadata metadata = dimension.metadata();
    return (metadata.contains("units")
            && metadata.getString("units").matches("(?i)(degrees?_?|°)n(orth)?"))
        || (metadata.contains("standard_name")
            && metadata.getString("standard_name").endsWith("latitude"))
        || dimension.name().matches("(?i)lat(itude)?");
  }
}
