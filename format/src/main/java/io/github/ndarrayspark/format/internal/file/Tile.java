package io.github.ndarrayspark.format.internal.file;

import io.github.ndarrayspark.format.internal.encoding.MalformedDataException;
import io.github.ndarrayspark.format.internal.filter.ColumnRange;
import io.github.ndarrayspark.format.internal.filter.Ranges;
import io.github.ndarrayspark.format.internal.tile.Box;
import io.github.ndarrayspark.format.internal.vector.BytesVector;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.Values;

/** A stored tile, as far as its file's index tells. */
public final class Tile implements Ranges {
  private final TileFile file;
  private final int number;
  private final int cells;
  private final boolean isFull;
  private final boolean hasRepeats;
  private volatile ColumnRange[] bounds;

  Tile(TileFile file, int number, int cells, boolean isFull, boolean hasRepeats) {
    this.file = file;
    this.number = number;
    this.cells = cells;
    this.isFull = isFull;
    this.hasRepeats = hasRepeats;
  }

  public TileFile file() {
    return file;
  }

  /** Its row in the file. */
  public int number() {
    return number;
  }

  public int cells() {
    return cells;
  }

  public boolean isFull() {
    return isFull;
  }

  /** Whether two of its cells have the same coordinates. */
  public boolean hasRepeats() {
    return hasRepeats;
  }

  /** Its minimum bounding rectangle. */
  public ColumnRange[] bounds() {
    ColumnRange[] known = bounds;
    if (known == null) {
      known = box(file.schema().rank());
      bounds = known;
    }
    return known;
  }

  /** The box that it fills, or null if it is not full. */
  public Box fullBox() {
    Box box = isFull ? Box.filledBy(file.schema(), bounds(), cells) : null;
    if (isFull && box == null) {
      throw file.damaged(new MalformedDataException("a full tile does not fill its bounds"));
    }
    return box;
  }

  @Override
  public ColumnRange range(int column) {
    ColumnIndex index = file.column(column);
    if (column < 0 && index.equals(ColumnIndex.ABSENT)) {
      return new FileRanges(file.entry()).range(column);
    }
    int nulls = nullCount(column);
    if (nulls == cells) {
      return ColumnRange.ALL_NULL;
    } else if (lacks(column) && ColumnRange.covers(file.schema().storedType(column))) {
      return ColumnRange.of(InitialValues.of(file.schema().field(column), 1));
    } else if (index.min() == null) {
      return new ColumnRange(nulls > 0, true, 0, 0, null, null);
    } else if (index.min() instanceof BytesVector min && index.max() instanceof BytesVector max) {
      return new ColumnRange(nulls > 0, true, 0, 0, min.value(number), max.value(number));
    }
    return new ColumnRange(
        nulls > 0,
        true,
        Values.key(index.min(), number),
        Values.key(index.max(), number),
        null,
        null);
  }

  public int nullCount(int column) {
    if (lacks(column)) {
      return file.schema().field(column).hasInitialValue() ? 0 : cells;
    }
    IntVector counts = file.column(column).nullCounts();
    return counts == null ? 0 : counts.values()[number];
  }

  /**
   * The sum of a numeric attribute that has a value here: a Double, or a Long that may have
   * wrapped.
   */
  public Number sum(int column) {
    return lacks(column)
        ? ColumnBuffer.sum(InitialValues.of(file.schema().field(column), cells))
        : (Number) file.column(column).sums().get(number);
  }

  /** The bytes that reading the column takes: none where the index tells its values. */
  public int bytes(int column) {
    boolean implied;
    if (column < 0) {
      ColumnRange range = range(column);
      implied = range.min() == range.max();
    } else {
      implied = column < file.schema().rank() ? isFull : lacks(column);
    }
    if (implied) {
      return 0;
    }
    long[] offsets = file.column(column).offsets();
    if (offsets == null || offsets[number + 1] == offsets[number]) {
      throw file.damaged(new MalformedDataException("a tile lacks a column"));
    }
    return (int) (offsets[number + 1] - offsets[number]);
  }

  /** Whether the attribute was added after the file was written. */
  private boolean lacks(int column) {
    return column >= file.entry().columns();
  }

  long offset(int column) {
    return file.column(column).offsets()[number];
  }
}
