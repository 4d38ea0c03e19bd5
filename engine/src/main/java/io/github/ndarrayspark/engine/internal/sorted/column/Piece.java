package io.github.ndarrayspark.engine.internal.sorted.column;

/** The rows {@code [from, to)} of a column. */
public record Piece(Series column, int from, int to) {
  int length() {
    return to - from;
  }
}
