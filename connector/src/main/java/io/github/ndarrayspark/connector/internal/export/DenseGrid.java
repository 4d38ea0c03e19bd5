package io.github.ndarrayspark.connector.internal.export;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.github.ndarrayspark.connector.internal.access.Frames;
import io.github.ndarrayspark.connector.internal.catalog.Relations;
import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.connector.internal.table.ArrayTable;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.interchange.internal.base.SourceAxis;
import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import io.github.ndarrayspark.interchange.internal.export.SmallVariable;
import io.github.ndarrayspark.interchange.internal.export.VariableHeader;
import io.github.ndarrayspark.interchange.internal.grid.Descriptions;
import io.github.ndarrayspark.interchange.internal.grid.SideVariables;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.plans.logical.SubqueryAlias;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructField;

/**
 * The rows of an array or a query, seen as xarray would: variables along axes.
 *
 * @param array the array of which the rows are all the cells, at a fixed version; or null
 */
public record DenseGrid(
    Dataset<Row> rows, ArrayTable array, List<GridAxis> axes, List<Member> members) {
  /** A column that is no dimension, and the axes that it varies along, in its own order. */
  record Member(StructField column, List<Integer> axes) {}

  /**
   * Lays rows out. A whole array has its full shape; other rows have the coordinates that occur.
   *
   * @param dimensions none means those of the array that the rows come from
   * @param variables none means all other columns
   */
  static DenseGrid of(Dataset<Row> given, List<String> dimensions, List<String> variables) {
    ArrayTable array = wholeArray(given.queryExecution().analyzed());
    Dataset<Row> rows =
        array == null ? given : Frames.of(given.sparkSession(), Relations.of(array));
    List<StructField> columns = List.of(rows.schema().fields());
    List<StructField> keys =
        dimensions.isEmpty()
            ? columns.stream().filter(Schemas::isDimension).toList()
            : dimensions.stream().map(name -> named(columns, name)).distinct().toList();
    if (keys.isEmpty()) {
      throw SourceErrors.invalid(
          "The rows have no dimensions. Give the columns that place a cell, out of %s, in the option dimensions."
              .formatted(List.of(rows.columns())));
    }
    List<GridAxis> axes =
        GridAxes.of(
            rows,
            keys,
            array == null
                ? List.of()
                : array.snapshot().schemaAt(array.time().systemMillis()).dimensions());
    List<Member> members =
        (variables.isEmpty()
                ? columns.stream()
                : variables.stream().map(name -> named(columns, name)))
            .distinct()
            .filter(column -> !keys.contains(column))
            .map(column -> new Member(column, ownAxes(rows, axes, column)))
            .toList();
    return new DenseGrid(rows, array, axes, members);
  }

  /**
   * All about an array but its cells, as JSON: global attributes, small variables with their
   * values, the axes, each attribute's own axes, and the system time of this version.
   */
  public static String describe(ArrayTable array) {
    DenseGrid grid = of(Frames.of(array.ref().spark(), Relations.of(array)), List.of(), List.of());
    ObjectNode json = Descriptions.JSON.createObjectNode();
    json.put(
        "system_time",
        Math.min(grid.array.time().systemMillis(), grid.array.snapshot().systemTime()));
    json.set(Descriptions.ATTRIBUTES, grid.attributes());
    ObjectNode sizes = json.putObject("sizes");
    grid.axes.forEach(axis -> sizes.put(axis.name(), axis.length()));
    long[] chunk = new ExportOptions(Map.of()).chunks(grid.axes, grid.tile());
    ObjectNode chunks = json.putObject("chunks");
    IntStream.range(0, chunk.length)
        .forEach(axis -> chunks.put(grid.axes.get(axis).name(), chunk[axis]));
    ObjectNode small = json.putObject(SideVariables.VARIABLES);
    grid.smallVariables()
        .forEach(variable -> small.set(variable.header().name(), variable.toJson()));
    ObjectNode columns = json.putObject("columns");
    for (Member member : grid.members) {
      ObjectNode column = columns.putObject(member.column.name());
      grid.names(member).forEach(column.putArray(Descriptions.DIMENSIONS)::add);
      column.set(Descriptions.ATTRIBUTES, ColumnNotes.attributes(member.column));
    }
    return Descriptions.print(json);
  }

  /** Whether the cells lie in an array whose positions are the grid's, each at most once. */
  boolean isStored() {
    ArraySchema schema = array == null ? null : array.snapshot().schema();
    return schema != null
        && !schema.allowsDuplicates()
        && schema.dimensions().stream()
            .map(Dimension::name)
            .toList()
            .equals(axes.stream().map(GridAxis::name).toList())
        && IntStream.range(0, schema.rank())
            .allMatch(axis -> axes.get(axis).isStoredAs(schema.dimensions().get(axis)));
  }

  /** The shape of the tiles that the cells lie in, or would after an import. */
  long[] tile() {
    List<Dimension> tiled =
        isStored()
            ? array.snapshot().schema().dimensions()
            : SourceAxis.tiled(
                axes.stream()
                    .map(axis -> SourceAxis.numbered(axis.name(), Math.max(1, axis.length())))
                    .toList(),
                1);
    return tiled.stream()
        .mapToLong(axis -> Math.min(((Dimension.Discrete) axis).extent(), Integer.MAX_VALUE))
        .toArray();
  }

  List<String> names(Member member) {
    return member.axes.stream().map(axis -> axes.get(axis).name()).toList();
  }

  /** The global attributes. */
  ObjectNode attributes() {
    return notes().get(Descriptions.ATTRIBUTES) instanceof ObjectNode kept
        ? kept
        : Descriptions.JSON.createObjectNode();
  }

  /** The coordinates, and those side variables that still belong to them. */
  List<SmallVariable> smallVariables() {
    ObjectNode notes = notes();
    List<SmallVariable> small = new ArrayList<>();
    for (GridAxis axis : axes) {
      axis.coordinates(!notes.isEmpty())
          .ifPresent(
              labels ->
                  small.add(
                      SmallVariable.coordinate(
                          axis.name(), labels, ColumnNotes.attributes(axis.column()))));
    }
    JsonNode side = notes.path(SideVariables.VARIABLES);
    side.fieldNames()
        .forEachRemaining(
            name -> {
              SmallVariable variable = SmallVariable.read(name, side.get(name));
              if (!List.of(rows.columns()).contains(name)
                  && belongs(variable.header(), side.get(name).path(SideVariables.LABELS))) {
                small.add(variable);
              }
            });
    return small;
  }

  private boolean belongs(VariableHeader variable, JsonNode fingerprints) {
    int matched = 0;
    for (GridAxis axis : axes) {
      int own = variable.dimensions().indexOf(axis.name());
      if (own >= 0 && variable.shape()[own] != axis.length()) {
        return false;
      }
      JsonNode then = fingerprints.path(axis.name());
      matched +=
          then.isNumber()
                  && axis.labels() != null
                  && then.asLong() == SideVariables.fingerprint(axis.labels())
              ? 1
              : 0;
    }
    return matched == fingerprints.size();
  }

  private ObjectNode notes() {
    return axes.stream()
        .map(axis -> ColumnNotes.json(axis.column(), Descriptions.DATASET))
        .filter(notes -> !notes.isEmpty())
        .findFirst()
        .orElseGet(Descriptions.JSON::createObjectNode);
  }

  private static ArrayTable wholeArray(LogicalPlan plan) {
    if (plan instanceof SubqueryAlias alias) {
      return wholeArray(alias.child());
    } else if (plan instanceof Project project
        && project.projectList().equals(project.child().output())) {
      return wholeArray(project.child());
    }
    return plan instanceof DataSourceV2Relation relation
            && relation.table() instanceof ArrayTable array
            && relation.output().size() == array.snapshot().schema().columnCount()
        ? array.pinnedTo(array.current())
        : null;
  }

  /**
   * A variable that an import repeated along some axes drops them again, if it is still repeated.
   */
  private static List<Integer> ownAxes(Dataset<Row> rows, List<GridAxis> axes, StructField column) {
    List<String> names = axes.stream().map(GridAxis::name).toList();
    List<Integer> all = IntStream.range(0, axes.size()).boxed().toList();
    JsonNode declared =
        ColumnNotes.json(column, Descriptions.VARIABLE).path(Descriptions.DIMENSIONS);
    List<Integer> own = new ArrayList<>();
    declared.forEach(name -> own.add(names.indexOf(name.asText())));
    if (!declared.isArray() || own.contains(-1)) {
      return all;
    } else if (own.size() == all.size()) {
      return own;
    }
    double repeats =
        all.stream()
            .filter(axis -> !own.contains(axis))
            .mapToDouble(axis -> (double) axes.get(axis).length())
            .reduce(1, (a, b) -> a * b);
    Column value = ColumnNotes.reference(column);
    boolean repeated =
        rows.groupBy(
                own.stream()
                    .map(axis -> ColumnNotes.reference(axes.get(axis).column()))
                    .toArray(Column[]::new))
            .agg(
                functions.count(value).as("_values"),
                functions.min(value).as("_least"),
                functions.max(value).as("_greatest"))
            .where("_values > 0 AND (_values != " + repeats + "D OR _least != _greatest)")
            .isEmpty();
    return repeated ? own : all;
  }

  private static StructField named(List<StructField> columns, String name) {
    return columns.stream()
        .filter(column -> column.name().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () ->
                SourceErrors.invalid(
                    "There is no column `%s`. Use one of %s."
                        .formatted(name, columns.stream().map(StructField::name).toList())));
  }
}
