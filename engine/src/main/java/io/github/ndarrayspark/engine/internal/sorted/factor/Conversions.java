package io.github.ndarrayspark.engine.internal.sorted.factor;

import io.github.ndarrayspark.engine.internal.sorted.column.Lane;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.udfs.internal.fold.PairFolds;

/** Operations that change the kind of lane, or make NULLs of some values. */
enum Conversions implements Op.Strict {
  TO_DOUBLE {
    @Override
    public void compute(Lane[] in, Lane out, int count) {
      long[] values = in[0].longs;
      double[] result = out.doubles;
      for (int i = 0; i < count; i++) {
        result[i] = (double) values[i];
      }
    }
  },
  /** Whether one double is below another in Spark's order, by the sign of their difference. */
  LESS {
    @Override
    public void compute(Lane[] in, Lane out, int count) {
      double[] a = in[0].doubles;
      double[] b = in[1].doubles;
      long[] result = out.longs;
      for (int i = 0; i < count; i++) {
        double difference = a[i] - b[i] + 0.0;
        result[i] = Double.doubleToRawLongBits(difference) >>> 63;
        if (Double.isNaN(difference)) {
          result[i] = Double.isNaN(b[i]) && !Double.isNaN(a[i]) ? 1 : 0;
        }
      }
    }
  },
  /** Longs that compare as Spark compares the doubles. */
  TO_KEY {
    @Override
    public void compute(Lane[] in, Lane out, int count) {
      double[] values = in[0].doubles;
      long[] result = out.longs;
      for (int i = 0; i < count; i++) {
        result[i] = Values.key(values[i]);
      }
    }
  },
  /** From the three sums around the means, as {@link PairFolds.Correlation} has it. */
  CORRELATION {
    @Override
    public void compute(Lane[] in, Lane out, int count) {
      for (int i = 0; i < count; i++) {
        double xx = in[1].doubles[i];
        double yy = in[2].doubles[i];
        if (xx <= 0 || yy <= 0) {
          out.nulls.set(i);
        } else {
          out.doubles[i] = PairFolds.Correlation.of(in[0].doubles[i], xx, yy);
        }
      }
    }
  },
  NULL_IF_ZERO {
    @Override
    public void compute(Lane[] in, Lane out, int count) {
      out.putValues(in[0], count, 0);
      for (int i = 0; i < count; i++) {
        if (out.isFloating() ? out.doubles[i] == 0 : out.longs[i] == 0) {
          out.nulls.set(i);
        }
      }
    }
  },
  NULL_UNLESS_FINITE {
    @Override
    public void compute(Lane[] in, Lane out, int count) {
      out.putValues(in[0], count, 0);
      for (int i = 0; i < count; i++) {
        if (!Double.isFinite(out.doubles[i])) {
          out.nulls.set(i);
        }
      }
    }
  }
}
