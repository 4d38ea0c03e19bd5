package io.github.ndarrayspark.engine.internal.map;

import io.github.ndarrayspark.engine.internal.batch.Column;
import io.github.ndarrayspark.engine.internal.batch.Rows;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.codegen.ExprCode;
import org.apache.spark.sql.types.DataType;

/** Finds the cells of which an expression is true. One thread may use it. */
public final class Condition {
  private final Expression expression;
  private final List<DataType> inputs;
  private final Map<LoopCode.Shape, Loop> loops = new HashMap<>();
  private int[] kept = {};

  /** The expression's bound references number the inputs. */
  public Condition(Expression expression, List<DataType> inputs) {
    this.expression = expression;
    this.inputs = inputs;
  }

  /** Those of the cells that pass. They last until the next call. */
  public Rows apply(List<Column> columns, Rows rows) {
    if (kept.length < rows.count()) {
      kept = new int[rows.count()];
    }
    int count =
        loops
            .computeIfAbsent(LoopCode.Shape.of(columns), this::compile)
            .run(
                columns.toArray(Column[]::new),
                rows.positions(),
                rows.count(),
                new Object[] {kept});
    return count == rows.count() ? rows : new Rows(kept, count);
  }

  private Loop compile(LoopCode.Shape shape) {
    LoopCode code = new LoopCode(inputs, shape);
    StringBuilder body = new StringBuilder();
    ExprCode result = code.compute(expression, body);
    return code.compile(
        """
        int[] kept = (int[]) state[0];
        int size = 0;
        for (int k = 0; k < count; k++) {
          %s %s
          kept[size] = i;
          size += !%s && %s ? 1 : 0;
        }
        return size;
        """
            .formatted(code.cell(), body, result.isNull(), result.value()));
  }
}
