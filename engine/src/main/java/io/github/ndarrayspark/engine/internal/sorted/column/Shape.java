package io.github.ndarrayspark.engine.internal.sorted.column;

/**
 * What code for a column of arrays may count on.
 *
 * @param width no array is longer
 * @param isFull whether every array is that long, and neither it nor any element is NULL
 */
public record Shape(int width, boolean isFull) {
  /** Longer arrays are better taken a row at a time. */
  public static final int MOST_LEVELS = 128;

  public static final Shape SCALAR = new Shape(1, false);

  public boolean isNarrow() {
    return width <= MOST_LEVELS;
  }

  Shape union(Shape other) {
    return new Shape(Math.max(width, other.width), isFull && other.isFull && width == other.width);
  }
}
