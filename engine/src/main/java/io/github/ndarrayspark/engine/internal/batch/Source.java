package io.github.ndarrayspark.engine.internal.batch;

import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** Where a value of each cell comes from. */
public sealed interface Source extends Serializable {
  /** Makes the columns of one batch after another. Each lasts until the next is made. */
  Function<Batch, Column> open();

  static Function<Batch, List<Column>> open(List<Source> sources) {
    List<Function<Batch, Column>> readers = sources.stream().map(Source::open).toList();
    return batch -> readers.stream().map(reader -> reader.apply(batch)).toList();
  }

  /** One of the batch's columns. */
  record Cell(int column) implements Source {
    @Override
    public Function<Batch, Column> open() {
      return batch -> batch.columns().get(column);
    }
  }

  /** A value that depends on the cell's key along one axis. */
  sealed interface OfAxis extends Source {
    int axis();

    /** The values for the first so many keys. */
    Column at(long[] keys, int count);

    @Override
    default Function<Batch, Column> open() {
      Spreader spreader = new Spreader();
      return batch -> {
        Layout layout = batch.layout();
        int size = layout.size(axis());
        Column values = at(layout.keys(axis()), size);
        if (!layout.isProduct()) {
          return values;
        }
        int[][] offsets = new int[layout.rank()][];
        offsets[axis()] = Rows.all(size).toArray();
        return Column.coded(
            values.flat(Rows.all(size), Scratch.NONE), spreader.spread(layout, offsets));
      };
    }
  }

  /** The coordinate of a dimension without labels. */
  record Coordinate(int axis, DType type) implements OfAxis {
    @Override
    public Column at(long[] keys, int count) {
      return Column.of(Values.ofKeys(type, Arrays.copyOf(keys, count), null));
    }
  }

  /** One value for each key from the first on: labels, or what has been worked out from them. */
  record Table(int axis, long first, Vector values) implements OfAxis {
    @Override
    public Column at(long[] keys, int count) {
      int[] codes = new int[count];
      for (int i = 0; i < count; i++) {
        // A tile may reach beyond the table, with cells that do not count.
        codes[i] = (int) Math.max(0, Math.min(values.length() - 1, keys[i] - first));
      }
      return Column.coded(values, codes);
    }
  }
}
