package io.github.ndarrayspark.engine.internal.reduce;

import io.github.ndarrayspark.engine.internal.batch.Batch;
import io.github.ndarrayspark.engine.internal.batch.Column;
import io.github.ndarrayspark.engine.internal.batch.Rows;
import io.github.ndarrayspark.engine.internal.store.Copies;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.DoubleVector;
import io.github.ndarrayspark.format.internal.vector.FloatVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.sql.types.DataTypes;

/** Keeps every value of every group, for {@link Quantiles}. */
final class ValueLists implements Accumulator {
  private final Quantiles measure;
  private final Function<Batch, Column> values;
  private final boolean isNarrow;
  private final Scratch scratch = new Scratch();
  private float[][] floats = {};
  private double[][] doubles = {};
  private int[] sizes = {};
  private int expected;

  ValueLists(Quantiles measure) {
    this.measure = measure;
    this.values = measure.values().open();
    this.isNarrow = measure.values().type().equals(DataTypes.FloatType);
  }

  /** The lists stay, since the next groups will fill as many. */
  @Override
  public void reset(int valuesPerGroup) {
    Arrays.fill(sizes, 0);
    if (valuesPerGroup > expected + expected / 8 || valuesPerGroup < expected - expected / 8) {
      Arrays.fill(floats, new float[0]);
      Arrays.fill(doubles, new double[0]);
    }
    expected = valuesPerGroup;
  }

  @Override
  public void grow(int groups) {
    int before = sizes.length;
    if (groups > before) {
      int capacity = Math.max(groups, 2 * before);
      sizes = Arrays.copyOf(sizes, capacity);
      floats = Arrays.copyOf(floats, capacity);
      doubles = Arrays.copyOf(doubles, capacity);
      Arrays.fill(floats, before, capacity, new float[0]);
      Arrays.fill(doubles, before, capacity, new double[0]);
    }
  }

  @Override
  public void add(Batch batch, int[] groups) {
    add(valuesOf(batch), groups, batch.rows());
  }

  /** Turns each stack on its side, so that a group's values are appended in one copy. */
  @Override
  public void add(Batch batch, int[] groups, Stacks stacks) {
    Vector vector = valuesOf(batch);
    if (vector.validity() != null) {
      add(vector, groups, batch.rows());
      return;
    }
    int width = stacks.width();
    int[] from = scratch.ints(width);
    int[] to = scratch.ints(width);
    Object turned = Column.lend(vector.type(), vector.length(), scratch);
    for (int stack = 0; stack < stacks.count(); stack++) {
      int height = stacks.height(stack);
      for (int i = 0; i < width; i++) {
        from[i] = stacks.starts()[stack] + i;
        to[i] = i * height;
      }
      Copies.runs(Column.numbers(vector), from, width, turned, to, width, height);
      for (int i = 0; i < width; i++) {
        int group = groups[from[i]];
        System.arraycopy(turned, to[i], listWithRoom(group, height), sizes[group], height);
        sizes[group] += height;
      }
    }
  }

  private Object listWithRoom(int group, int more) {
    int size = sizes[group] + more;
    if (isNarrow && floats[group].length < size) {
      floats[group] = Arrays.copyOf(floats[group], longer(size - 1));
    } else if (!isNarrow && doubles[group].length < size) {
      doubles[group] = Arrays.copyOf(doubles[group], longer(size - 1));
    }
    return isNarrow ? floats[group] : doubles[group];
  }

  private Vector valuesOf(Batch batch) {
    scratch.reclaim();
    return values.apply(batch).flat(batch.rows(), scratch);
  }

  private void add(Vector vector, int[] groups, Rows rows) {
    // A tile repeats its groups with a period. Taking each group's cells together spares the cache.
    int period = 1;
    while (period < rows.count() && groups[rows.at(period)] != groups[rows.at(0)]) {
      period++;
    }
    for (int start = 0; start < period; start++) {
      if (isNarrow) {
        add((FloatVector) vector, groups, rows, start, period);
      } else {
        add((DoubleVector) vector, groups, rows, start, period);
      }
    }
  }

  private void add(FloatVector vector, int[] groups, Rows rows, int start, int step) {
    float[] from = vector.values();
    for (int k = start; k < rows.count(); ) {
      int group = groups[rows.at(k)];
      float[] list = floats[group];
      int size = sizes[group];
      for (; k < rows.count() && groups[rows.at(k)] == group; k += step) {
        if (size == list.length) {
          list = Arrays.copyOf(list, longer(size));
          floats[group] = list;
        }
        list[size] = from[k];
        size += vector.isNull(k) ? 0 : 1;
      }
      sizes[group] = size;
    }
  }

  private void add(DoubleVector vector, int[] groups, Rows rows, int start, int step) {
    double[] from = vector.values();
    for (int k = start; k < rows.count(); ) {
      int group = groups[rows.at(k)];
      double[] list = doubles[group];
      int size = sizes[group];
      for (; k < rows.count() && groups[rows.at(k)] == group; k += step) {
        if (size == list.length) {
          list = Arrays.copyOf(list, longer(size));
          doubles[group] = list;
        }
        list[size] = from[k];
        size += vector.isNull(k) ? 0 : 1;
      }
      sizes[group] = size;
    }
  }

  private int longer(int size) {
    return size < expected ? expected : size + size / 4 + 4;
  }

  @Override
  public List<Vector> state(int groups) {
    List<Double> fractions = measure.fractions();
    double[][] results = new double[fractions.size()][groups];
    long[] validity = Bits.all(groups);
    double[] widened = {};
    for (int group = 0; group < groups; group++) {
      int size = sizes[group];
      if (size == 0) {
        Bits.clear(validity, group);
        continue;
      }
      if (isNarrow) {
        widened = widened.length < size ? new double[size] : widened;
        float[] list = floats[group];
        for (int i = 0; i < size; i++) {
          widened[i] = list[i];
        }
      }
      for (int i = 0; i < results.length; i++) {
        results[i][group] = measure.of(isNarrow ? widened : doubles[group], size, fractions.get(i));
      }
    }
    return Arrays.stream(results)
        .<Vector>map(each -> new DoubleVector(DType.FLOAT64, each, groups, validity))
        .toList();
  }
}
