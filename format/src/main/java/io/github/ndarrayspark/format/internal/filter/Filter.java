package io.github.ndarrayspark.format.internal.filter;

import io.github.ndarrayspark.format.internal.encoding.Match;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.BytesVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * A condition on cells, over stored values. It has no negation, so unknown can count as false.
 * {@link Filters} builds them.
 */
public sealed interface Filter extends Serializable {
  /** The cells that a filter tests. */
  interface Source {
    int length();

    Vector column(int column);

    /** The cells whose value in the column is in the set. */
    default long[] mask(int column, KeySet keys) {
      return mask(column, keys.match());
    }

    default long[] mask(int column, Match match) {
      return match.mask(column(column));
    }

    /** The cells that are not null in the column, or null if all are. */
    default long[] validity(int column) {
      return column(column).validity();
    }
  }

  /** A filter that agrees with this one on cells within the ranges; often a constant. */
  Filter narrow(Ranges ranges);

  /** A new bitmap of the cells that pass. */
  long[] mask(Source cells);

  /** The columns that it reads, possibly repeated. */
  IntStream columns();

  /** Everything, or nothing. */
  enum Constant implements Filter {
    ALL,
    NONE;

    @Override
    public Filter narrow(Ranges ranges) {
      return this;
    }

    @Override
    public long[] mask(Source cells) {
      return this == ALL ? Bits.all(cells.length()) : Bits.none(cells.length());
    }

    @Override
    public IntStream columns() {
      return IntStream.empty();
    }
  }

  /** All of the parts, or any of them. */
  record Junction(boolean needsAll, List<Filter> parts) implements Filter {
    @Override
    public Filter narrow(Ranges ranges) {
      Filter decisive = needsAll ? Constant.NONE : Constant.ALL;
      List<Filter> open = new ArrayList<>();
      for (Filter part : parts) {
        Filter narrowed = part.narrow(ranges);
        if (narrowed == decisive) {
          return decisive;
        } else if (!(narrowed instanceof Constant)) {
          open.add(narrowed);
        }
      }
      return of(needsAll, open);
    }

    static Filter of(boolean needsAll, List<Filter> parts) {
      if (parts.isEmpty()) {
        return needsAll ? Constant.ALL : Constant.NONE;
      }
      return parts.size() == 1 ? parts.get(0) : new Junction(needsAll, parts);
    }

    @Override
    public long[] mask(Source cells) {
      long[] mask = parts.get(0).mask(cells);
      for (Filter part : parts.subList(1, parts.size())) {
        mask = needsAll ? Bits.and(mask, part.mask(cells)) : Bits.or(mask, part.mask(cells));
      }
      return mask;
    }

    @Override
    public IntStream columns() {
      return parts.stream().flatMapToInt(Filter::columns);
    }
  }

  /** The cells of one tile that are set in a bitmap. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared by equals.
  record Positions(long[] bits) implements Filter {
    @Override
    public Filter narrow(Ranges ranges) {
      return this;
    }

    @Override
    public long[] mask(Source cells) {
      return bits.clone();
    }

    @Override
    public IntStream columns() {
      return IntStream.empty();
    }
  }

  /**
   * A filter that differs from tile to tile. It stays within a task, and is narrowed before use.
   */
  record ByTile(Function<Ranges, Optional<Filter>> choice) implements Filter {
    @Override
    public Filter narrow(Ranges tile) {
      return choice.apply(tile).orElse(this);
    }

    @Override
    public long[] mask(Source cells) {
      throw new IllegalStateException("The filter was not narrowed to a tile");
    }

    @Override
    public IntStream columns() {
      return IntStream.empty();
    }
  }

  /** A test of one column. */
  sealed interface Leaf extends Filter {
    int column();

    Filter within(ColumnRange range);

    @Override
    default Filter narrow(Ranges ranges) {
      ColumnRange range = ranges.range(column());
      return range == null ? this : within(range);
    }

    @Override
    default IntStream columns() {
      return IntStream.of(column());
    }
  }

  /** IS NULL, or IS NOT NULL. */
  record NullTest(int column, boolean wantsNull) implements Leaf {
    @Override
    public Filter within(ColumnRange range) {
      if (range.hasNull() && range.hasValue()) {
        return this;
      }
      return range.hasNull() == wantsNull ? Constant.ALL : Constant.NONE;
    }

    @Override
    public long[] mask(Source cells) {
      long[] valid = Bits.and(Bits.all(cells.length()), cells.validity(column));
      return wantsNull ? Bits.andNot(Bits.all(cells.length()), valid) : valid;
    }
  }

  /** A fixed-width value lies in a set. */
  record InKeys(int column, KeySet keys) implements Leaf {
    @Override
    public Filter within(ColumnRange range) {
      if (!range.hasValue() || !keys.meets(range.min(), range.max())) {
        return Constant.NONE;
      }
      return !range.hasNull() && keys.holds(range.min(), range.max()) ? Constant.ALL : this;
    }

    @Override
    public long[] mask(Source cells) {
      return cells.mask(column, keys);
    }
  }

  /** A string or binary value lies in a set. */
  record InBytes(int column, BytesSet values) implements Leaf {
    @Override
    public Filter within(ColumnRange range) {
      if (!range.hasValue() || !values.meets(range)) {
        return Constant.NONE;
      }
      return !range.hasNull() && values.holds(range) ? Constant.ALL : this;
    }

    @Override
    public long[] mask(Source cells) {
      return cells.mask(column, stored -> values.mask((BytesVector) stored));
    }
  }
}
