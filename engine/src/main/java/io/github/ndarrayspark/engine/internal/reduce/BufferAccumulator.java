package io.github.ndarrayspark.engine.internal.reduce;

import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.engine.internal.batch.Batch;
import io.github.ndarrayspark.engine.internal.batch.Column;
import io.github.ndarrayspark.engine.internal.batch.Rows;
import io.github.ndarrayspark.engine.internal.batch.Source;
import io.github.ndarrayspark.engine.internal.map.Loop;
import io.github.ndarrayspark.engine.internal.map.LoopCode;
import io.github.ndarrayspark.engine.internal.map.ValueSink;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.Vectors;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.spark.sql.types.DataType;

/** Holds the buffers of a {@link Declared} aggregate: one array a field, and one of NULL flags. */
public final class BufferAccumulator implements Accumulator {
  private final Declared measure;
  private final List<DataType> fields;
  private final List<Object> initial;
  private final Function<Batch, List<Column>> inputs;
  private final Map<List<Object>, Loop> updates = new HashMap<>();
  private final Map<LoopCode.Shape, Loop> merges = new HashMap<>();

  /** As {@link UpdateCode} lays it out. */
  private final Object[] state;

  private StackFolder folder;
  private int[] targets = {};
  private int capacity;
  private int ready;

  BufferAccumulator(Declared measure) {
    this.measure = measure;
    this.folder = StackFolder.of(measure);
    this.fields = measure.stateTypes();
    this.initial = new ArrayList<>();
    Scala.list(measure.function().initialValues()).forEach(value -> initial.add(value.eval(null)));
    this.inputs = Source.open(measure.sources());
    this.state = new Object[1 + 2 * fields.size()];
  }

  @Override
  public void reset(int valuesPerGroup) {
    ready = 0;
  }

  @Override
  public void grow(int groups) {
    if (groups > capacity) {
      capacity = ready == 0 ? groups : Math.max(groups, 2 * capacity);
      for (int field = 0; field < fields.size(); field++) {
        DataType type = fields.get(field);
        replace(
            UpdateCode.values(field),
            LoopCode.arrayElement(type) == null
                ? new Object[capacity]
                : Column.lend(Schemas.toType(type), capacity, Scratch.NONE));
        replace(UpdateCode.flags(field), new boolean[capacity]);
      }
    }
    for (int field = 0; field < fields.size() && groups > ready; field++) {
      Object value = initial.get(field);
      Arrays.fill((boolean[]) state[UpdateCode.flags(field)], ready, groups, value == null);
      fill(state[UpdateCode.values(field)], groups, value);
    }
    ready = Math.max(ready, groups);
  }

  @Override
  public void add(Batch batch, int[] groups) {
    List<Column> columns = inputs.apply(batch);
    Rows rows = batch.rows();
    LoopCode.Shape shape = LoopCode.Shape.of(columns);
    boolean inRuns = inRuns(groups, rows);
    state[UpdateCode.GROUPS] = groups;
    updates
        .computeIfAbsent(List.of(shape, inRuns), key -> UpdateCode.update(measure, shape, inRuns))
        .run(columns.toArray(Column[]::new), rows.positions(), rows.count(), state);
  }

  @Override
  public void add(Batch batch, int[] groups, Stacks stacks) {
    boolean folds = folder != null && inputs.apply(batch).stream().noneMatch(Column::mayBeNull);
    List<Vector> buffers = folds ? folder.fold(batch, stacks) : null;
    if (buffers == null) {
      // What made NULLs or infinities once will again, and its values would be computed twice.
      folder = folds ? null : folder;
      add(batch, groups);
      return;
    }
    int width = stacks.width();
    int length = stacks.count() * width;
    targets = targets.length < length ? new int[length] : targets;
    for (int stack = 0; stack < stacks.count(); stack++) {
      System.arraycopy(groups, stacks.starts()[stack], targets, stack * width, width);
    }
    merge(buffers.stream().map(Column::of).toList(), Rows.all(length), targets);
  }

  /** Merges a buffer that was filled elsewhere into a group's. */
  public void merge(int group, List<Object> buffer) {
    List<Column> columns = new ArrayList<>();
    for (int field = 0; field < fields.size(); field++) {
      columns.add(
          Column.of(
              Vectors.of(
                  Schemas.toType(fields.get(field)),
                  Collections.singletonList(buffer.get(field)))));
    }
    merge(columns, Rows.all(1), new int[] {group});
  }

  /**
   * Merges the buffers in some rows of columns, each into the group that stands at its position.
   */
  public void merge(List<Column> buffers, Rows rows, int[] groups) {
    state[UpdateCode.GROUPS] = groups;
    merges
        .computeIfAbsent(LoopCode.Shape.of(buffers), shape -> UpdateCode.merge(measure, shape))
        .run(buffers.toArray(Column[]::new), rows.positions(), rows.count(), state);
  }

  @Override
  public List<Vector> state(int groups) {
    List<Vector> vectors = new ArrayList<>();
    for (int field = 0; field < fields.size(); field++) {
      DType type = Schemas.toType(fields.get(field));
      boolean[] isNull = (boolean[]) state[UpdateCode.flags(field)];
      if (state[UpdateCode.values(field)] instanceof Object[] values) {
        ValueSink sink = new ValueSink(type, groups);
        for (int group = 0; group < groups; group++) {
          sink.set(group, isNull[group] ? null : values[group]);
        }
        vectors.add(sink.build());
        continue;
      }
      long[] validity = null;
      for (int group = 0; group < groups; group++) {
        if (isNull[group]) {
          validity = validity == null ? Bits.all(groups) : validity;
          Bits.clear(validity, group);
        }
      }
      vectors.add(Column.vector(type, state[UpdateCode.values(field)], groups, validity));
    }
    return vectors;
  }

  /** Whether neighbours seem to share groups, so that a buffer is best kept in registers. */
  private static boolean inRuns(int[] groups, Rows rows) {
    int middle = rows.count() / 2;
    return rows.count() > 32
        && groups[rows.at(0)] == groups[rows.at(7)]
        && (groups[rows.at(middle)] == groups[rows.at(middle + 7)]
            || groups[rows.at(middle)] == groups[rows.at(middle - 7)]);
  }

  private void replace(int place, Object larger) {
    if (ready > 0) {
      System.arraycopy(state[place], 0, larger, 0, ready);
    }
    state[place] = larger;
  }

  private void fill(Object array, int groups, Object value) {
    Number number = value instanceof Number given ? given : 0;
    if (array instanceof double[] values) {
      Arrays.fill(values, ready, groups, number.doubleValue());
    } else if (array instanceof long[] values) {
      Arrays.fill(values, ready, groups, number.longValue());
    } else if (array instanceof float[] values) {
      Arrays.fill(values, ready, groups, number.floatValue());
    } else if (array instanceof int[] values) {
      Arrays.fill(values, ready, groups, number.intValue());
    } else {
      Arrays.fill((Object[]) array, ready, groups, value);
    }
  }
}
