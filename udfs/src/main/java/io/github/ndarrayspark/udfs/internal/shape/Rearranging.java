package io.github.ndarrayspark.udfs.internal.shape;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.call.Arguments;
import io.github.ndarrayspark.udfs.internal.call.Frame;
import io.github.ndarrayspark.udfs.internal.call.Kernel;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import io.github.ndarrayspark.udfs.internal.cell.Items;
import io.github.ndarrayspark.udfs.internal.cell.Nested;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.types.DataType;

/** Functions that move elements within each run along the last axis. */
final class Rearranging {
  private Rearranging() {}

  static Expression reverse(Arguments call) {
    ArrayLayout layout = call.array(0);
    return call.call(layout.type(), new Reverse(layout, call.dialect()));
  }

  static Expression shift(Arguments call) {
    ArrayLayout layout = call.array(0);
    call.integer(1);
    if (call.count() == 3) {
      call.rank(2, 0, 0);
      DataType element = call.commonElement(0, 2);
      layout = call.castElements(0, element);
      call.castElements(2, element);
    }
    return call.call(layout.type(), new Shift(layout, call.dialect()));
  }

  static Expression sort(Arguments call) {
    ArrayLayout layout = call.orderable(0, call.array(0));
    boolean descending = call.count() > 1 && call.constantBoolean(1);
    boolean nullsFirst = call.count() > 2 ? call.constantBoolean(2) : descending;
    return call.call(layout.type(), new Sort(layout, call.dialect(), descending, nullsFirst));
  }

  private interface RunKernel extends Kernel {
    ArrayLayout layout();

    Dialect dialect();

    /** Appends the rearranged run to {@code out}. Working cells from slot 2 on are free. */
    void rearrange(Items run, Items out, Frame frame);

    @Override
    default void apply(Frame frame) {
      ArrayLayout layout = layout();
      frame.returnObject(
          Nested.mapRuns(
              frame.getArray(0),
              layout.rank(),
              vector -> {
                Items run =
                    frame.cells(0, layout).addRange(vector, 0, vector.numElements(), layout);
                Items out = frame.cells(1, layout);
                rearrange(run.normalize(dialect()), out, frame);
                return out.toArray();
              }));
    }
  }

  private record Reverse(ArrayLayout layout, Dialect dialect) implements RunKernel {
    @Override
    public void rearrange(Items run, Items out, Frame frame) {
      for (int i = run.size() - 1; i >= 0; i--) {
        out.add(run, i);
      }
    }
  }

  private record Shift(ArrayLayout layout, Dialect dialect) implements RunKernel {
    @Override
    public boolean acceptsNull(int argument) {
      return argument == 2;
    }

    @Override
    public void rearrange(Items run, Items out, Frame frame) {
      Items fill = frame.cells(2, layout);
      if (frame.count() == 3) {
        frame.addTo(fill, 2).normalize(dialect);
      } else {
        fill.addNull();
      }
      int length = run.size();
      long distance = Math.max(-length, Math.min(frame.getLong(1), length));
      for (long from = -distance; from < length - distance; from++) {
        if (from >= 0 && from < length) {
          out.add(run, (int) from);
        } else {
          out.add(fill, 0);
        }
      }
    }
  }

  private record Sort(ArrayLayout layout, Dialect dialect, boolean descending, boolean nullsFirst)
      implements RunKernel {
    @Override
    public void rearrange(Items run, Items out, Frame frame) {
      Items sorted = frame.cells(2, layout);
      int values = frame.order(layout).sort(run, sorted);
      out.addNulls(nullsFirst ? run.size() - values : 0);
      for (int i = 0; i < values; i++) {
        out.add(sorted, descending ? values - 1 - i : i);
      }
      out.addNulls(run.size() - out.size());
    }
  }
}
