package io.github.ndarrayspark.udfs.internal.fold;

/** Folds over two rows, which see only the positions where both have a value. */
public final class PairFolds {
  private PairFolds() {}

  public static final class Dot extends TotalFolds.OfDoubles {
    @Override
    public void addPair(double x, double y) {
      count++;
      total += x * y;
    }
  }

  public static final class Euclidean extends TotalFolds.OfDoubles {
    @Override
    public void addPair(double x, double y) {
      count++;
      total += (x - y) * (x - y);
    }

    @Override
    public double doubleValue() {
      return Math.sqrt(total);
    }
  }

  /** One sum divided by another; NULL where the divisor is zero. */
  public abstract static class Ratio extends Fold {
    double dividend;
    double divisor;

    @Override
    public final boolean isNull() {
      return divisor == 0;
    }

    @Override
    public final double doubleValue() {
      return dividend / divisor;
    }
  }

  public static final class WeightedMean extends Ratio {
    @Override
    public void addPair(double x, double weight) {
      dividend += x * weight;
      divisor += weight;
    }
  }

  /** {@code 1 - xy / (xx + yy - xy)}, rearranged so that close rows do not cancel to zero. */
  public static final class TanimotoDistance extends Ratio {
    @Override
    public void addPair(double x, double y) {
      double square = (x - y) * (x - y);
      dividend += square;
      divisor += square + x * y;
    }
  }

  /** Sums products around the first pair, for the reason given in {@link Moments}. */
  public abstract static class CoMoments extends Fold {
    int count;
    private double originX;
    private double originY;
    private double sumX;
    private double sumY;
    private double sumXx;
    private double sumYy;
    private double sumXy;

    @Override
    public final void addPair(double x, double y) {
      if (count++ == 0) {
        originX = x;
        originY = y;
      }
      double dx = x - originX;
      double dy = y - originY;
      sumX += dx;
      sumY += dy;
      sumXx += dx * dx;
      sumYy += dy * dy;
      sumXy += dx * dy;
    }

    // The three sums around the means, each multiplied by the count to spare a division.

    final double xx() {
      return count * sumXx - sumX * sumX;
    }

    final double yy() {
      return count * sumYy - sumY * sumY;
    }

    final double xy() {
      return count * sumXy - sumX * sumY;
    }
  }

  public static final class SampleCovariance extends CoMoments {
    @Override
    public boolean isNull() {
      return count < 2;
    }

    @Override
    public double doubleValue() {
      return xy() / (count * (count - 1.0));
    }
  }

  public static final class PopulationCovariance extends CoMoments {
    @Override
    public boolean isNull() {
      return count == 0;
    }

    @Override
    public double doubleValue() {
      return xy() / ((double) count * count);
    }
  }

  public static final class Correlation extends CoMoments {
    @Override
    public boolean isNull() {
      return xx() <= 0 || yy() <= 0;
    }

    @Override
    public double doubleValue() {
      return of(xy(), xx(), yy());
    }

    /** From the three sums of products around the means. */
    public static double of(double xy, double xx, double yy) {
      double product = xx * yy;
      boolean inRange = product >= Double.MIN_NORMAL && product <= Double.MAX_VALUE;
      double r = xy / (inRange ? Math.sqrt(product) : Math.sqrt(xx) * Math.sqrt(yy));
      return r > 1 ? 1 : r < -1 ? -1 : r;
    }
  }

  /** The slope of the first row regressed on the second. */
  public static final class Slope extends CoMoments {
    @Override
    public boolean isNull() {
      return yy() <= 0;
    }

    @Override
    public double doubleValue() {
      return xy() / yy();
    }
  }
}
