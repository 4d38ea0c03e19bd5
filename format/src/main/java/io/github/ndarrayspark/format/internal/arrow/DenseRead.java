package io.github.ndarrayspark.format.internal.arrow;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.dense.BlockWriter;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.encoding.Words;
import io.github.ndarrayspark.format.internal.file.TileFiles;
import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.io.Requests;
import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.scan.Query;
import io.github.ndarrayspark.format.internal.scan.ShownCells;
import io.github.ndarrayspark.format.internal.scan.Split;
import io.github.ndarrayspark.format.internal.scan.SplitReader;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.tile.Box;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.FloatVector;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import org.apache.arrow.memory.ArrowBuf;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.BaseFixedWidthVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.ipc.message.ArrowFieldNode;

/** Reads an attribute of a query's cells into their places in one row-major Arrow vector. */
public final class DenseRead {
  private final Storage storage;
  private final Query query;
  private final long[] first;
  private final long[] shape;

  /** To be read, the query's columns must be the attribute and then the dimensions. */
  public DenseRead(Storage storage, Query query) {
    ArraySchema schema = query.schema();
    if (!BlockWriter.suits(schema) || schema.allowsDuplicates()) {
      throw new ArrayException(
          ArrayException.Code.UNSUPPORTED,
          "Only an array with whole-numbered or labelled dimensions, and no duplicates, has a dense form. Use read.");
    }
    this.storage = storage;
    this.query = query;
    this.first = new long[schema.rank()];
    this.shape = new long[schema.rank()];
    for (int axis = 0; axis < first.length; axis++) {
      Dimension.Discrete domain = (Dimension.Discrete) schema.dimensions().get(axis);
      long[] bounds = {domain.first(), domain.last()};
      narrow(query.filter(), axis, bounds);
      long span = bounds[1] - bounds[0] + 1;
      first[axis] = bounds[0];
      shape[axis] = bounds[1] < bounds[0] ? 0 : span > 0 ? span : Long.MAX_VALUE;
    }
  }

  private static void narrow(Filter filter, int axis, long[] bounds) {
    if (filter instanceof Filter.Junction junction && junction.needsAll()) {
      junction.parts().forEach(part -> narrow(part, axis, bounds));
    } else if (filter instanceof Filter.InKeys in
        && in.column() == axis
        && in.keys().intervals() > 0) {
      bounds[0] = Math.max(bounds[0], in.keys().first(0));
      bounds[1] = Math.min(bounds[1], in.keys().last(in.keys().intervals() - 1));
    } else if (filter == Filter.Constant.NONE
        || (filter instanceof Filter.InKeys in && in.column() == axis)) {
      bounds[0] = Long.MAX_VALUE;
      bounds[1] = Long.MIN_VALUE;
    }
  }

  public long[] shape() {
    return shape.clone();
  }

  /** The vector, which the caller closes. */
  public FieldVector read(BufferAllocator allocator, List<Split> splits, int threads) {
    Field field = query.schema().field(query.columns().get(0));
    if (!field.type().isFloating() && !field.type().isInteger()) {
      throw new ArrayException(
          ArrayException.Code.UNSUPPORTED,
          "`%s` is %s, and only integers and floats have a dense form. Use read."
              .formatted(field.name(), field.type()));
    }
    double cells = Arrays.stream(shape).asDoubleStream().reduce(1, (a, b) -> a * b);
    if (cells * Words.width(field.type()) / Byte.SIZE >= 1 << 30) {
      throw new ArrayException(
          ArrayException.Code.LIMIT_EXCEEDED,
          "A box of shape %s takes 1 GB or more. Narrow it with range, or use read."
              .formatted(Arrays.toString(shape)));
    }
    int count = (int) cells;
    BaseFixedWidthVector out =
        (BaseFixedWidthVector)
            ArrowTypes.schema(List.of(Field.of(field.name(), field.type())))
                .getFields()
                .get(0)
                .createVector(allocator);
    try (ArrowBuf data = allocator.buffer((long) count * out.getTypeWidth());
        ArrowBuf validity = allocator.buffer(8L * ((count + 63) / 64))) {
      Queue<Split> pending = new ConcurrentLinkedQueue<>(splits);
      int width = out.getTypeWidth();
      long[] valid =
          inParallel(
              Math.min(threads, splits.size()),
              () -> new Painter(data, count, width).drain(pending));
      validity
          .nioBuffer(0, 8 * valid.length)
          .order(ByteOrder.LITTLE_ENDIAN)
          .asLongBuffer()
          .put(valid);
      out.loadFieldBuffers(
          new ArrowFieldNode(count, count - Bits.count(valid, count)), List.of(validity, data));
      return out;
    }
  }

