package io.github.ndarrayspark.engine.internal.frame;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.format.internal.vector.Bits;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.util.SQLOrderingUtil;
import org.junit.jupiter.api.Test;

class SlidingTest {
  private static final double[] ODD = {
    Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, 1e30, -0.0, 0.0, -0.0, 0.0
  };
  private static final long[] OFFSETS = {-40, -7, -1, 0, 0, 1, 3, 25};

  private final Sliding sliding = new Sliding();

  @Test
  void everyFrameEqualsAFoldOfItsOwnValues() {
    for (int seed = 0; seed < 300; seed++) {
      Random random = new Random(seed);
      int length = random.nextInt(90);
      double[] doubles = new double[length];
      long[] longs = new long[length];
      long[] validity = random.nextBoolean() ? null : Bits.none(length);
      for (int i = 0; i < length; i++) {
        doubles[i] =
            random.nextInt(12) == 0 ? ODD[random.nextInt(8)] : 1e6 + random.nextInt(4) / 8.0;
        longs[i] = random.nextInt(20) == 0 ? random.nextLong() : random.nextInt();
        if (validity != null && random.nextInt(3) > 0) {
          Bits.set(validity, i);
        }
      }
      int[][] members = new int[length][];
      sliding.over(frames(random, validity, members), validity);
      checkDoubles(doubles, members);
      checkLongs(longs, members);
    }
  }

  /** Frames over two series, with each frame's members found the slow way. */
  private static Frames frames(Random random, long[] validity, int[][] members) {
    int length = members.length;
    int cut = random.nextInt(length + 1);
    long lower = random.nextInt(5) == 0 ? Frames.UNBOUNDED_PRECEDING : OFFSETS[random.nextInt(8)];
    long upper = random.nextInt(5) == 0 ? Frames.UNBOUNDED_FOLLOWING : OFFSETS[random.nextInt(8)];
    boolean byRows = random.nextBoolean();
    long[] keys = new long[length];
    Arrays.setAll(keys, i -> byRows || i == 0 ? i : keys[i - 1] + random.nextInt(4));
    Arrays.setAll(
        members,
        row ->
            IntStream.range(row < cut ? 0 : cut, row < cut ? cut : length)
                .filter(i -> keys[i] - keys[row] >= lower && keys[i] - keys[row] <= upper)
                .filter(i -> validity == null || Bits.get(validity, i))
                .toArray());
    return byRows
        ? new Frames().addRows(0, cut, lower, upper).addRows(cut, length, lower, upper)
        : new Frames()
            .addRange(keys, 0, cut, 0, cut, lower, upper)
            .addRange(keys, cut, length, cut, length, lower, upper);
  }

  private void checkDoubles(double[] values, int[][] members) {
    double[][] out = new double[4][members.length];
    sliding.avg(values, out[0]);
    sliding.varianceOfPopulation(values, out[1]);
    sliding.min(values, out[2]);
    sliding.max(values, out[3]);
    long[] valid = sliding.validity(1, Bits.none(members.length));
    for (int row = 0; row < members.length; row++) {
      double[] frame = Arrays.stream(members[row]).mapToDouble(i -> values[i]).toArray();
      assertThat(valid == null || Bits.get(valid, row)).isEqualTo(frame.length > 0);
      if (frame.length > 0) {
        double mean = Arrays.stream(frame).sum() / frame.length;
        double squares = Arrays.stream(frame).map(x -> (x - mean) * (x - mean)).sum();
        assertClose(out[0][row], mean);
        assertClose(out[1][row], squares / frame.length);
        assertThat(Double.valueOf(out[2][row])).isEqualTo(extreme(frame, 1));
        assertThat(Double.valueOf(out[3][row])).isEqualTo(extreme(frame, -1));
      }
    }
  }

  private void checkLongs(long[] values, int[][] members) {
    long[][] out = new long[4][members.length];
    sliding.count(out[0]);
    boolean fits = sliding.sum(values, out[1]);
    sliding.min(values, out[2]);
    sliding.max(values, out[3]);
    boolean allFit = true;
    for (int row = 0; row < members.length; row++) {
      long[] frame = Arrays.stream(members[row]).mapToLong(i -> values[i]).sorted().toArray();
      BigInteger sum =
          Arrays.stream(frame)
              .mapToObj(BigInteger::valueOf)
              .reduce(BigInteger.ZERO, BigInteger::add);
      allFit &= sum.bitLength() < Long.SIZE;
      assertThat(out[0][row]).isEqualTo(frame.length);
      assertThat(out[1][row]).isEqualTo(sum.longValue());
      if (frame.length > 0) {
        assertThat(out[2][row]).isEqualTo(frame[0]);
        assertThat(out[3][row]).isEqualTo(frame[frame.length - 1]);
      }
    }
    assertThat(fits).isEqualTo(allFit);
  }

  private static Double extreme(double[] frame, int sign) {
    return Arrays.stream(frame)
        .reduce((best, next) -> sign * SQLOrderingUtil.compareDoubles(next, best) < 0 ? next : best)
        .orElseThrow();
  }

  private static void assertClose(double actual, double expected) {
    if (Double.isFinite(expected)) {
      assertThat(Math.abs(actual - expected)).isLessThanOrEqualTo(1e-12 * Math.abs(expected));
    } else {
      assertThat(Double.valueOf(actual)).isEqualTo(Double.valueOf(expected));
    }
  }
}
