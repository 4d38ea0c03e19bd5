package io.github.ndarrayspark.connector.internal.read;

import io.github.ndarrayspark.connector.internal.convert.Times;
import io.github.ndarrayspark.format.internal.file.Tile;
import io.github.ndarrayspark.format.internal.filter.KeySet;
import io.github.ndarrayspark.format.internal.scan.CellIds;
import io.github.ndarrayspark.format.internal.scan.ShownCells;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.tile.Cells;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.connector.catalog.MetadataColumn;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;

/** The columns that an array has without showing them in {@code SELECT *}. */
public enum MetadataField {
  SYSTEM_TIME(ArraySchema.SYSTEM_TIME, DataTypes.TimestampType, "When this version was committed"),
  VALID_FROM(
      ArraySchema.VALID_FROM,
      DataTypes.TimestampType,
      "When this version starts to hold; NULL for always"),
  VALID_TO(
      ArraySchema.VALID_TO,
      DataTypes.TimestampType,
      "When this version stops holding; NULL for never"),
  FILE(ArraySchema.FILE, DataTypes.StringType, "The data file, relative to the array's folder"),
  POSITION(
      ArraySchema.POSITION,
      DataTypes.LongType,
      "The tile's row in the file times 2^32, plus the cell's place in the tile"),
  ID(CellIds.NAME, DataTypes.LongType, "The cell's row-major position in the domain");

  private final String column;
  private final String comment;

  @SuppressWarnings("ImmutableEnumChecker") // Spark's types never change.
  private final DataType type;

  private record Described(String name, DataType dataType, boolean isNullable, String comment)
      implements MetadataColumn {}

  MetadataField(String column, DataType type, String comment) {
    this.column = column;
    this.type = type;
    this.comment = comment;
  }

  public static List<MetadataField> of(ArraySchema schema) {
    return Arrays.stream(values())
        .filter(field -> field != ID || CellIds.of(schema) != null)
        .toList();
  }

  static MetadataField named(String name) {
    return Arrays.stream(values())
        .filter(field -> field.column.equalsIgnoreCase(name))
        .findAny()
        .orElseThrow();
  }

  public MetadataColumn describe() {
    return new Described(column, type, true, comment);
  }

  /** The stored columns that it is made from. */
  IntStream sources(ArraySchema schema) {
    return switch (this) {
      case SYSTEM_TIME -> IntStream.of(Cells.SYSTEM_TIME);
      case VALID_FROM -> IntStream.of(Cells.VALID_FROM);
      case VALID_TO -> IntStream.of(Cells.VALID_TO);
      case FILE, POSITION -> IntStream.empty();
      case ID -> IntStream.range(0, schema.rank());
    };
  }

  Vector values(ShownCells cells) {
    Tile tile = cells.cells().tile();
    long[] values = new long[cells.count()];
    return switch (this) {
      case SYSTEM_TIME -> {
        long[] millis = cells.cells().times(Cells.SYSTEM_TIME);
        Arrays.setAll(values, i -> Times.microsOfMillis(millis[cells.position(i)]));
        yield Values.ofKeys(DType.TIMESTAMP, values, null);
      }
      case VALID_FROM, VALID_TO -> {
        int source = this == VALID_FROM ? Cells.VALID_FROM : Cells.VALID_TO;
        long[] micros = cells.cells().times(source);
        Arrays.setAll(values, i -> micros[cells.position(i)]);
        long[] bounded =
            KeySet.of(Cells.defaultTime(source)).complement().mask(values, values.length);
        yield Values.ofKeys(DType.TIMESTAMP, values, bounded);
      }
      case FILE ->
          Vectors.of(DType.STRING, List.of(tile.file().entry().path()))
              .take(new int[values.length]);
      case POSITION -> {
        Arrays.setAll(values, i -> ((long) tile.number() << Integer.SIZE) | cells.position(i));
        yield Values.ofKeys(DType.INT64, values, null);
      }
      case ID -> CellIds.of(tile.file().schema()).ids(cells);
    };
  }
}
