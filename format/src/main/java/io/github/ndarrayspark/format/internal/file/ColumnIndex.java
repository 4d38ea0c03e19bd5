package io.github.ndarrayspark.format.internal.file;

import io.github.ndarrayspark.format.internal.filter.ColumnRange;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.tile.Cells;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.io.IOException;
import java.util.Objects;

/**
 * Where one column's tiles lie in a file, and their statistics. What the file lacks is null.
 *
 * @param offsets one more than there are tiles
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared by equals.
record ColumnIndex(long[] offsets, Vector min, Vector max, IntVector nullCounts, Vector sums) {
  static final ColumnIndex ABSENT = new ColumnIndex(null, null, null, null, null);

  static ColumnIndex read(ParquetIndex index, ArraySchema schema, int column, DataFile file)
      throws IOException {
    String name = Columns.name(schema, column);
    if (column >= file.columns() || (column < 0 && !index.has(Columns.MIN, name))) {
      return ABSENT;
    }
    DType type = Cells.typeOf(schema, column);
    DType sumType = Columns.sumType(schema, column);
    boolean bounded = ColumnRange.covers(type);
    return new ColumnIndex(
        index.has(Columns.DATA, name) ? offsets(index, name, file) : null,
        bounded ? index.read(Columns.MIN, name, type) : null,
        bounded ? index.read(Columns.MAX, name, type) : null,
        Columns.countsNulls(schema, column)
            ? (IntVector) index.read(Columns.NULL_COUNT, name, DType.INT32)
            : null,
        sumType == null ? null : index.read(Columns.SUM, name, sumType));
  }

  private static long[] offsets(ParquetIndex index, String name, DataFile file) throws IOException {
    int[] sizes = ((IntVector) index.read(Columns.SIZE, name, DType.INT32)).values();
    long[] offsets = new long[file.tiles() + 1];
    offsets[0] = index.offset(Columns.DATA, name);
    for (int tile = 0; tile < file.tiles(); tile++) {
      Objects.checkFromIndexSize(offsets[tile], sizes[tile], file.indexOffset());
      offsets[tile + 1] = offsets[tile] + sizes[tile];
    }
    return offsets;
  }
}
