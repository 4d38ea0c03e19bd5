package io.github.ndarrayspark.format.internal.scan;

import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.filter.Filters;
import io.github.ndarrayspark.format.internal.filter.KeySet;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.LongVector;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.math.BigInteger;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Numbers the cells of a domain of whole numbers in row-major order, from 0. */
public final class CellIds {
  public static final String NAME = "id";

  /**
   * Beyond this many ids, a filter tests each axis on its own, which prunes less but costs less.
   */
  private static final int MOST_POINTS = 1024;

  private final long[] firsts;
  private final long[] sizes;

  private CellIds(long[] firsts, long[] sizes) {
    this.firsts = firsts;
    this.sizes = sizes;
  }

  /**
   * The numbering, or null if the array has a column of that name or its ids do not fit 63 bits.
   */
  public static CellIds of(ArraySchema schema) {
    long[] firsts = new long[schema.rank()];
    long[] sizes = new long[schema.rank()];
    BigInteger volume = BigInteger.ONE;
    for (int axis = 0; axis < firsts.length; axis++) {
      if (!(schema.dimensions().get(axis) instanceof Dimension.Discrete whole)
          || !whole.storedType().isInteger()) {
        return null;
      }
      firsts[axis] = whole.first();
      sizes[axis] = whole.last() - whole.first() + 1;
      volume =
          volume.multiply(
              BigInteger.valueOf(whole.last())
                  .subtract(BigInteger.valueOf(whole.first()))
                  .add(BigInteger.ONE));
    }
    boolean fits = volume.subtract(BigInteger.ONE).bitLength() < Long.SIZE;
    return firsts.length > 0 && fits && schema.indexOf(NAME) < 0
        ? new CellIds(firsts, sizes)
        : null;
  }

  public Vector ids(ShownCells cells) {
    long[] ids = new long[cells.count()];
    for (int axis = 0; axis < firsts.length; axis++) {
      long[] keys = Values.keys(cells.column(axis, new Scratch()));
      for (int i = 0; i < ids.length; i++) {
        ids[i] = ids[i] * sizes[axis] + (keys[i] - firsts[axis]);
      }
    }
    return new LongVector(DType.INT64, ids, ids.length, null);
  }

  /** A filter that passes at least the cells with these ids. */
  public Filter filter(long[] ids) {
    long[][] points = new long[firsts.length][ids.length];
    for (int i = 0; i < ids.length; i++) {
      long rest = ids[i];
      for (int axis = firsts.length - 1; axis >= 0; axis--) {
        points[axis][i] = firsts[axis] + Long.remainderUnsigned(rest, sizes[axis]);
        rest = Long.divideUnsigned(rest, sizes[axis]);
      }
    }
    if (ids.length > MOST_POINTS) {
      return onEveryAxis(axis -> KeySet.of(points[axis]));
    }
    return Filters.or(
        IntStream.range(0, ids.length)
            .mapToObj(i -> onEveryAxis(axis -> KeySet.of(points[axis][i])))
            .toList());
  }

  private Filter onEveryAxis(IntFunction<KeySet> keys) {
    return Filters.and(
        IntStream.range(0, firsts.length)
            .<Filter>mapToObj(axis -> new Filter.InKeys(axis, keys.apply(axis)))
            .toList());
  }
}
