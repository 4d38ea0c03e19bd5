package io.github.ndarrayspark.format.internal.tile;

import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.function.BiConsumer;

/**
 * Ranges of the curve, each small enough to tile in memory. Bounds fall on the coarsest border that
 * will do, so a grid tile is cut only when it alone overfills a bucket.
 */
public final class Buckets implements Serializable {
  private final List<byte[]> bounds = new ArrayList<>();
  private final List<Long> sizes = new ArrayList<>(List.of(0L));
  private final long bucketBytes;
  private int leastIgnored = Long.BYTES;

  /** One cell's {@link TileGrid#place place}, standing for so many bytes of input. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared by equals.
  public record Sample(byte[] place, long bytes) implements Serializable {}

  public Buckets(List<Sample> samples, long bucketBytes) {
    this.bucketBytes = bucketBytes;
    List<Sample> sorted = new ArrayList<>(samples);
    sorted.sort(Comparator.comparing(Sample::place, Arrays::compareUnsigned));
    long[] totals = new long[sorted.size() + 1];
    for (int i = 0; i < sorted.size(); i++) {
      totals[i + 1] = totals[i] + sorted.get(i).bytes();
    }
    // Walks the binary tree of places from the left, opening only the nodes that are too heavy.
    Deque<Node> pending = new ArrayDeque<>(List.of(new Node(0, sorted.size(), null)));
    while (!sorted.isEmpty() && !pending.isEmpty()) {
      Node node = pending.pop();
      long bytes = totals[node.to] - totals[node.from];
      byte[] border =
          bytes <= bucketBytes
              ? null
              : border(sorted.get(node.from).place(), sorted.get(node.to - 1).place());
      if (border == null) {
        append(node.start, bytes);
      } else {
        leastIgnored =
            Math.min(leastIgnored, sorted.get(node.to - 1).place().length - border.length);
        int middle = node.from;
        while (Arrays.compareUnsigned(sorted.get(middle).place(), border) < 0) {
          middle++;
        }
        pending.push(new Node(middle, node.to, border));
        pending.push(new Node(node.from, middle, node.start));
      }
    }
  }

  public int count() {
    return sizes.size();
  }

  /** Whether a cell's bucket can depend on the last so many bytes of its tail. */
  public boolean dependOnLast(int bytes) {
    return leastIgnored < bytes;
  }

  /** Deals the buckets, in order, into at most so many shares of about equal size. */
  public int[] shares(int most) {
    double total = Math.max(1, sizes.stream().mapToLong(Long::longValue).sum());
    int[] shares = new int[count()];
    long before = 0;
    for (int bucket = 0; bucket < shares.length; bucket++) {
      int ideal = (int) ((before + sizes.get(bucket) / 2.0) / total * most);
      shares[bucket] =
          bucket == 0 ? 0 : Math.min(Math.min(ideal, most - 1), shares[bucket - 1] + 1);
      before += sizes.get(bucket);
    }
    return shares;
  }

  /** Hands each bucket its piece of the cells, whose places end in the given tail. */
  public void scatter(TileGrid grid, Cells cells, long tail, BiConsumer<Integer, Cells> sink) {
    TileGrid.Grouping grouping = grid.group(cells);
    int[] bucketOfTile = grouping.places().stream().mapToInt(this::bucketOfWhole).toArray();
    int[] bucketOfCell = grouping.tileOfCell();
    for (int cell = 0; cell < bucketOfCell.length; cell++) {
      int bucket = bucketOfTile[bucketOfCell[cell]];
      bucketOfCell[cell] = bucket >= 0 ? bucket : bucketOf(grid.place(cells, cell, tail));
    }
    int[][] rows = RowSorter.partition(bucketOfCell, count());
    for (int bucket = 0; bucket < rows.length; bucket++) {
      if (rows[bucket].length > 0) {
        sink.accept(
            bucket, rows[bucket].length == cells.length() ? cells : cells.take(rows[bucket]));
      }
    }
  }

  /** The bucket of all places that begin so, or -1 if a bound runs between them. */
  private int bucketOfWhole(byte[] beginning) {
    int bucket = bucketOf(beginning);
    boolean cut =
        bucket < bounds.size()
            && Arrays.mismatch(bounds.get(bucket), beginning) == beginning.length;
    return cut ? -1 : bucket;
  }

  private int bucketOf(byte[] place) {
    int at = Collections.binarySearch(bounds, place, Arrays::compareUnsigned);
    return at < 0 ? -at - 1 : at + 1;
  }

  private void append(byte[] start, long bytes) {
    int last = sizes.size() - 1;
    if (start == null || sizes.get(last) + bytes <= bucketBytes) {
      sizes.set(last, sizes.get(last) + bytes);
    } else {
      bounds.add(start);
      sizes.add(bytes);
    }
  }

  /** The shortest place above {@code low} and at most {@code high}; null if they are equal. */
  private static byte[] border(byte[] low, byte[] high) {
    int at = Arrays.mismatch(low, high);
    if (at < 0) {
      return null;
    }
    byte[] border = Arrays.copyOf(high, at + 1);
    border[at] &= (byte) -Integer.highestOneBit((low[at] ^ high[at]) & 0xFF);
    return border;
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared by equals.
  private record Node(int from, int to, byte[] start) {}
}
