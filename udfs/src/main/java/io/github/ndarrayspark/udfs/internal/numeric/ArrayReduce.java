package io.github.ndarrayspark.udfs.internal.numeric;

import io.github.ndarrayspark.udfs.internal.base.ErrorClass;
import io.github.ndarrayspark.udfs.internal.call.Arguments;
import io.github.ndarrayspark.udfs.internal.call.Frame;
import io.github.ndarrayspark.udfs.internal.call.Kernel;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import io.github.ndarrayspark.udfs.internal.cell.Items;
import io.github.ndarrayspark.udfs.internal.cell.Nested;
import io.github.ndarrayspark.udfs.internal.cell.Shapes;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.util.ArrayData;

/**
 * {@code array_sum} and its kin.
 *
 * @param axis the axis to remove, counted from 0, or {@link #ALL}
 */
record ArrayReduce(TypedStatistic measure, int axis) implements Kernel {
  private static final int ALL = -1;

  private record Work(BatchReducer reducer, Items batch, Items all, Items out) {}

  static Expression of(Arguments call, ElementStatistic statistic) {
    ArrayLayout input =
        switch (statistic) {
          case COUNT -> call.array(0);
          case MIN, MAX -> call.orderable(0, call.array(0));
          default -> call.numericArray(0);
        };
    TypedStatistic measure =
        new TypedStatistic(statistic, input, call.dialect(), Arithmetic.ofSession());
    int axis = call.count() == 1 ? ALL : axis(call, input.rank());
    if (axis == ALL || input.rank() == 1) {
      return Fusion.reduction(call, measure)
          .orElseGet(() -> call.call(measure.result().type(), new ArrayReduce(measure, ALL)));
    }
    return call.call(
        measure.result().withRank(input.rank() - 1).type(), new ArrayReduce(measure, axis));
  }

  private static int axis(Arguments call, int rank) {
    long axis = call.constantInteger(1);
    if (axis == 0 || axis > rank || axis < -rank) {
      throw ErrorClass.INVALID_ARGUMENT.atAnalysis(
          "An array of rank %d has no axis %d. Count axes from 1, or back from -1.", rank, axis);
    }
    return (int) (axis > 0 ? axis - 1 : axis + rank);
  }

  @Override
  public boolean acceptsNull(int argument) {
    return axis == ALL; // A NULL array has no elements, and so a count of 0.
  }

  @Override
  public void apply(Frame frame) {
    Work work = frame.state(Work.class, this::newWork);
    work.reducer.reset();
    Items out = work.out.clear();
    ArrayLayout input = measure.input();
    ArrayData array = frame.getArray(0);
    if (axis == ALL) {
      if (array != null) {
        Nested.forEachRun(array, input.rank(), run -> addRun(run, work));
      }
      work.reducer.finish(out);
      frame.returnCell(out.normalize(measure.dialect()), 0);
    } else if (axis == input.rank() - 1) {
      frame.returnObject(Nested.mapRuns(array, axis, runs -> reduceEach(runs, work)));
    } else {
      frame.returnObject(reduceAcross(array, work));
    }
  }

  private Work newWork() {
    return new Work(
        measure.newReducer(), measure.newBatch(), measure.newBatch(), new Items(measure.result()));
  }

  private void addRun(ArrayData run, Work work) {
    Items batch = work.batch.clear().addRange(run, 0, run.numElements(), measure.input());
    work.reducer.add(batch.normalize(measure.dialect()));
  }

  /** Along the last axis every run stands alone, so the array may be ragged. */
  private ArrayData reduceEach(ArrayData runs, Work work) {
    Items out = work.out.clear();
    for (int i = 0; i < runs.numElements(); i++) {
      if (!runs.isNullAt(i)) {
        addRun(runs.getArray(i), work);
      }
      work.reducer.finish(out);
    }
    return out.normalize(measure.dialect()).toArray();
  }

  private ArrayData reduceAcross(ArrayData array, Work work) {
    int rank = measure.input().rank();
    int[] shape = Shapes.of(array, rank);
    Items all = work.all.clear().addAll(array, measure.input()).normalize(measure.dialect());
    int stride = Shapes.size(shape, axis + 1, rank);
    for (int outer = 0, blocks = Shapes.size(shape, 0, axis); outer < blocks; outer++) {
      for (int inner = 0; inner < stride; inner++) {
        Items lane = work.batch.clear();
        for (int i = 0; i < shape[axis]; i++) {
          lane.add(all, (outer * shape[axis] + i) * stride + inner);
        }
        work.reducer.add(lane);
        work.reducer.finish(work.out);
      }
    }
    int[] rest = IntStream.range(0, rank).filter(i -> i != axis).map(i -> shape[i]).toArray();
    return work.out.normalize(measure.dialect()).toArray(rest);
  }
}
