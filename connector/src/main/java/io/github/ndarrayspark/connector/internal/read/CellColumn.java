package io.github.ndarrayspark.connector.internal.read;

import io.github.ndarrayspark.connector.internal.column.SparkColumns;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.file.TileCells;
import io.github.ndarrayspark.format.internal.scan.ShownCells;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.tile.Box;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnVector;

/** Makes one column of a scan's batches, from tile after tile. */
public final class CellColumn {
  private final ArraySchema schema;
  private final DataType type;
  private final int column;
  private final MetadataField metadata;
  private final Integer levels;
  private final Scratch scratch = new Scratch();
  private int[] lastShape;
  private int[] lastOffsets;

  /** If there is a number of levels, only so many items of each list are read. */
  public CellColumn(ArraySchema schema, StructField field, Integer levels) {
    this.schema = schema;
    this.type = field.dataType();
    this.column = schema.indexOf(field.name());
    this.metadata = column < 0 ? MetadataField.named(field.name()) : null;
    this.levels = levels;
  }

  /** The stored columns that the fields are made from. */
  public static List<Integer> sources(ArraySchema schema, StructType fields) {
    return Arrays.stream(fields.fieldNames())
        .flatMapToInt(
            name ->
                schema.indexOf(name) < 0
                    ? MetadataField.named(name).sources(schema)
                    : IntStream.of(schema.indexOf(name)))
        .distinct()
        .boxed()
        .toList();
  }

  /** The column of these cells, which lasts until the next call. */
  public ColumnVector read(ShownCells selection) {
    TileCells cells = selection.cells();
    if (metadata != null) {
      return SparkColumns.of(type, metadata.values(selection));
    } else if (levels != null) {
      return SparkColumns.of(type, cells.levels(column, selection.positions(), levels, scratch));
    } else if (cells.isImpliedAxis(column)
        && schema.dimensions().get(column) instanceof Dimension.Integral) {
      return SparkColumns.ofOffsets(
          type, cells.box().origin(column), offsets(cells.box(), selection.positions()));
    }
    return SparkColumns.of(type, schema.shown(column, selection.column(column, scratch)));
  }

  private int[] offsets(Box box, int[] positions) {
    if (positions != null) {
      return box.offsets(column, positions);
    }
    if (!Arrays.equals(box.shape(), lastShape)) {
      lastShape = box.shape();
      lastOffsets = box.offsets(column, null);
    }
    return lastOffsets;
  }
}
