package io.github.ndarrayspark.engine.internal.sorted.column;

import java.util.List;

/** One or more rows. Whoever is given a batch releases its arena, or hands it on. */
public record RowBlock(List<Series> columns, int rows, Arena arena) {
  public Series column(int ordinal) {
    return columns.get(ordinal);
  }

  public List<Series> columns(List<Integer> ordinals) {
    return ordinals.stream().map(columns::get).toList();
  }
}
