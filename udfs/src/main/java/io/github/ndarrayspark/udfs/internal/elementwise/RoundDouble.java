package io.github.ndarrayspark.udfs.internal.elementwise;

import io.github.ndarrayspark.udfs.internal.call.Frame;
import io.github.ndarrayspark.udfs.internal.call.Kernel;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.stream.IntStream;

/**
 * Spark's {@code round} of a double, which spares the BigDecimal unless the value is near a tie.
 */
record RoundDouble() implements Kernel {
  /** The powers of ten that a double holds exactly. */
  private static final double[] POWERS =
      IntStream.rangeClosed(0, 22).mapToDouble(n -> Double.parseDouble("1e" + n)).toArray();

  /** No double has a digit this far from the point. */
  private static final int FARTHEST_DIGIT = 400;

  @Override
  public void apply(Frame frame) {
    long digits = Math.max(-FARTHEST_DIGIT, Math.min(FARTHEST_DIGIT, frame.getLong(1)));
    frame.returnDouble(round(frame.getDouble(0), (int) digits));
  }

  private static double round(double value, int digits) {
    if (!Double.isFinite(value)) {
      return value;
    }
    if (Math.abs(digits) < POWERS.length) {
      double power = POWERS[Math.abs(digits)];
      double scaled = digits < 0 ? value / power : value * power;
      double nearest = Math.rint(scaled);
      if (0.5 - Math.abs(scaled - nearest) > 4 * Math.ulp(scaled)) {
        // Adding zero turns -0.0 into 0.0, as a BigDecimal would.
        return (digits < 0 ? nearest * power : nearest / power) + 0.0;
      }
    }
    return BigDecimal.valueOf(value).setScale(digits, RoundingMode.HALF_UP).doubleValue();
  }
}
