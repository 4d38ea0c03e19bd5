package io.github.ndarrayspark.habits.twin;

import java.util.List;
import java.util.stream.Stream;

/** A table's rows in a list, changed as SQL says. */
final class Twin {
  final String fullName;
  final String path;
  final boolean hasDimensions;
  private List<Cell> rows = List.of();

  Twin(String fullName, String path, boolean hasDimensions) {
    this.fullName = fullName;
    this.path = path;
    this.hasDimensions = hasDimensions;
  }

  List<Cell> rows() {
    return rows;
  }

  void set(List<Cell> cells) {
    rows = List.copyOf(cells);
  }

  void insert(List<Cell> cells) {
    Stream<Cell> kept =
        rows.stream().filter(old -> !hasDimensions || cells.stream().noneMatch(old::isAt));
    set(Stream.concat(kept, cells.stream()).toList());
  }
}
