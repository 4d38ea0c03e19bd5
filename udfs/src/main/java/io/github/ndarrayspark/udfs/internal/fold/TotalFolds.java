package io.github.ndarrayspark.udfs.internal.fold;

import org.apache.spark.sql.catalyst.util.MathUtils;

/** Sums, products and means of one row. */
public final class TotalFolds {
  private TotalFolds() {}

  /** A total of doubles, NULL until it has taken one. */
  public abstract static class OfDoubles extends Fold {
    int count;
    double total;

    @Override
    public final boolean isNull() {
      return count == 0;
    }

    @Override
    public double doubleValue() {
      return total;
    }
  }

  public static class Sum extends OfDoubles {
    @Override
    public final void add(double value) {
      count++;
      total += value;
    }
  }

  public static final class Mean extends Sum {
    @Override
    public double doubleValue() {
      return total / count;
    }
  }

  public static final class SumOfSquares extends OfDoubles {
    @Override
    public void add(double value) {
      count++;
      total += value * value;
    }
  }

  public static final class Product extends OfDoubles {
    @Override
    public void add(double value) {
      total = count++ == 0 ? value : total * value;
    }
  }

  /** A total of integers, NULL until it has taken one. */
  public abstract static class OfLongs extends Fold {
    int count;
    long total;

    @Override
    public final boolean isNull() {
      return count == 0;
    }

    @Override
    public final long longValue() {
      return total;
    }
  }

  public static final class WrappingSum extends OfLongs {
    @Override
    public void add(long value) {
      count++;
      total += value;
    }
  }

  public static final class CheckedSum extends OfLongs {
    @Override
    public void add(long value) {
      count++;
      long sum = total + value;
      // Spark's method raises Spark's overflow error, but is too heavy to call for every element.
      total = ((total ^ sum) & (value ^ sum)) < 0 ? MathUtils.addExact(total, value) : sum;
    }
  }

  public static final class WrappingProduct extends OfLongs {
    @Override
    public void add(long value) {
      total = count++ == 0 ? value : total * value;
    }
  }

  public static final class CheckedProduct extends OfLongs {
    @Override
    public void add(long value) {
      total = count++ == 0 ? value : MathUtils.multiplyExact(total, value);
    }
  }
}
