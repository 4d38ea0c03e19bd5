package io.github.ndarrayspark.udfs.internal.fold;

import org.apache.spark.sql.catalyst.util.SQLOrderingUtil;
import org.apache.spark.sql.types.Decimal;

/** The least or greatest element of a row, or its position, in Spark's order: NaN is greatest. */
public final class Extremes {
  private Extremes() {}

  /** Tracks the best element so far and where it stands. */
  public abstract static class Best extends Fold {
    int bestPosition = -1;
    long bestLong;
    private double bestDouble;
    private Object bestObject;
    private int position;

    /** Whether an element replaces the best so far, given the sign of their comparison. */
    abstract boolean wins(int comparison);

    @Override
    public final void skip() {
      position++;
    }

    @Override
    public final void add(long value) {
      if (bestPosition < 0 || wins(Long.compare(value, bestLong))) {
        bestLong = value;
        bestPosition = position;
      }
      position++;
    }

    @Override
    public final void add(double value) {
      if (bestPosition < 0 || wins(SQLOrderingUtil.compareDoubles(value, bestDouble))) {
        bestDouble = value;
        bestPosition = position;
      }
      position++;
    }

    @Override
    public final void addObject(Object value) {
      if (bestPosition < 0 || wins(((Decimal) value).compare((Decimal) bestObject))) {
        bestObject = value;
        bestPosition = position;
      }
      position++;
    }

    @Override
    public boolean isNull() {
      return bestPosition < 0;
    }

    @Override
    public long longValue() {
      return bestLong;
    }

    @Override
    public final double doubleValue() {
      return bestDouble;
    }

    @Override
    public final Object objectValue() {
      return bestObject;
    }
  }

  public static final class Min extends Best {
    @Override
    boolean wins(int comparison) {
      return comparison < 0;
    }
  }

  public static final class Max extends Best {
    @Override
    boolean wins(int comparison) {
      return comparison > 0;
    }
  }

  /** Answers with the position, which is -1 when the row holds no value. */
  public abstract static class Position extends Best {
    @Override
    public final boolean isNull() {
      return false;
    }

    @Override
    public final long longValue() {
      return bestPosition;
    }
  }

  public static final class FirstMin extends Position {
    @Override
    boolean wins(int comparison) {
      return comparison < 0;
    }
  }

  public static final class FirstMax extends Position {
    @Override
    boolean wins(int comparison) {
      return comparison > 0;
    }
  }

  public static final class LastMin extends Position {
    @Override
    boolean wins(int comparison) {
      return comparison <= 0;
    }
  }

  public static final class LastMax extends Position {
    @Override
    boolean wins(int comparison) {
      return comparison >= 0;
    }
  }
}
