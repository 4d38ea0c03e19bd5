package io.github.ndarrayspark.engine.internal.sorted.factor;

import io.github.ndarrayspark.engine.internal.sorted.column.Lane;
import java.util.Arrays;

/** Operations that look at NULLs. A doubt counts only in the rows where its input is chosen. */
enum Choices implements Op {
  IS_PRESENT {
    @Override
    public void run(Lane[] in, Lane out, int count) {
      Arrays.fill(out.longs, 0, count, 1);
      for (int word = 0; in[0].nulls.mayHaveAny() && word << 6 < count; word++) {
        for (long rest = in[0].nulls.word(word); rest != 0; rest &= rest - 1) {
          out.longs[(word << 6) + Long.numberOfTrailingZeros(rest)] = 0;
        }
      }
      out.doubts.add(in[0].doubts, count, 0);
    }
  },
  COALESCE {
    @Override
    public void run(Lane[] in, Lane out, int count) {
      out.putValues(in[0], count, 0);
      out.doubts.add(in[0].doubts, count, 0);
      for (int word = 0; in[0].nulls.mayHaveAny() && word << 6 < count; word++) {
        long missing = in[0].nulls.word(word);
        for (long rest = missing; rest != 0; rest &= rest - 1) {
          int row = (word << 6) + Long.numberOfTrailingZeros(rest);
          out.putValue(row, in[1], row);
        }
        mark(in[1], word, missing, out);
      }
    }
  },
  /** The condition is never NULL. */
  IF {
    @Override
    public void run(Lane[] in, Lane out, int count) {
      long[] flags = in[0].longs;
      if (out.isFloating()) {
        blend(flags, in[1].doubles, in[2].doubles, out.doubles, count);
      } else {
        blend(flags, in[1].longs, in[2].longs, out.longs, count);
      }
      out.doubts.add(in[0].doubts, count, 0);
      if (isMarked(in[1]) || isMarked(in[2])) {
        for (int word = 0; word << 6 < count; word++) {
          long chosen = 0;
          for (int row = word << 6; row < Math.min(count, (word + 1) << 6); row++) {
            chosen |= (flags[row] & 1) << row;
          }
          mark(in[1], word, chosen, out);
          mark(in[2], word, ~chosen, out);
        }
      }
    }
  };

  private static boolean isMarked(Lane lane) {
    return lane.nulls.mayHaveAny() || lane.doubts.mayHaveAny();
  }

  private static void mark(Lane source, int word, long chosen, Lane out) {
    out.nulls.setWord(word, source.nulls.word(word) & chosen);
    out.doubts.setWord(word, source.doubts.word(word) & chosen);
  }

  private static void blend(long[] flags, long[] yes, long[] no, long[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] = no[i] ^ ((yes[i] ^ no[i]) * flags[i]);
    }
  }

  private static void blend(long[] flags, double[] yes, double[] no, double[] out, int count) {
    for (int i = 0; i < count; i++) {
      long other = Double.doubleToRawLongBits(no[i]);
      long change = (Double.doubleToRawLongBits(yes[i]) ^ other) & -flags[i];
      out[i] = Double.longBitsToDouble(other ^ change);
    }
  }
}
