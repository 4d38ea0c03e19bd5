package io.github.ndarrayspark.habits.twin;

/** A row of the twin. Every table, view and query of the test has these three columns. */
record Cell(int x, int y, Long v) {
  static final int SIDE = 6;

  Cell with(Long value) {
    return new Cell(x, y, value);
  }

  boolean isAt(Cell other) {
    return x == other.x && y == other.y;
  }

  String sql() {
    return "(%d, %d, %s)".formatted(x, y, v == null ? "BIGINT(NULL)" : v + "L");
  }

  @Override
  public String toString() {
    return x + " | " + y + " | " + (v == null ? "NULL" : v);
  }
}