  /** The union of the tasks' bitmaps. All have ended when it returns or throws. */
  private static long[] inParallel(int threads, Supplier<long[]> task) {
    List<CompletableFuture<long[]>> others = new ArrayList<>();
    try {
      while (others.size() < threads - 1) {
        others.add(
            CompletableFuture.supplyAsync(task, work -> new Thread(work, "ndarray-read").start()));
      }
      long[] union = task.get();
      others.forEach(other -> Bits.or(union, Requests.await(other)));
      return union;
    } finally {
      others.forEach(other -> other.exceptionally(failure -> null).join());
    }
  }

  /** One thread's part. Tiles share no cell, so threads write apart. */
  private final class Painter {
    private final Scratch scratch = new Scratch();
    private final ByteBuffer bytes;
    private final int width;
    private final long[] valid;

    Painter(ArrowBuf data, int count, int width) {
      this.bytes = data.nioBuffer(0, count * width).order(ByteOrder.LITTLE_ENDIAN);
      this.width = width;
      this.valid = Bits.none(count);
    }

    long[] drain(Queue<Split> splits) {
      TileFiles files = new TileFiles(storage, query.schema());
      for (Split split = splits.poll(); split != null; split = splits.poll()) {
        SplitReader reader = new SplitReader(files, query, split, Long.MAX_VALUE);
        for (ShownCells cells = reader.next(); cells != null; cells = reader.next()) {
          paint(cells);
        }
      }
      return valid;
    }

    private void paint(ShownCells cells) {
      Box box = cells.cells().box();
      int rank = shape.length;
      int[] from = new int[rank];
      int[] sizes = new int[rank];
      long inside = box == null ? 0 : 1;
      for (int axis = 0; box != null && axis < rank; axis++) {
        long low = Math.max(first[axis], box.origin(axis));
        from[axis] = (int) (low - first[axis]);
        sizes[axis] = (int) (Math.min(first[axis] + shape[axis] - 1, box.last(axis)) - low + 1);
        inside *= sizes[axis];
      }
      int run = inside == cells.count() ? sizes[rank - 1] : 1;
      int[] starts = inside == cells.count() ? rowStarts(from, sizes) : places(cells);
      Vector values = cells.column(query.columns().get(0), scratch);
      copy(values, starts, run);
      for (int i = 0; i < starts.length; i++) {
        if (values.validity() == null) {
          Bits.setRange(valid, starts[i], starts[i] + run);
        } else {
          Bits.copy(values.validity(), i * run, valid, starts[i], run);
        }
      }
    }

    /** Where the rows of a box start. */
    private int[] rowStarts(int[] from, int[] sizes) {
      int[] starts = {from[0]};
      for (int axis = 1; axis < from.length; axis++) {
        int size = sizes[axis - 1];
        int[] finer = new int[starts.length * size];
        for (int i = 0; i < finer.length; i++) {
          finer[i] = (starts[i / size] + i % size) * (int) shape[axis] + from[axis];
        }
        starts = finer;
      }
      return starts;
    }

    private int[] places(ShownCells cells) {
      int[] places = new int[cells.count()];
      for (int axis = 0; axis < shape.length; axis++) {
        long[] keys = Values.keys(cells.column(axis, scratch));
        for (int i = 0; i < places.length; i++) {
          places[i] = places[i] * (int) shape[axis] + (int) (keys[i] - first[axis]);
        }
      }
      return places;
    }

    private void copy(Vector values, int[] starts, int run) {
      if (values instanceof FloatVector floats) {
        FloatBuffer out = bytes.asFloatBuffer();
        for (int i = 0; i < starts.length; i++) {
          out.put(starts[i], floats.values(), i * run, run);
        }
        return;
      }
      for (int i = 0; i < starts.length; i++) {
        for (int cell = 0, at = starts[i] * width; cell < run; cell++, at += width) {
          long word = Words.get(values, i * run + cell);
          switch (width) {
            case Byte.BYTES -> bytes.put(at, (byte) word);
            case Short.BYTES -> bytes.putShort(at, (short) word);
            case Integer.BYTES -> bytes.putInt(at, (int) word);
            default -> bytes.putLong(at, word);
          }
        }
      }
    }
  }
}
