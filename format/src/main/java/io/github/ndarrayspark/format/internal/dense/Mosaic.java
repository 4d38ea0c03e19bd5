package io.github.ndarrayspark.format.internal.dense;

import io.github.ndarrayspark.format.internal.tile.Box;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.BoolVector;
import io.github.ndarrayspark.format.internal.vector.DoubleVector;
import io.github.ndarrayspark.format.internal.vector.FloatVector;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.LongVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.VectorBuilder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Puts the block of one box together from the blocks of others, a row at a time. */
public final class Mosaic {
  private final int cells;
  private final List<Overlap> overlaps = new ArrayList<>();

  /** The rows that a part shares with the box: where each starts in the part, and in the box. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared by equals.
  private record Overlap(Block part, int[] from, int[] to, int length) {}

  private Mosaic(Box box, List<Block> parts) {
    this.cells = box.cells();
    for (Block part : parts) {
      Box shared = box.intersect(part.box());
      if (shared != null) {
        overlaps.add(overlap(box, part, shared));
      }
    }
  }

  /**
   * The cells that the parts have in a box. Points that no part reaches are absent, and NULL.
   *
   * @param parts whose boxes share no point
   */
  public static Block gather(Box box, List<DType> types, List<Block> parts) {
    for (Block part : parts) {
      if (part.box().sameAs(box)) {
        return part;
      }
    }
    Mosaic mosaic = new Mosaic(box, parts);
    List<Vector> columns = new ArrayList<>();
    for (int column = 0; column < types.size(); column++) {
      columns.add(mosaic.column(column, types.get(column)));
    }
    return new Block(box, columns, mosaic.mask(Block::present));
  }

  private static Overlap overlap(Box box, Block part, Box shared) {
    // Trailing axes that both hold whole join the row.
    int outer = box.rank();
    int length = 1;
    for (boolean whole = true; whole && outer > 0; ) {
      outer--;
      length *= shared.size(outer);
      whole = shared.size(outer) == box.size(outer) && box.size(outer) == part.box().size(outer);
    }
    return new Overlap(part, starts(part.box(), shared, outer), starts(box, shared, outer), length);
  }

  private static int[] starts(Box within, Box shared, int outer) {
    int[] starts = new int[outer == 0 ? 1 : shared.cells() / shared.stride(outer - 1)];
    for (int axis = 0; axis < shared.rank(); axis++) {
      starts[0] += (int) (shared.origin(axis) - within.origin(axis)) * within.stride(axis);
    }
    for (int axis = outer - 1, done = 1; axis >= 0; done *= shared.size(axis), axis--) {
      int stride = within.stride(axis);
      for (int row = done; row < done * shared.size(axis); row++) {
        starts[row] = starts[row - done] + stride;
      }
    }
    return starts;
  }

  private Vector column(int column, DType type) {
    Function<Block, Vector> of = part -> part.columns().get(column);
    long[] valid = mask(of.andThen(Vector::validity));
    return switch (type.physical()) {
      case BOOL -> new BoolVector(bits(part -> ((BoolVector) of.apply(part)).bits()), cells, valid);
      case INT ->
          new IntVector(
              type,
              fill(new int[cells], part -> ((IntVector) of.apply(part)).values()),
              cells,
              valid);
      case LONG ->
          new LongVector(
              type,
              fill(new long[cells], part -> ((LongVector) of.apply(part)).values()),
              cells,
              valid);
      case FLOAT ->
          new FloatVector(
              type,
              fill(new float[cells], part -> ((FloatVector) of.apply(part)).values()),
              cells,
              valid);
      case DOUBLE ->
          new DoubleVector(
              type,
              fill(new double[cells], part -> ((DoubleVector) of.apply(part)).values()),
              cells,
              valid);
      case BYTES, LIST, STRUCT -> varying(type, of);
    };
  }

  private <A> A fill(A target, Function<Block, A> values) {
    for (Overlap overlap : overlaps) {
      A source = values.apply(overlap.part);
      for (int row = 0; row < overlap.to.length; row++) {
        System.arraycopy(source, overlap.from[row], target, overlap.to[row], overlap.length);
      }
    }
    return target;
  }

  /** Values of no fixed width are collected in the parts' order, after a NULL, and then placed. */
  private Vector varying(DType type, Function<Block, Vector> of) {
    VectorBuilder collected = new VectorBuilder(type, cells + 1);
    collected.addNull();
    int[] positions = new int[cells];
    for (Overlap overlap : overlaps) {
      for (int row = 0; row < overlap.to.length; row++) {
        for (int i = 0; i < overlap.length; i++) {
          positions[overlap.to[row] + i] = collected.length() + i;
        }
        collected.addRange(
            of.apply(overlap.part), overlap.from[row], overlap.from[row] + overlap.length);
      }
    }
    return collected.build().take(positions);
  }

  /** As {@link #bits}, but null if every bit is set. */
  private long[] mask(Function<Block, long[]> of) {
    long reached = overlaps.stream().mapToLong(each -> (long) each.to.length * each.length).sum();
    if (reached == cells && overlaps.stream().allMatch(each -> of.apply(each.part) == null)) {
      return null;
    }
    long[] bits = bits(of);
    return Bits.count(bits, cells) == cells ? null : bits;
  }

  private long[] bits(Function<Block, long[]> of) {
    long[] target = Bits.none(cells);
    for (Overlap overlap : overlaps) {
      long[] source = of.apply(overlap.part);
      for (int row = 0; row < overlap.to.length; row++) {
        if (source == null) {
          Bits.setRange(target, overlap.to[row], overlap.to[row] + overlap.length);
        } else {
          copyBits(source, overlap.from[row], target, overlap.to[row], overlap.length);
        }
      }
    }
    return target;
  }

  private static void copyBits(long[] source, int from, long[] target, int to, int length) {
    for (int done = 0, count; done < length; done += count) {
      int read = from + done;
      int written = to + done;
      count = Math.min(length - done, Long.SIZE - Math.max(read & 63, written & 63));
      target[written >>> 6] |= ((source[read >>> 6] >>> read) & (-1L >>> -count)) << written;
    }
  }
}
