package io.github.ndarrayspark.udfs.internal.fold;

/**
 * Variance, skewness and kurtosis in one pass.
 *
 * <p>Powers are summed around the row's first value. That value lies within the data, so the
 * cancellation at the end depends on the row's length but not on its distance from zero: prices
 * near 1e9 that differ by a cent lose nothing, and a constant row has a variance of exactly 0.
 */
public final class Moments {
  private Moments() {}

  /** Sums first and second powers. */
  public abstract static class Second extends Fold {
    int count;
    double origin;
    double sum1;
    double sum2;

    @Override
    public void add(double value) {
      if (count++ == 0) {
        origin = value;
      }
      double offset = value - origin;
      sum1 += offset;
      sum2 += offset * offset;
    }

    /** The sum of squared distances from the mean. */
    final double squares() {
      return Math.max(0, sum2 - sum1 * sum1 / count);
    }
  }

  public static class SampleVariance extends Second {
    @Override
    public final boolean isNull() {
      return count < 2;
    }

    @Override
    public double doubleValue() {
      return squares() / (count - 1);
    }
  }

  public static final class SampleDeviation extends SampleVariance {
    @Override
    public double doubleValue() {
      return Math.sqrt(super.doubleValue());
    }
  }

  public static class PopulationVariance extends Second {
    @Override
    public final boolean isNull() {
      return count == 0;
    }

    @Override
    public double doubleValue() {
      return squares() / count;
    }
  }

  public static final class PopulationDeviation extends PopulationVariance {
    @Override
    public double doubleValue() {
      return Math.sqrt(super.doubleValue());
    }
  }

  /** Sums third and fourth powers too. */
  public abstract static class Fourth extends Second {
    double sum3;
    double sum4;

    @Override
    public final void add(double value) {
      super.add(value);
      double offset = value - origin;
      double square = offset * offset;
      sum3 += square * offset;
      sum4 += square * square;
    }

    @Override
    public boolean isNull() {
      return count < 3 || squares() == 0;
    }
  }

  public static class Skewness extends Fourth {
    @Override
    public double doubleValue() {
      double mean = sum1 / count;
      double third = (sum3 - 3 * mean * sum2) / count + 2 * mean * mean * mean;
      double second = squares() / count;
      return third / (second * Math.sqrt(second));
    }
  }

  public static final class UnbiasedSkewness extends Skewness {
    @Override
    public double doubleValue() {
      double n = count;
      return super.doubleValue() * Math.sqrt(n * (n - 1)) / (n - 2);
    }
  }

  /** Pearson's kurtosis, which is 3 for a normal distribution. */
  public static class Kurtosis extends Fourth {
    @Override
    public double doubleValue() {
      double mean = sum1 / count;
      double square = mean * mean;
      double fourth = (sum4 - 4 * mean * sum3 + 6 * square * sum2) / count - 3 * square * square;
      double second = squares() / count;
      return fourth / (second * second);
    }
  }

  public static final class UnbiasedKurtosis extends Kurtosis {
    @Override
    public boolean isNull() {
      return count < 4 || super.isNull();
    }

    @Override
    public double doubleValue() {
      double n = count;
      return 3 + (n - 1) * ((n + 1) * super.doubleValue() - 3 * (n - 1)) / ((n - 2) * (n - 3));
    }
  }
}
