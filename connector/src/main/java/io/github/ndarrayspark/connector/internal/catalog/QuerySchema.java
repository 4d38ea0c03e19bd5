package io.github.ndarrayspark.connector.internal.catalog;

import static org.apache.spark.sql.functions.collect_set;
import static org.apache.spark.sql.functions.sort_array;

import io.github.ndarrayspark.connector.internal.convert.RowAppender;
import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.connector.internal.dense.DenseWrite;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.ListVector;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.VectorBuilder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.types.AtomicType;
import org.apache.spark.sql.types.StructField;

/** The schema of an array whose dimensions are the columns of a query that come from dimensions. */
final class QuerySchema {
  private final Dataset<Row> rows;
  private final Lineage lineage;
  private final List<Attribute> output = new ArrayList<>();

  private QuerySchema(Dataset<Row> rows) {
    this.rows = rows;
    this.lineage = new Lineage(rows.queryExecution().optimizedPlan());
    rows.queryExecution().optimizedPlan().output().foreach(output::add);
  }

  static ArraySchema of(Dataset<Row> rows) {
    QuerySchema query = new QuerySchema(rows);
    List<Dimension> dimensions =
        DenseWrite.sourceOf(rows)
            .map(cells -> cells.grid().dimensions())
            .orElseGet(query::findDimensions);
    List<Field> attributes = new ArrayList<>();
    for (int i = 0; i < query.output.size(); i++) {
      StructField column = rows.schema().asNullable().fields()[i];
      if (dimensions.stream().noneMatch(dimension -> dimension.name().equals(column.name()))
          && !DeclaredColumns.isValidTime(column.name())) {
        attributes.add(Schemas.toField(query.lineage.withUnits(column, query.output.get(i))));
      }
    }
    return ArraySchema.array(dimensions, attributes);
  }

  /** For a query that does not end on tiles. Its labels take a run of their own to find. */
  private List<Dimension> findDimensions() {
    Set<String> taken = new HashSet<>();
    List<Integer> keys = new ArrayList<>();
    for (int i = 0; i < output.size(); i++) {
      if (lineage.dimension(output.get(i)).filter(bare -> taken.add(bare.name())).isPresent()) {
        keys.add(i);
      }
    }
    for (int i = 0; i < output.size(); i++) {
      if (output.get(i).dataType() instanceof AtomicType
          && lineage
              .soleDimension(output.get(i))
              .filter(name -> !taken.contains(name))
              .isPresent()) {
        keys.add(i);
      }
    }
    if (keys.isEmpty()) {
      throw new ArrayException(
          ArrayException.Code.INVALID_SCHEMA,
          "No column of the query comes from a dimension of an array. Select some, or declare DIMS.");
    }
    Collections.sort(keys);
    long extent = Math.round(Math.pow(ArraySchema.DEFAULT_CELL_CAPACITY, 1.0 / keys.size()));
    List<Integer> labelled =
        keys.stream()
            .filter(
                key ->
                    lineage
                        .dimension(output.get(key))
                        .filter(bare -> !(bare instanceof Dimension.Labelled))
                        .isEmpty())
            .toList();
    InternalRow labels = labelled.isEmpty() ? null : labels(labelled);
    List<Dimension> dimensions = new ArrayList<>();
    for (int key : keys) {
      Field field = Schemas.toField(Schemas.withNullable(rows.schema().fields()[key], false));
      dimensions.add(
          labelled.contains(key)
              ? new Dimension.Labelled(
                  field, labelsOf(labels, labelled.indexOf(key), field, key), extent)
              : lineage.dimension(output.get(key)).orElseThrow().as(field));
    }
    return dimensions;
  }

  private InternalRow labels(List<Integer> keys) {
    Column[] sets =
        keys.stream()
            .map(
                key ->
                    sort_array(
                        collect_set(
                            rows.col("`" + output.get(key).name().replace("`", "``") + "`"))))
            .toArray(Column[]::new);
    return rows.select(sets).queryExecution().executedPlan().executeCollect()[0];
  }

  /** In ascending order, or in that of the dimension that the column is. */
  private Vector labelsOf(InternalRow sets, int ordinal, Field field, int key) {
    VectorBuilder lists = new VectorBuilder(DType.listOf(field.type()));
    RowAppender.append(sets, ordinal, DType.listOf(field.type()), lists);
    Vector found = ((ListVector) lists.build()).elements();
    if (!(lineage.dimension(output.get(key)).orElse(null) instanceof Dimension.Labelled source)) {
      return found;
    }
    Set<Object> present =
        IntStream.range(0, found.length())
            .mapToObj(i -> Values.identity(found, i))
            .collect(Collectors.toSet());
    Vector all = source.labels();
    int[] kept =
        IntStream.range(0, all.length())
            .filter(i -> present.contains(Values.identity(all, i)))
            .toArray();
    return found.length() == 0 ? all : kept.length == found.length() ? all.take(kept) : found;
  }
}
