package io.github.ndarrayspark.udfs.internal.select;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.call.Call;
import io.github.ndarrayspark.udfs.internal.call.Frame;
import io.github.ndarrayspark.udfs.internal.call.Kernel;
import io.github.ndarrayspark.udfs.internal.call.Shortcut;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import io.github.ndarrayspark.udfs.internal.cell.FiniteView;
import io.github.ndarrayspark.udfs.internal.cell.Items;
import io.github.ndarrayspark.udfs.internal.cell.Kind;
import io.github.ndarrayspark.udfs.internal.cell.RangeView;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.spark.sql.catalyst.expressions.codegen.CodeGenerator;
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenContext;
import org.apache.spark.sql.catalyst.expressions.codegen.ExprCode;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.catalyst.util.GenericArrayData;

/**
 * {@code a[...]}: follows the leading indexes, and returns the element there or a view of the rest.
 *
 * @param strict whether an index out of range is an error
 */
record Select(List<AxisSelector> axes, ArrayLayout result, Dialect dialect, boolean strict)
    implements Kernel {
  @Override
  public void apply(Frame frame) {
    ArrayData array = frame.getArray(0);
    int axis = 0;
    // Read in full first, so that a bad selector is refused whatever the ones before it find.
    RowSelectors selection = new RowSelectors(this, frame);
    for (; axis < axes.size() && selection.isIndex(axis); axis++) {
      int slot = selection.locate(axis, array);
      if (slot < 0) {
        returnMissing(frame);
        return;
      }
      if (result.rank() == 0 && axis == axes.size() - 1) {
        Items cell = frame.cells(0, result);
        cell.add(array, slot, result);
        frame.returnCell(cell.normalize(dialect), 0);
        return;
      }
      if (array.isNullAt(slot)) {
        return;
      }
      array = array.getArray(slot);
    }
    if (axis == axes.size()) {
      frame.returnObject(FiniteView.of(array, result, dialect));
    } else if (selection.check(array, axis)) {
      frame.returnObject(FiniteView.of(selection.view(array, axis, result), result, dialect));
    } else {
      returnMissing(frame);
    }
  }

  /** A constant index or range that needs no padding, and no look at what it holds. */
  @Override
  public Optional<Shortcut> shortcut(Call call, CodegenContext context, List<ExprCode> arguments) {
    Optional<Stretch> constant = Stretch.of(call);
    if (constant.isEmpty() || (dialect.finiteOnly() && result.kind().lane() == Kind.Lane.DOUBLE)) {
      return Optional.empty();
    }
    Stretch stretch = constant.get();
    Object array = arguments.get(0).value();
    String condition = "!" + arguments.get(0).isNull();
    if (stretch.isIndex()
        || (dialect.slices() == Dialect.Slices.PADDED && stretch.to() != Stretch.END)) {
      condition += " && " + array + ".numElements() >= " + stretch.to();
    }
    if (stretch.isIndex()) {
      return Optional.of(
          new Shortcut(
              condition,
              array + ".isNullAt(" + stretch.from() + ")",
              CodeGenerator.getValue(array.toString(), call.dataType(), "" + stretch.from())));
    }
    String layout = context.addReferenceObj("layout", result, ArrayLayout.class.getName());
    String view =
        "%s.of(%s, %s, %s, %s)"
            .formatted(RangeView.class.getName(), array, stretch.from(), stretch.to(), layout);
    return Optional.of(new Shortcut(condition, "false", view));
  }

  private void returnMissing(Frame frame) {
    if (result.rank() > 0 && dialect.missing() == Dialect.Missing.FROM_END_OR_EMPTY) {
      frame.returnObject(new GenericArrayData(new Object[0]));
    }
  }

  @Override
  public String sql(String name, List<String> arguments) {
    return axes.stream()
        .map(axis -> axis.sql(arguments))
        .collect(Collectors.joining(", ", arguments.get(0) + "[", "]"));
  }
}
