package io.github.ndarrayspark.format.internal.encoding;

import io.github.ndarrayspark.format.internal.vector.BoolVector;
import io.github.ndarrayspark.format.internal.vector.ListVector;
import io.github.ndarrayspark.format.internal.vector.StructVector;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;

/**
 * The nine statistics of an array. Values are ordered as in Spark SQL: null first, NaN last, and
 * -0.0 equal to 0.0. Lists have no order here, so they have no bounds and are never sorted.
 *
 * @param trueCount how many values are true; 0 unless the type is BOOL
 * @param min the least value that is not null, boxed as by {@link Vector#get}; or null
 * @param max the greatest such value
 * @param uncompressedSize the bytes of the canonical form
 */
public record Statistics(
    int nullCount,
    int trueCount,
    int runCount,
    boolean isConstant,
    boolean isSorted,
    boolean isStrictSorted,
    Object min,
    Object max,
    long uncompressedSize) {

  /** Measures a vector. */
  public static Statistics of(Vector vector) {
    boolean ordered = vector.type().isScalar();
    int runs = Math.min(1, vector.length());
    boolean sorted = ordered;
    int least = -1;
    int greatest = -1;
    for (int i = 0; i < vector.length(); i++) {
      int order = i == 0 ? 0 : compare(vector, i - 1, i);
      runs += order == 0 ? 0 : 1;
      sorted &= order <= 0;
      if (ordered && !vector.isNull(i)) {
        least = least < 0 || compare(vector, i, least) < 0 ? i : least;
        greatest = greatest < 0 || compare(vector, i, greatest) > 0 ? i : greatest;
      }
    }
    return new Statistics(
        vector.nullCount(),
        vector instanceof BoolVector bools ? trueCount(bools) : 0,
        runs,
        runs <= 1,
        sorted,
        sorted && runs == vector.length(),
        least < 0 ? null : vector.get(least),
        greatest < 0 ? null : vector.get(greatest),
        vector.byteSize());
  }

  private static int trueCount(BoolVector vector) {
    int count = 0;
    for (int i = 0; i < vector.length(); i++) {
      count += vector.value(i) && !vector.isNull(i) ? 1 : 0;
    }
    return count;
  }

  private static int compare(Vector vector, int i, int j) {
    if (vector instanceof StructVector structs && !vector.isNull(i) && !vector.isNull(j)) {
      return structs.members().stream()
          .mapToInt(member -> compare(member, i, j))
          .filter(order -> order != 0)
          .findFirst()
          .orElse(0);
    }
    if (!(vector instanceof ListVector lists) || vector.isNull(i) || vector.isNull(j)) {
      return Values.compare(vector, i, vector, j);
    }
    int[] offsets = lists.offsets();
    int size = offsets[i + 1] - offsets[i];
    int order = Integer.compare(size, offsets[j + 1] - offsets[j]);
    for (int item = 0; order == 0 && item < size; item++) {
      order = compare(lists.elements(), offsets[i] + item, offsets[j] + item);
    }
    return order;
  }
}
