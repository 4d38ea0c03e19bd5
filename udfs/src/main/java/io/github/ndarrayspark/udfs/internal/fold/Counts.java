package io.github.ndarrayspark.udfs.internal.fold;

/** Folds that only count: elements, or the true ones among flags given as 0 and 1. */
public final class Counts {
  private Counts() {}

  /** Counts the elements that are not NULL. */
  public static class Count extends Fold {
    int count;

    @Override
    public final void add(long value) {
      count++;
    }

    @Override
    public final void add(double value) {
      count++;
    }

    @Override
    public final void addObject(Object value) {
      count++;
    }

    @Override
    public final boolean isNull() {
      return false;
    }

    @Override
    public final long longValue() {
      return count;
    }
  }

  /** Counts all elements. */
  public static final class Size extends Count {
    @Override
    public void skip() {
      count++;
    }
  }

  /** Counts flags, and is NULL until it has taken one. */
  public abstract static class OfFlags extends Fold {
    int count;
    int trueCount;

    @Override
    public final void add(long flag) {
      count++;
      trueCount += (int) flag;
    }

    @Override
    public final boolean isNull() {
      return count == 0;
    }
  }

  public static final class All extends OfFlags {
    @Override
    public long longValue() {
      return trueCount == count ? 1 : 0;
    }
  }

  public static final class Any extends OfFlags {
    @Override
    public long longValue() {
      return trueCount > 0 ? 1 : 0;
    }
  }

  public static final class Odd extends OfFlags {
    @Override
    public long longValue() {
      return trueCount & 1;
    }
  }
}
