package io.github.ndarrayspark.engine.internal.sorted.factor;

import java.util.List;
import java.util.stream.IntStream;

/**
 * A flat array in every row, as one node a level.
 *
 * @param levels as many as the longest array has
 * @param size NULL where the array is
 * @param isPadded whether levels are NULL past an array's end, rather than anything
 */
record LevelNodes(List<RowValue> levels, RowValue size, boolean isFloating, boolean isPadded) {
  int width() {
    return levels.size();
  }

  /** A level, which is anything past an array's end. */
  RowValue level(Graph graph, int level) {
    return level < width() ? levels.get(level) : graph.missing(isFloating);
  }

  /** Each array's element at a position, or NULL where it has none. */
  RowValue element(Graph graph, int level) {
    return isPadded || level >= width()
        ? level(graph, level)
        : graph.onlyIf(reaches(graph, level), levels.get(level));
  }

  List<RowValue> elements(Graph graph) {
    return IntStream.range(0, width()).mapToObj(level -> element(graph, level)).toList();
  }

  /** Whether an array has an element at a position; NULL where the array is. */
  RowValue reaches(Graph graph, int level) {
    return graph.less(graph.constant((long) level), size);
  }

  /** The size of arrays that must agree in it: NULL if either is, and in doubt if they differ. */
  static RowValue commonSize(Graph graph, RowValue a, RowValue b) {
    if (a.equals(b)) {
      return a;
    }
    RowValue both = graph.strict(Longs.AND, a.traits.nullable(false), a, b);
    return graph.choose(graph.different(a, b), graph.doubt(false), both);
  }
}
