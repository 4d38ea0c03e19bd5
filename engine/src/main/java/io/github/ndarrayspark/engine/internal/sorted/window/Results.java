package io.github.ndarrayspark.engine.internal.sorted.window;

import io.github.ndarrayspark.engine.internal.sorted.column.Arena;
import io.github.ndarrayspark.engine.internal.sorted.column.Lane;
import io.github.ndarrayspark.engine.internal.sorted.column.Series;
import io.github.ndarrayspark.engine.internal.sorted.column.SeriesFactory;
import io.github.ndarrayspark.format.internal.type.DType;
import java.util.ArrayList;
import java.util.List;

/** Collects one function's results for some rows, a lane a level. */
final class Results {
  private final DType type;
  private final int rows;
  private final Arena arena;
  private final List<Lane> levels = new ArrayList<>();
  private Lane sizes;

  Results(DType type, int rows, Arena arena) {
    this.type = type;
    this.rows = rows;
    this.arena = arena;
  }

  /** Where a level goes, or the sizes. A new level is NULL before the given row. */
  Lane lane(int level, int row) {
    if (level == Series.SIZES) {
      sizes = sizes == null ? arena.lane(false, rows) : sizes;
      return sizes;
    }
    if (level == levels.size()) {
      levels.add(arena.lane(isFloating(), rows));
      levels.get(level).nulls.setRange(0, row);
    }
    return levels.get(level);
  }

  Series build() {
    if (type.element() == null) {
      return SeriesFactory.of(type, levels.get(0), rows);
    }
    Lane items = arena.lane(isFloating(), Math.multiplyExact(rows, levels.size()));
    for (int level = 0; level < levels.size(); level++) {
      items.put(levels.get(level), rows, level * rows);
    }
    return SeriesFactory.ofLevels(type, rows, levels.size(), items, sizes);
  }

  private boolean isFloating() {
    return (type.element() == null ? type : type.element()).isFloating();
  }
}
