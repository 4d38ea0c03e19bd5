package io.github.ndarrayspark.engine.internal.sorted.factor;

import io.github.ndarrayspark.engine.internal.sorted.column.Lane;

/** Operations on doubles. Each is a loop of its own, simple enough for the JIT to vectorise. */
enum Floats implements Op.Strict {
  ADD {
    @Override
    void apply(double[] a, double[] b, double[] out, int count) {
      for (int i = 0; i < count; i++) {
        out[i] = a[i] + b[i];
      }
    }
  },
  SUBTRACT {
    @Override
    void apply(double[] a, double[] b, double[] out, int count) {
      for (int i = 0; i < count; i++) {
        out[i] = a[i] - b[i];
      }
    }
  },
  MULTIPLY {
    @Override
    void apply(double[] a, double[] b, double[] out, int count) {
      for (int i = 0; i < count; i++) {
        out[i] = a[i] * b[i];
      }
    }
  },
  DIVIDE {
    @Override
    void apply(double[] a, double[] b, double[] out, int count) {
      for (int i = 0; i < count; i++) {
        out[i] = a[i] / b[i];
      }
    }
  },
  NEGATE {
    @Override
    void apply(double[] a, double[] b, double[] out, int count) {
      for (int i = 0; i < count; i++) {
        out[i] = -a[i];
      }
    }
  },
  ABS {
    @Override
    void apply(double[] a, double[] b, double[] out, int count) {
      for (int i = 0; i < count; i++) {
        out[i] = Math.abs(a[i]);
      }
    }
  },
  SQRT {
    @Override
    void apply(double[] a, double[] b, double[] out, int count) {
      for (int i = 0; i < count; i++) {
        out[i] = Math.sqrt(a[i]);
      }
    }
  },
  SIGN {
    @Override
    void apply(double[] a, double[] b, double[] out, int count) {
      for (int i = 0; i < count; i++) {
        out[i] = Math.signum(a[i]);
      }
    }
  },
  /** Makes all NaNs one, and both zeros. */
  NORMALIZE {
    @Override
    void apply(double[] a, double[] b, double[] out, int count) {
      for (int i = 0; i < count; i++) {
        out[i] = Double.isNaN(a[i]) ? Double.NaN : a[i] + 0.0;
      }
    }
  },
  /** Rounding a double's sum or product of floats gives the floats' own. */
  TO_FLOAT {
    @Override
    void apply(double[] a, double[] b, double[] out, int count) {
      for (int i = 0; i < count; i++) {
        out[i] = (float) a[i];
      }
    }
  };

  /** With one operand, {@code b} is {@code a}. */
  abstract void apply(double[] a, double[] b, double[] out, int count);

  @Override
  public void compute(Lane[] in, Lane out, int count) {
    apply(in[0].doubles, in[in.length - 1].doubles, out.doubles, count);
  }
}
