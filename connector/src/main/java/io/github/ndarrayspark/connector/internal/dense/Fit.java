package io.github.ndarrayspark.connector.internal.dense;

import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.format.internal.dense.Block;
import io.github.ndarrayspark.format.internal.dense.BlockWriter;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.Vectors;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * How the blocks of one grid become those of an array: moved along each axis, and matched by name.
 */
final class Fit implements Serializable {
  private final List<DType> types;
  private final long[] shifts;

  /** For each attribute of the array, the column of a block that holds it, or -1. */
  private final int[] columns;

  private final DenseSource.Borders borders;

  private Fit(ArraySchema target, long[] shifts, int[] columns) {
    this.types = target.attributes().stream().map(Field::type).toList();
    this.shifts = shifts;
    this.columns = columns;
    this.borders = new DenseSource.Borders(new long[shifts.length], new long[shifts.length]);
    for (int axis = 0; axis < shifts.length; axis++) {
      Dimension.Discrete dimension = (Dimension.Discrete) target.dimensions().get(axis);
      borders.extent()[axis] = dimension.extent();
      borders.first()[axis] =
          Math.floorMod(dimension.first(), dimension.extent())
              - Math.floorMod(shifts[axis], dimension.extent());
    }
  }

  /** Nothing where cells would need a cast, or where neighbours would not stay neighbours. */
  static Optional<Fit> of(ArraySchema source, ArraySchema target) {
    if (!BlockWriter.suits(source)
        || !BlockWriter.suits(target)
        || source.rank() != target.rank()) {
      return Optional.empty();
    }
    long[] shifts = new long[target.rank()];
    for (int axis = 0; axis < shifts.length; axis++) {
      OptionalLong shift =
          shift(
              (Dimension.Discrete) source.dimensions().get(axis),
              (Dimension.Discrete) target.dimensions().get(axis));
      if (shift.isEmpty()) {
        return Optional.empty();
      }
      shifts[axis] = shift.getAsLong();
    }
    int[] columns = new int[target.attributes().size()];
    Arrays.fill(columns, -1);
    for (int column = 0; column < source.attributes().size(); column++) {
      Field field = source.attributes().get(column);
      int place = target.indexOf(field.name());
      if (place < target.rank() || !isAlike(field, target.field(place))) {
        return Optional.empty();
      }
      columns[place - target.rank()] = column;
    }
    return Optional.of(new Fit(target, shifts, columns));
  }

  DenseSource.Borders borders() {
    return borders;
  }

  Block apply(Block block) {
    List<Vector> vectors = new ArrayList<>();
    for (int column = 0; column < columns.length; column++) {
      vectors.add(
          columns[column] < 0
              ? Vectors.nulls(types.get(column), block.box().cells())
              : block.columns().get(columns[column]));
    }
    return new Block(block.box().plus(shifts), vectors, block.present());
  }

  private static boolean isAlike(Field given, Field stored) {
    return Schemas.toStructField(given).dataType().equals(Schemas.toStructField(stored).dataType());
  }

  private static OptionalLong shift(Dimension.Discrete from, Dimension.Discrete to) {
    DType given = from.field().type();
    DType stored = to.field().type();
    if (!from.name().equalsIgnoreCase(to.name())
        || !(given.equals(stored) || (given.isInteger() && stored.equals(DType.INT64)))) {
      return OptionalLong.empty();
    } else if (from instanceof Dimension.Integral && to instanceof Dimension.Integral) {
      return OptionalLong.of(0);
    }
    // One of them has labels. The first coordinate tells the shift, and all others must agree.
    long span = from.last() - from.first();
    long start = to instanceof Dimension.Labelled ? find(to, shown(from, from.first())) : 0;
    if (to instanceof Dimension.Integral && shown(from, from.first()) instanceof Long first) {
      start = first;
    }
    if (span < 0
        || start < to.first()
        || start > to.last()
        || Long.compareUnsigned(span, to.last() - start) > 0) {
      return OptionalLong.empty();
    }
    for (long i = 0; i <= span; i++) {
      if (!shown(from, from.first() + i).equals(shown(to, start + i))) {
        return OptionalLong.empty();
      }
    }
    return OptionalLong.of(start - from.first());
  }

  private static long find(Dimension.Discrete axis, Object label) {
    for (long position = axis.first(); position <= axis.last(); position++) {
      if (shown(axis, position).equals(label)) {
        return position;
      }
    }
    return -1;
  }

  private static Object shown(Dimension.Discrete axis, long stored) {
    return axis instanceof Dimension.Labelled labelled
        ? Values.identity(labelled.labels(), (int) stored)
        : (Object) stored;
  }
}
