package io.github.ndarrayspark.udfs.internal.shape;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.call.Arguments;
import io.github.ndarrayspark.udfs.internal.call.Frame;
import io.github.ndarrayspark.udfs.internal.call.Kernel;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import io.github.ndarrayspark.udfs.internal.cell.BorrowedArray;
import io.github.ndarrayspark.udfs.internal.cell.FiniteView;
import io.github.ndarrayspark.udfs.internal.cell.Nested;
import io.github.ndarrayspark.udfs.internal.cell.Shapes;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.util.ArrayData;

/** {@code transpose}: a view with the strides reversed. */
record Transpose(ArrayLayout layout, Dialect dialect) implements Kernel {
  static Expression of(Arguments call) {
    ArrayLayout layout = call.array(0);
    return call.call(layout.type(), new Transpose(layout, call.dialect()));
  }

  @Override
  public void apply(Frame frame) {
    ArrayData array = frame.getArray(0);
    int rank = layout.rank();
    if (rank > 1) {
      int[] shape = Shapes.of(array, rank);
      List<ArrayData> runs = new ArrayList<>(Shapes.size(shape, 0, rank - 1));
      Nested.forEachRun(array, rank, runs::add);
      array = new View(layout, runs.toArray(ArrayData[]::new), shape, 0, 0);
    }
    frame.returnObject(FiniteView.of(array, layout, dialect));
  }

  /** A view of rank r runs along the source's axis r - 1; the later axes are fixed already. */
  private static final class View extends BorrowedArray {
    private final ArrayData[] runs;
    private final int[] shape;
    private final int firstRun;
    private final int column;
    private final int stride;

    View(ArrayLayout layout, ArrayData[] runs, int[] shape, int firstRun, int column) {
      super(layout, shape[layout.rank() - 1]);
      this.runs = runs;
      this.shape = shape;
      this.firstRun = firstRun;
      this.column = column;
      this.stride = Shapes.size(shape, layout.rank(), shape.length - 1);
    }

    @Override
    protected ArrayData holder(int index) {
      return runs[firstRun + index * stride];
    }

    @Override
    protected int slot(ArrayData holder, int index) {
      return column;
    }

    @Override
    public boolean isNullAt(int index) {
      return layout().rank() == 1 && holder(index).isNullAt(column);
    }

    @Override
    public ArrayData getArray(int index) {
      ArrayLayout item = layout().withRank(layout().rank() - 1);
      return layout().rank() == shape.length
          ? new View(item, runs, shape, 0, index)
          : new View(item, runs, shape, firstRun + index * stride, column);
    }
  }
}
