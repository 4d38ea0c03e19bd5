package io.github.ndarrayspark.connector.internal.read;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.encoding.EncodedArray;
import io.github.ndarrayspark.format.internal.encoding.Statistics;
import io.github.ndarrayspark.format.internal.file.Fetch;
import io.github.ndarrayspark.format.internal.file.Tile;
import io.github.ndarrayspark.format.internal.file.TileCells;
import io.github.ndarrayspark.format.internal.file.TileFiles;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.type.DType;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** The {@link Statistics} of one attribute of a tile, as a struct. */
final class TileStatistics {
  private TileStatistics() {}

  static Field field(ArraySchema schema, int column) {
    Field attribute = schema.field(column);
    if (column < schema.rank()) {
      throw new ArrayException(
          ArrayException.Code.INVALID_ARGUMENT,
          "`%s` is a dimension, whose bounds are always listed. Name an attribute."
              .formatted(attribute.name()));
    }
    return Field.of(
        "statistics",
        DType.structOf(
            List.of(
                new DType.Member("null_count", DType.INT32),
                new DType.Member("true_count", DType.INT32),
                new DType.Member("run_count", DType.INT32),
                new DType.Member("is_constant", DType.BOOL),
                new DType.Member("is_sorted", DType.BOOL),
                new DType.Member("is_strict_sorted", DType.BOOL),
                new DType.Member("min", attribute.type()),
                new DType.Member("max", attribute.type()),
                new DType.Member("uncompressed_size", DType.INT64))));
  }

  static List<Object> of(Tile tile, TileFiles files, int column) {
    Fetch fetch = new Fetch(files);
    fetch.want(tile, column);
    fetch.start();
    TileCells cells = new TileCells(tile, fetch);
    Statistics all =
        Objects.requireNonNullElseGet(
            cells.compute(column, EncodedArray::statistics),
            () -> Statistics.of(cells.column(column)));
    return Arrays.asList(
        all.nullCount(),
        all.trueCount(),
        all.runCount(),
        all.isConstant(),
        all.isSorted(),
        all.isStrictSorted(),
        all.min(),
        all.max(),
        all.uncompressedSize());
  }
}
