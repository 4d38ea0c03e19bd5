package io.github.ndarrayspark.format.internal.encoding.predicted;

import io.github.ndarrayspark.format.internal.encoding.NodeReader;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.encoding.Selection;
import io.github.ndarrayspark.format.internal.encoding.Words;
import io.github.ndarrayspark.format.internal.encoding.buffers.Kernels;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.BoolVector;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.Arrays;

/** One decode of a node of {@link PredictedEncoding}. A plane's work stays in the nearest cache. */
final class PlaneReader {
  private final PlaneLayout layout;
  private final Planes planes;
  private final Scratch scratch;
  private final long[] kept;
  private final int[] codes;
  private final Rice.Reader rice;
  private final int[] residuals;
  private final int[] units;
  private final byte[] tails;
  private int[] now;
  private int[] before;

  PlaneReader(PlaneLayout layout, Scratch scratch) {
    this.layout = layout;
    this.planes = layout.planes;
    this.scratch = scratch;
    this.kept = layout.kept == null ? null : ((BoolVector) layout.kept.all(scratch)).bits();
    this.codes = layout.codes.ints(scratch);
    this.rice = new Rice.Reader(layout.bytes, layout.shift, planes.cells(), scratch);
    this.residuals = scratch.ints(planes.cells() + 2 * Rice.GROUP);
    this.units = scratch.ints(planes.cells() + 2 * Rice.GROUP);
    this.tails = layout.split == null ? null : scratch.bytes(FixedPoint.room(planes.cells()));
    int size = Kernels.planeSize(planes.rows(), planes.width());
    this.now = scratch.ints(size);
    this.before = planes.chain() > 1 ? scratch.ints(size) : now;
    int margin = 2 * Kernels.rowStride(planes.width());
    Arrays.fill(now, 0, margin, 0);
    Arrays.fill(before, 0, margin, 0);
  }

  Vector read(DType type, Selection selection) {
    int cells = planes.cells();
    int first = selection.from() / cells;
    int[] rows = rowsOf(selection);
    int end = (rows.length - 1) * cells + rows[rows.length - 1] * planes.width();
    layout.loader.load(
        layout.offsets[2 * (first - first % planes.chain())], layout.offsets[2 * rows.length]);
    Vector out = Words.allocate(type, end - first * cells, scratch);
    for (int plane = 0, code = 0; plane < rows.length; plane++) {
      int count = keptIn(plane * cells, cells);
      int blocks = Rice.blocks(count, layout.shift);
      NodeReader.check(blocks <= layout.codes.length() - code, "Rice codes end early");
      if (rows[plane] > 0) {
        readResiduals(plane, rows[plane], code, count);
        int at = (plane - first) * cells;
        if (plane >= first && out instanceof IntVector ints) {
          predict(plane, rows[plane], ints.values(), at);
        } else {
          predict(plane, rows[plane], units, 0);
          if (plane >= first) {
            makeFloats(plane, rows[plane] * planes.width(), out, at);
          }
        }
      }
      code += blocks;
    }
    return selection.pick(out, first * cells, scratch);
  }

  /** How many rows to decode of each plane, up to the last that is selected from. */
  private int[] rowsOf(Selection selection) {
    int cells = planes.cells();
    int last = (selection.to() - 1) / cells;
    int[] rows = new int[last + 1];
    if (selection.isSparse()) {
      for (int position : selection.positions()) {
        int plane = position / cells;
        rows[plane] = Math.max(rows[plane], position % cells / planes.width() + 1);
      }
    } else {
      Arrays.fill(rows, selection.from() / cells, last, planes.rows());
      rows[last] = (selection.to() - 1) % cells / planes.width() + 1;
    }
    for (int plane = last; plane > 0; plane--) {
      if (planes.leans(plane)) {
        rows[plane - 1] = Math.max(rows[plane - 1], rows[plane]);
      }
    }
    return rows;
  }

  private int keptIn(int from, int count) {
    return kept == null ? count : Bits.count(kept, from, from + count);
  }

  private void readResiduals(int plane, int rows, int code, int count) {
    int from = plane * planes.cells();
    int cells = rows * planes.width();
    int wanted = keptIn(from, cells);
    int[] offsets = layout.offsets;
    rice.read(
        offsets[2 * plane + 1],
        offsets[2 * plane + 2],
        codes,
        code,
        count,
        wanted,
        wanted < cells ? units : residuals);
    if (wanted < cells) {
      spread(from, cells);
    }
  }

  private void predict(int plane, int rows, int[] out, int at) {
    int[] weights = planes.leans(plane) ? layout.leaning : layout.alone;
    Kernels.BEST.predict(
        residuals, rows, planes.width(), weights, before, now, layout.heads[plane], out, at);
    int[] swapped = before;
    before = now;
    now = swapped;
  }

  /** Moves the residuals from among the units to their cells, and gives the other cells zeros. */
  private void spread(int from, int cells) {
    for (int cell = 0, next = 0, end; cell < cells; cell = end) {
      end = runEnd(from + cell, from + cells) - from;
      if (Bits.get(kept, from + cell)) {
        System.arraycopy(units, next, residuals, cell, end - cell);
        next += end - cell;
      } else {
        Arrays.fill(residuals, cell, end, 0);
      }
    }
  }

  /** Where the cells that are kept, or are not, like this one end. */
  private int runEnd(int from, int limit) {
    long flip = Bits.get(kept, from) ? -1 : 0;
    for (int at = from; at < limit; at = (at | 63) + 1) {
      long changes = (kept[at >>> 6] ^ flip) >>> at;
      if (changes != 0) {
        return Math.min(limit, at + Long.numberOfTrailingZeros(changes));
      }
    }
    return limit;
  }

  private void makeFloats(int plane, int cells, Vector out, int at) {
    int from = plane * planes.cells();
    for (int cell = 0, end; kept != null && cell < cells; cell = end) {
      end = runEnd(from + cell, from + cells) - from;
      if (!Bits.get(kept, from + cell)) {
        Arrays.fill(units, cell, end, 0);
      }
    }
    int start = layout.offsets[2 * plane];
    int size = Math.min(layout.offsets[2 * plane + 1] - start, tails.length);
    System.arraycopy(layout.bytes, start, tails, 0, size);
    long used = layout.split.join(units, cells, tails, residuals, out, at);
    NodeReader.check(used <= 8L * size, "the tails of floats end early");
  }
}
