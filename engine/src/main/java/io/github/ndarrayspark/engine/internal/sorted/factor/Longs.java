package io.github.ndarrayspark.engine.internal.sorted.factor;

import io.github.ndarrayspark.engine.internal.sorted.column.Lane;

/** Operations on longs, which wrap around. None branches, so the JIT can vectorise them. */
enum Longs implements Op.Strict {
  ADD {
    @Override
    void apply(long[] a, long[] b, long[] out, int count) {
      for (int i = 0; i < count; i++) {
        out[i] = a[i] + b[i];
      }
    }
  },
  SUBTRACT {
    @Override
    void apply(long[] a, long[] b, long[] out, int count) {
      for (int i = 0; i < count; i++) {
        out[i] = a[i] - b[i];
      }
    }
  },
  MULTIPLY {
    @Override
    void apply(long[] a, long[] b, long[] out, int count) {
      for (int i = 0; i < count; i++) {
        out[i] = a[i] * b[i];
      }
    }
  },
  AND {
    @Override
    void apply(long[] a, long[] b, long[] out, int count) {
      for (int i = 0; i < count; i++) {
        out[i] = a[i] & b[i];
      }
    }
  },
  XOR {
    @Override
    void apply(long[] a, long[] b, long[] out, int count) {
      for (int i = 0; i < count; i++) {
        out[i] = a[i] ^ b[i];
      }
    }
  },
  LESS {
    @Override
    void apply(long[] a, long[] b, long[] out, int count) {
      for (int i = 0; i < count; i++) {
        long difference = a[i] - b[i];
        out[i] = (difference ^ ((a[i] ^ b[i]) & (difference ^ a[i]))) >>> 63;
      }
    }
  },
  DIFFERENT {
    @Override
    void apply(long[] a, long[] b, long[] out, int count) {
      for (int i = 0; i < count; i++) {
        out[i] = ((a[i] - b[i]) | (b[i] - a[i])) >>> 63;
      }
    }
  };

  abstract void apply(long[] a, long[] b, long[] out, int count);

  @Override
  public void compute(Lane[] in, Lane out, int count) {
    apply(in[0].longs, in[1].longs, out.longs, count);
  }
}
