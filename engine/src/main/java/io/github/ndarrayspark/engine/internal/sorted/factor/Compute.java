package io.github.ndarrayspark.engine.internal.sorted.factor;

import io.github.ndarrayspark.engine.internal.sorted.column.Arena;
import io.github.ndarrayspark.engine.internal.sorted.column.RowBlock;
import io.github.ndarrayspark.engine.internal.sorted.column.RowBlocks;
import io.github.ndarrayspark.engine.internal.sorted.column.Step;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.sql.catalyst.expressions.BoundReference;
import org.apache.spark.sql.catalyst.expressions.Expression;

/** Gives other columns: its expressions, whose bound references number so many input columns. */
public record Compute(List<Expression> expressions, int arity) implements Step {
  /** Whether a step can give the value of a bound expression. */
  public static boolean accepts(Expression expression) {
    return Projector.accepts(expression);
  }

  /** Whether a bound expression does something to a column of arrays that runs level by level. */
  public static boolean gains(Expression expression) {
    List<Expression> children = Scala.list(expression.children());
    return children.stream().anyMatch(Compute::gains)
        || (children.stream()
                .anyMatch(each -> each instanceof BoundReference && Lowering.isArray(each))
            && Lowering.knows(Projector.fused(expression)));
  }

  @Override
  public RowBlocks open(Supplier<RowBlocks> input) {
    RowBlocks source = input.get();
    Projector projector = new Projector(expressions, arity);
    Arena.Pool pool = new Arena.Pool();
    return () -> {
      RowBlock batch = source.next();
      if (batch == null) {
        return null;
      }
      Arena arena = pool.take().adopt(batch.arena());
      return new RowBlock(projector.apply(batch, arena), batch.rows(), arena);
    };
  }

  @Override
  public String describe() {
    long count = expressions.stream().filter(each -> !(each instanceof BoundReference)).count();
    return count == 0 ? "" : "Compute(" + count + ")";
  }
}
