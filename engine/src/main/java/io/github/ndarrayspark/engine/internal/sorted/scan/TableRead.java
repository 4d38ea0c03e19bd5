package io.github.ndarrayspark.engine.internal.sorted.scan;

import io.github.ndarrayspark.engine.internal.sorted.column.Arena;
import io.github.ndarrayspark.engine.internal.sorted.column.Repeated;
import io.github.ndarrayspark.engine.internal.sorted.column.RowBlock;
import io.github.ndarrayspark.engine.internal.sorted.column.RowBlocks;
import io.github.ndarrayspark.engine.internal.sorted.column.Series;
import io.github.ndarrayspark.engine.internal.sorted.column.SeriesFactory;
import io.github.ndarrayspark.format.internal.file.TileCells;
import io.github.ndarrayspark.format.internal.file.TileFiles;
import io.github.ndarrayspark.format.internal.filter.ColumnRange;
import io.github.ndarrayspark.format.internal.scan.Query;
import io.github.ndarrayspark.format.internal.scan.ShownCells;
import io.github.ndarrayspark.format.internal.scan.Split;
import io.github.ndarrayspark.format.internal.scan.SplitReader;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * What tasks read of a table.
 *
 * @param columns the stored columns to give
 * @param levels for each of those, how many items of its arrays are wanted
 * @param keys the first sort columns, by which rows are to be in order; none for any order
 * @param mergeBytes the memory that a task may take for overlapping tiles
 */
public record TableRead(
    List<Integer> columns, List<Integer> levels, List<Integer> keys, long limit, long mergeBytes)
    implements Serializable {
  /** Starts to read one task's share. The query's columns include the keys. */
  public RowBlocks open(TileFiles files, Query query, Split split) {
    if (!keys.isEmpty()) {
      int rows = Math.min(query.schema().cellCapacity(), ArraySchema.DEFAULT_ROW_CAPACITY);
      return new TileMerge(new SortedTiles(this, files, query, split), columns.size(), rows);
    }
    SplitReader tiles = new SplitReader(files, query, split, limit);
    Arena.Pool pool = new Arena.Pool();
    return () -> {
      ShownCells cells = tiles.next();
      return cells == null ? null : decode(cells, pool.take());
    };
  }

  /** The wanted columns and then the keys. */
  RowBlock decode(ShownCells cells, Arena arena) {
    List<Series> decoded = new ArrayList<>();
    for (int i = 0; i < columns.size(); i++) {
      decoded.add(decode(cells, columns.get(i), levels.get(i), arena));
    }
    for (int key : keys) {
      int at = columns.indexOf(key);
      decoded.add(at >= 0 ? decoded.get(at) : decode(cells, key, 0, arena));
    }
    return new RowBlock(decoded, cells.count(), arena);
  }

  private Series decode(ShownCells cells, int column, int levels, Arena arena) {
    TileCells tile = cells.cells();
    DType type = tile.tile().file().schema().storedType(column);
    if (type.element() == null) {
      ColumnRange range = tile.tile().range(column);
      // The range of floats does not tell the zeros apart.
      return RangeFacts.isOneValue(range, type) && !type.isFloating()
          ? new Repeated(RangeFacts.least(range, type), cells.count())
          : SeriesFactory.of(cells.column(column, arena.scratch()));
    }
    Vector items = Series.loads(type) ? tile.byLevel(column, levels, arena.scratch()) : null;
    if (items != null) {
      Series whole = SeriesFactory.ofLevels(items, tile.length());
      return cells.positions() == null
          ? whole
          : SeriesFactory.take(whole, cells.positions(), arena);
    }
    return SeriesFactory.of(
        levels == Integer.MAX_VALUE
            ? cells.column(column, arena.scratch())
            : tile.levels(column, cells.positions(), levels, arena.scratch()));
  }
}
