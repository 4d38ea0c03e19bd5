package io.github.ndarrayspark.format.internal.file;

import io.github.ndarrayspark.format.internal.filter.ColumnRange;
import io.github.ndarrayspark.format.internal.filter.Ranges;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.log.PackedRanges;
import io.github.ndarrayspark.format.internal.tile.Cells;
import java.util.Map;

/**
 * The ranges that the log keeps for a file: those of the valid times, the dimensions or sort
 * columns, and the first attributes.
 */
public final class FileRanges implements Ranges {
  /** Keeps the log small for wide arrays. Later attributes are still pruned tile by tile. */
  static final int ATTRIBUTES = 32;

  private final DataFile file;

  public FileRanges(DataFile file) {
    this.file = file;
  }

  /** Serializes ranges by column number. */
  public static byte[] write(Map<Integer, ColumnRange> ranges) {
    return PackedRanges.write(ranges);
  }

  @Override
  public ColumnRange range(int column) {
    if (column == Cells.SYSTEM_TIME) {
      return ColumnRange.of(file.minSystemTime(), file.maxSystemTime());
    } else if (column < 0 && !file.hasValidTimes()) {
      return ColumnRange.of(Cells.defaultTime(column), Cells.defaultTime(column));
    } else if (column >= file.columns()) {
      return null; // Only the schema tells what a column that the file lacks holds.
    }
    return PackedRanges.find(file.path(), file.ranges(), column);
  }
}
