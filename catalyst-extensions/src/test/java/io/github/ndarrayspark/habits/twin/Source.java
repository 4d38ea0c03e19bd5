package io.github.ndarrayspark.habits.twin;

import java.util.List;
import java.util.function.Supplier;

/**
 * What can follow FROM, and the rows that it must give at any later moment.
 *
 * @param isTemporary whether it names a temporary view, which no permanent view may
 */
record Source(String sql, boolean isTemporary, Supplier<List<Cell>> twin) {
  List<Cell> rows() {
    return twin.get();
  }

  String query() {
    return "SELECT x, y, v FROM " + sql;
  }
}
