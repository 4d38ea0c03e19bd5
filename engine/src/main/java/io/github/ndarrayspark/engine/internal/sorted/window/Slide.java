package io.github.ndarrayspark.engine.internal.sorted.window;

import io.github.ndarrayspark.engine.internal.sorted.column.RowBlocks;
import io.github.ndarrayspark.engine.internal.sorted.column.Step;
import java.util.List;
import java.util.function.Supplier;

/**
 * Adds the results of window functions to rows that come partition by partition and in order.
 *
 * @param partition the columns that a partition's rows agree in
 * @param order the columns that order them
 * @param hasDistances whether some frame goes by the values of the one order column
 */
public record Slide(
    List<Integer> partition,
    List<Integer> order,
    boolean hasDistances,
    List<WindowFunction> functions)
    implements Step {
  @Override
  public RowBlocks open(Supplier<RowBlocks> input) {
    return new Slider(this, input.get());
  }

  @Override
  public String describe() {
    return "Window(" + functions.size() + ")";
  }
}
