package io.github.ndarrayspark.engine.internal.sorted.column;

import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.List;
import java.util.stream.IntStream;

/** Ways to make columns. */
public final class SeriesFactory {
  private SeriesFactory() {}

  public static Series of(Vector vector) {
    return new Canonical(vector.type(), vector);
  }

  /** Scalars of a type, over the first values of a lane. */
  public static Series of(DType type, Lane values, int length) {
    return new Canonical(type, values.wide(length));
  }

  /** Arrays of one size, from their items level by level. */
  public static Series ofLevels(Vector items, int length) {
    return new Levels(DType.listOf(items.type()), length, items, null);
  }

  /**
   * Arrays, from a lane of their items level by level, which are NULL past an array's end.
   *
   * @param sizes null if every array has every level
   */
  public static Series ofLevels(DType type, int length, int width, Lane items, Lane sizes) {
    boolean isFull = sizes == null || !sizes.nulls.mayHaveAny();
    for (int row = 0; sizes != null && isFull && row < length; row++) {
      isFull = sizes.longs[row] == width;
    }
    return new Levels(type, length, items.wide(length * width), isFull ? null : sizes.wide(length));
  }

  /** A view of pieces end to end. There is at least one, and none is empty. */
  public static Series splice(List<Piece> pieces) {
    Series first = pieces.get(0).column();
    int length = pieces.stream().mapToInt(Piece::length).sum();
    if (pieces.size() == 1 && length == first.length()) {
      return first;
    } else if (first instanceof Fields struct) {
      return new Fields(
          IntStream.range(0, struct.fields().size())
              .mapToObj(i -> splice(pieces.stream().map(piece -> field(piece, i)).toList()))
              .toList());
    } else if (first instanceof Repeated one && pieces.stream().allMatch(p -> repeats(p, one))) {
      return new Repeated(one.value(), length);
    }
    return new Spliced(first.type(), length, 0, pieces, null);
  }

  /**
   * A view of pieces end to end from the row {@code at}.
   *
   * @param validity the rows that are not made NULL, which lie within the pieces; null for all
   */
  public static Series shift(DType type, int length, int at, List<Piece> pieces, long[] validity) {
    return new Spliced(type, length, at, pieces, validity);
  }

  /** A copy of the rows at one or more positions, which needs nothing of the source's arena. */
  public static Series copy(Series source, int[] positions, Arena arena) {
    int length = positions.length;
    if (source instanceof Fields struct) {
      return struct.map(field -> copy(field, positions, arena));
    } else if (source instanceof Repeated one) {
      return new Repeated(one.value(), length);
    } else if (!source.movesByLevel()) {
      return of(source.vector().take(positions));
    }
    int width = source.shape().width();
    Lane items = arena.lane(source.isFloating(), length * width);
    for (int level = 0; level < width; level++) {
      items.gather(arena.passing(source, level), positions, level * length);
    }
    if (!source.isArray()) {
      return of(source.type(), items, length);
    }
    Lane sizes = arena.lane(false, length);
    sizes.gather(arena.passing(source, Series.SIZES), positions, 0);
    return ofLevels(source.type(), length, width, items, sizes);
  }

  /** As {@link #copy}, but only if and when it is read, so the source must last. */
  public static Series take(Series source, int[] positions, Arena arena) {
    return source instanceof Fields || source instanceof Repeated
        ? copy(source, positions, arena)
        : new Taken(source.type(), positions.length, () -> copy(source, positions, arena));
  }

  private static Piece field(Piece piece, int index) {
    return new Piece(((Fields) piece.column()).fields().get(index), piece.from(), piece.to());
  }

  private static boolean repeats(Piece piece, Repeated one) {
    return piece.column() instanceof Repeated other
        && Values.compare(one.value(), 0, other.value(), 0) == 0;
  }
}
