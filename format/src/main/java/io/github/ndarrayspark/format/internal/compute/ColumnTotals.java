package io.github.ndarrayspark.format.internal.compute;

import io.github.ndarrayspark.format.internal.compute.Measure.Kind;
import io.github.ndarrayspark.format.internal.file.Tile;
import io.github.ndarrayspark.format.internal.filter.ColumnRange;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.DoubleVector;
import io.github.ndarrayspark.format.internal.vector.FloatVector;
import io.github.ndarrayspark.format.internal.vector.LongVector;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.Arrays;
import java.util.Set;

/** The running aggregates of one column, for every group. Those not asked for stay null. */
final class ColumnTotals {
  private final int column;
  private final DType type;
  private long[] nulls = new long[0];
  private long[] wholeSums;
  private double[] realSums;

  /** Inverted, so that one loop keeps both extremes. */
  private long[] least;

  private long[] greatest;

  ColumnTotals(ArraySchema schema, int column, Set<Kind> kinds) {
    this.column = column;
    this.type = schema.storedType(column);
    boolean sums = kinds.contains(Kind.SUM) || kinds.contains(Kind.AVG);
    wholeSums = sums && type.isInteger() ? new long[0] : null;
    realSums = sums && type.isFloating() ? new double[0] : null;
    least = kinds.contains(Kind.MIN) ? new long[0] : null;
    greatest = kinds.contains(Kind.MAX) ? new long[0] : null;
  }

  void reserve(int groups) {
    int known = nulls.length;
    if (groups > known) {
      int size = Math.max(groups, 2 * known);
      nulls = Arrays.copyOf(nulls, size);
      wholeSums = wholeSums == null ? null : Arrays.copyOf(wholeSums, size);
      realSums = realSums == null ? null : Arrays.copyOf(realSums, size);
      least = extend(least, size);
      greatest = extend(greatest, size);
    }
  }

  /** Adds a whole tile to one group, from its statistics. */
  void add(Tile tile, int group) {
    nulls[group] += tile.nullCount(column);
    ColumnRange range = tile.range(column);
    if (!range.hasValue()) {
      return;
    }
    if (wholeSums != null) {
      wholeSums[group] += tile.sum(column).longValue();
    }
    if (realSums != null) {
      realSums[group] += tile.sum(column).doubleValue();
    }
    if (least != null) {
      least[group] = Math.max(least[group], ~range.min());
    }
    if (greatest != null) {
      greatest[group] = Math.max(greatest[group], range.max());
    }
  }

  void add(Vector values, Placement placement) {
    if (values.nullCount() > 0) {
      int length = values.length();
      Placement each = placement.expand();
      Folds.count(
          each.take(Bits.positions(Bits.andNot(Bits.all(length), values.validity()), length)),
          nulls);
      int[] present = Bits.positions(values.validity(), length);
      add(values.take(present), each.take(present));
      return;
    }
    if (realSums != null && values instanceof FloatVector floats) {
      Folds.sum(floats.values(), placement, realSums);
    } else if (realSums != null) {
      Folds.sum(((DoubleVector) values).values(), placement, realSums);
    }
    long[] keys =
        wholeSums != null || least != null || greatest != null ? Values.keys(values) : null;
    if (wholeSums != null) {
      Folds.sum(keys, placement, wholeSums);
    }
    if (least != null) {
      Folds.greatest(keys, -1L, placement, least);
    }
    if (greatest != null) {
      Folds.greatest(keys, 0, placement, greatest);
    }
  }

  /** One aggregate of some groups, given how many cells each group has. */
  Vector result(Kind kind, int[] groups, long[] cells) {
    int size = groups.length;
    long[] counts = new long[size];
    long[] valid = Bits.none(size);
    for (int i = 0; i < size; i++) {
      counts[i] = cells[groups[i]] - nulls[groups[i]];
      valid[i >>> 6] |= (long) Long.signum(counts[i]) << i;
    }
    long[] validity = Bits.count(valid, size) == size ? null : valid;
    if (kind == Kind.COUNT) {
      return new LongVector(DType.INT64, counts, size, null);
    } else if (kind == Kind.AVG || (kind == Kind.SUM && realSums != null)) {
      double[] values = new double[size];
      for (int i = 0; i < size; i++) {
        double sum = realSums != null ? realSums[groups[i]] : (double) wholeSums[groups[i]];
        values[i] = kind == Kind.AVG ? sum / (double) counts[i] : sum;
      }
      return new DoubleVector(DType.FLOAT64, values, size, validity);
    }
    long[] source = kind == Kind.SUM ? wholeSums : kind == Kind.MIN ? least : greatest;
    long[] keys = new long[size];
    Arrays.setAll(keys, i -> kind == Kind.MIN ? ~source[groups[i]] : source[groups[i]]);
    return Values.ofKeys(kind == Kind.SUM ? DType.INT64 : type, keys, validity);
  }

  private static long[] extend(long[] extremes, int size) {
    if (extremes == null) {
      return null;
    }
    long[] longer = Arrays.copyOf(extremes, size);
    Arrays.fill(longer, extremes.length, size, Long.MIN_VALUE);
    return longer;
  }
}
