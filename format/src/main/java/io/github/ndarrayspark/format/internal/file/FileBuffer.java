package io.github.ndarrayspark.format.internal.file;

import io.github.ndarrayspark.format.internal.filter.ColumnRange;
import io.github.ndarrayspark.format.internal.filter.Ranges;
import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.log.Feature;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.tile.Box;
import io.github.ndarrayspark.format.internal.tile.Cells;
import io.github.ndarrayspark.format.internal.tile.Tiler;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.VectorBuilder;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Gathers encoded tiles in memory, and writes them as one data file. */
public final class FileBuffer {
  private final ArraySchema schema;
  private final Map<Integer, ColumnBuffer> columns = new TreeMap<>();
  private final VectorBuilder counts = new VectorBuilder(DType.INT32);
  private final VectorBuilder full = new VectorBuilder(DType.BOOL);
  private final VectorBuilder repeats = new VectorBuilder(DType.BOOL);
  private long cells;
  private long bytes;

  public FileBuffer(ArraySchema schema, Storage storage) {
    this.schema = schema;
    for (int column = Cells.FIRST_COLUMN; column < schema.columnCount(); column++) {
      columns.put(column, new ColumnBuffer(schema, column, storage));
    }
  }

  public long bytes() {
    return bytes;
  }

  public int tiles() {
    return counts.length();
  }

  /** Adds a tile as {@link Tiler} cuts it. */
  public void add(Cells tile) {
    Ranges ranges = column -> rangeOf(tile, column);
    ColumnRange[] bounds = ranges.box(schema.rank());
    boolean hasRepeats = tile.box() == null && Tiler.hasRepeats(tile, schema.rank());
    Box box = hasRepeats ? null : Box.filledBy(schema, bounds, tile.length());
    columns.forEach(
        (column, buffer) -> {
          boolean isDimension = column >= 0 && column < schema.rank();
          ColumnRange range = isDimension ? bounds[column] : ranges.range(column);
          boolean implied = isDimension ? box != null : column < 0 && range.min() == range.max();
          bytes +=
              buffer.add(
                  implied ? null : tile.column(column), box == null ? null : box.shape(), range);
        });
    counts.addInt(tile.length());
    full.addBool(box != null);
    repeats.addBool(hasRepeats);
    cells += tile.length();
  }

  /** Writes the file. The last three arguments are those of {@link DataFile}. */
  public DataFile write(
      OutputStream stream, String path, long run, long replacedAt, long purgeableAt)
      throws IOException {
    boolean hasValidTimes = !isDefault(Cells.VALID_FROM) || !isDefault(Cells.VALID_TO);
    ColumnRange systemTimes = columns.get(Cells.SYSTEM_TIME).range();
    if (systemTimes.min() == systemTimes.max()) {
      columns.remove(Cells.SYSTEM_TIME);
    }
    if (!hasValidTimes) {
      columns.remove(Cells.VALID_FROM);
      columns.remove(Cells.VALID_TO);
    }
    int tiles = tiles();
    ParquetOutput out = new ParquetOutput(stream, tiles);
    writeGroup(Columns.DATA, out);
    long indexOffset = out.mark();
    out.addValues(Columns.TILE, Columns.CELLS, counts.build());
    out.addValues(Columns.TILE, Columns.IS_FULL, full.build());
    out.addValues(Columns.TILE, Columns.HAS_REPEATS, repeats.build());
    for (String group :
        List.of(Columns.SIZE, Columns.MIN, Columns.MAX, Columns.NULL_COUNT, Columns.SUM)) {
      writeGroup(group, out);
    }
    out.finish();
    boolean hasGridEncodings = columns.values().stream().anyMatch(ColumnBuffer::hasGridEncodings);
    return new DataFile(
            path,
            out.position(),
            indexOffset,
            out.checksum(),
            run,
            cells,
            tiles,
            schema.columnCount(),
            systemTimes.min(),
            systemTimes.max(),
            DataFile.NEVER,
            replacedAt,
            purgeableAt,
            hasValidTimes,
            FileRanges.write(loggedRanges()))
        .needing(hasGridEncodings ? List.of(Feature.GRID_ENCODINGS) : List.of());
  }

  private void writeGroup(String group, ParquetOutput out) throws IOException {
    for (Map.Entry<Integer, ColumnBuffer> column : columns.entrySet()) {
      column.getValue().write(group, Columns.name(schema, column.getKey()), out);
    }
  }

  private Map<Integer, ColumnRange> loggedRanges() {
    Map<Integer, ColumnRange> ranges = new HashMap<>();
    IntStream.concat(
            IntStream.range(Cells.VALID_FROM, schema.rank() + FileRanges.ATTRIBUTES),
            Arrays.stream(schema.keyColumns()))
        .filter(column -> columns.containsKey(column) && columns.get(column).range() != null)
        .forEach(column -> ranges.put(column, columns.get(column).range()));
    return ranges;
  }

  private boolean isDefault(int timeColumn) {
    ColumnRange range = columns.get(timeColumn).range();
    return range.min() == range.max() && range.min() == Cells.defaultTime(timeColumn);
  }

  private static ColumnRange rangeOf(Cells tile, int column) {
    Vector values = tile.column(column);
    if (values == null && column >= 0) {
      return ColumnRange.of(tile.box().origin(column), tile.box().last(column));
    } else if (values == null) {
      return ColumnRange.of(Cells.defaultTime(column), Cells.defaultTime(column));
    }
    return ColumnRange.covers(values.type()) ? ColumnRange.of(values) : null;
  }
}
