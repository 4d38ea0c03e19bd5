package io.github.ndarrayspark.engine.internal.sorted.window;

import io.github.ndarrayspark.engine.internal.frame.Frames;
import io.github.ndarrayspark.engine.internal.frame.Sliding;
import io.github.ndarrayspark.engine.internal.sorted.column.Lane;
import io.github.ndarrayspark.engine.internal.sorted.column.Piece;
import io.github.ndarrayspark.engine.internal.sorted.column.RowBlock;
import io.github.ndarrayspark.engine.internal.sorted.column.Series;
import io.github.ndarrayspark.engine.internal.sorted.column.SeriesFactory;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Bits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The consecutive rows that a window has at hand: those whose results are due, with those before
 * and after that their frames reach. Positions count from the first.
 */
public final class Span {
  /** A batch, and the number in the task of its first row. */
  record Held(RowBlock batch, long start) {
    long end() {
      return start + batch.rows();
    }
  }

  /** Takes a partition as far as it is at hand, and its rows that are due. */
  @FunctionalInterface
  interface Visitor {
    void visit(int first, int stop, int from, int to);
  }

  private final List<Held> held = new ArrayList<>();
  private final Map<RowFrame, Frames> frames = new HashMap<>();
  private final Sliding sliding = new Sliding();
  private final Lane[] lanes = new Lane[4];

  /** A bit for each row that starts a partition. */
  private BitSet starts = new BitSet();

  /** Each row's order key, or null if none is needed. */
  private long[] keys;

  private long base;
  private int length;
  private int from;
  private int to;

  /** The number in the task of the row at position 0. */
  long base() {
    return base;
  }

  int length() {
    return length;
  }

  /** The first row that is due. */
  int from() {
    return from;
  }

  int to() {
    return to;
  }

  int rows() {
    return to - from;
  }

  List<Held> held() {
    return held;
  }

  long key(int row) {
    return keys[row];
  }

  boolean startsPartition(int row) {
    return starts.get(row);
  }

  /** Where a row's partition starts, as far as it is at hand. */
  int partitionStart(int row) {
    return Math.max(0, starts.previousSetBit(row));
  }

  int clamp(long row) {
    return (int) Math.max(0, Math.min(length, row));
  }

  /** Takes over a batch, with the rows of it that start partitions and perhaps their keys. */
  void append(RowBlock batch, long[] partitionStarts, long[] orderKeys) {
    int total = Math.addExact(length, batch.rows());
    for (int row : Bits.positions(partitionStarts, batch.rows())) {
      starts.set(length + row);
    }
    if (orderKeys != null) {
      if (keys == null || keys.length < total) {
        keys = Arrays.copyOf(keys == null ? new long[0] : keys, total + total / 2);
      }
      System.arraycopy(orderKeys, 0, keys, length, batch.rows());
    }
    held.add(new Held(batch, base + length));
    length = total;
  }

  /** Makes the rows due that follow those due last, up to a position. */
  void reach(int end) {
    from = to;
    to = end;
    frames.values().forEach(Frames::clear);
  }

  /** Lets go of the rows before a position, which becomes 0. */
  void dropBefore(int row) {
    starts = starts.get(row, length);
    length -= row;
    base += row;
    from -= row;
    to -= row;
    if (keys != null) {
      System.arraycopy(keys, row, keys, 0, length);
    }
    List<Held> spent = held.subList(0, length == 0 ? held.size() : indexOf(0));
    spent.forEach(each -> each.batch.arena().release());
    spent.clear();
  }

  void forEachPartition(Visitor visitor) {
    for (int first = partitionStart(from), stop; first < to; first = stop) {
      stop = starts.nextSetBit(first + 1);
      stop = stop < 0 ? length : stop;
      visitor.visit(first, stop, Math.max(from, first), Math.min(to, stop));
    }
  }

  /** One frame for each row that is due. */
  Frames frames(RowFrame frame) {
    Frames made = frames.computeIfAbsent(frame, key -> new Frames());
    if (made.count() == 0) {
      forEachPartition(
          (first, stop, start, end) -> {
            if (frame.byRows()) {
              made.addRows(first, stop, start, end, frame.lower(), frame.upper());
            } else {
              made.addRange(keys, first, stop, start, end, frame.lower(), frame.upper());
            }
          });
    }
    return made;
  }

  Sliding sliding() {
    return sliding;
  }

  DType type(int column) {
    return held.get(0).batch.column(column).type();
  }

  /** All rows of a column. */
  Series column(int column) {
    return SeriesFactory.splice(pieces(column, 0, length));
  }

  /** A level of a column, which lasts until the next call for the same one of two operands. */
  Lane load(int operand, Series column, int level) {
    int slot = 2 * operand + (level != Series.SIZES && column.isFloating() ? 1 : 0);
    lanes[slot] = column.load(level, lanes[slot]);
    return lanes[slot];
  }

  List<Piece> pieces(int column, int start, int end) {
    List<Piece> pieces = new ArrayList<>();
    for (int row = start, index = indexOf(start); row < end; index++) {
      Held each = held.get(index);
      int offset = (int) (each.start - base);
      int stop = Math.min(end, offset + each.batch.rows());
      pieces.add(new Piece(each.batch.column(column), row - offset, stop - offset));
      row = stop;
    }
    return pieces;
  }

  /** Which batch holds a row. */
  int indexOf(int row) {
    int found =
        Collections.binarySearch(
            held, new Held(null, base + row), Comparator.comparingLong(Held::start));
    return found < 0 ? -found - 2 : found;
  }
}
