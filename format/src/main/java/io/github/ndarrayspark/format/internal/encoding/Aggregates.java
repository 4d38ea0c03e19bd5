package io.github.ndarrayspark.format.internal.encoding;

import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.BytesVector;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.LongVector;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.math.BigInteger;

/** Bounds and sums of canonical vectors. */
public final class Aggregates {
  private Aggregates() {}

  /** The least value for a sign of -1 and the greatest for 1; null if none has an order. */
  public static Object bound(Vector vector, int sign) {
    if (!vector.type().isScalar()) {
      return null;
    }
    int best = -1;
    if (vector instanceof BytesVector) {
      for (int i = 0; i < vector.length(); i++) {
        if (!vector.isNull(i) && (best < 0 || sign * compare(vector, i, best) > 0)) {
          best = i;
        }
      }
    } else {
      long bestKey = 0;
      for (int i = 0; i < vector.length(); i++) {
        long key = sign > 0 ? Values.key(vector, i) : ~Values.key(vector, i);
        if ((best < 0 || key > bestKey) && !vector.isNull(i)) {
          best = i;
          bestKey = key;
        }
      }
    }
    return best < 0 ? null : vector.get(best);
  }

  /** The sum of each value times its weight, where null stands for weights of one. */
  public static Number sum(Vector vector, int[] weights) {
    if (vector.nullCount() == vector.length()) {
      return null;
    }
    if (vector.type().isFloating()) {
      double sum = 0;
      for (int i = 0; i < vector.length(); i++) {
        if (!vector.isNull(i)) {
          sum += Words.asDouble(vector, i) * (weights == null ? 1 : weights[i]);
        }
      }
      return sum;
    }
    if (vector instanceof IntVector || vector instanceof LongVector) {
      // Weights add up to an int, so neither half can overflow.
      long high = 0;
      long low = 0;
      for (int i = 0; i < vector.length(); i++) {
        long value = vector.isNull(i) ? 0 : Words.get(vector, i);
        long weight = weights == null ? 1 : weights[i];
        high += (value >> 32) * weight;
        low += (value & 0xFFFFFFFFL) * weight;
      }
      return BigInteger.valueOf(high).shiftLeft(32).add(BigInteger.valueOf(low));
    }
    if (vector.type().kind() != DType.Kind.DECIMAL) {
      throw new IllegalArgumentException("Cannot sum " + vector.type());
    }
    BigInteger sum = BigInteger.ZERO;
    for (int i = 0; i < vector.length(); i++) {
      if (vector.get(i) instanceof byte[] unscaled) {
        BigInteger weight = BigInteger.valueOf(weights == null ? 1 : weights[i]);
        sum = sum.add(new BigInteger(unscaled).multiply(weight));
      }
    }
    return sum;
  }

  private static int compare(Vector vector, int i, int j) {
    return Integer.signum(Values.compare(vector, i, vector, j));
  }
}
