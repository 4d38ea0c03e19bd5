package io.github.ndarrayspark.engine.internal.sorted.factor;

import io.github.ndarrayspark.engine.internal.sorted.column.Arena;
import io.github.ndarrayspark.engine.internal.sorted.column.RowBlock;
import io.github.ndarrayspark.engine.internal.sorted.column.RowBlocks;
import io.github.ndarrayspark.engine.internal.sorted.column.Series;
import io.github.ndarrayspark.engine.internal.sorted.column.SeriesFactory;
import io.github.ndarrayspark.engine.internal.sorted.column.Step;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.BoolVector;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.sql.catalyst.expressions.Expression;

/** Keeps the rows that meet a condition, whose bound references number so many input columns. */
public record Keep(Expression condition, int arity) implements Step {
  @Override
  public RowBlocks open(Supplier<RowBlocks> input) {
    RowBlocks source = input.get();
    Projector projector = new Projector(List.of(condition), arity);
    Arena.Pool pool = new Arena.Pool();
    return () -> {
      for (RowBlock batch = source.next(); batch != null; batch = source.next()) {
        Arena arena = pool.take().adopt(batch.arena());
        BoolVector flags = (BoolVector) projector.apply(batch, arena).get(0).vector();
        int[] kept = Bits.positions(Bits.and(flags.bits().clone(), flags.validity()), batch.rows());
        if (kept.length == batch.rows()) {
          return new RowBlock(batch.columns(), batch.rows(), arena);
        } else if (kept.length > 0) {
          List<Series> columns =
              batch.columns().stream()
                  .map(column -> SeriesFactory.take(column, kept, arena))
                  .toList();
          return new RowBlock(columns, kept.length, arena);
        }
        arena.release();
      }
      return null;
    };
  }

  @Override
  public String describe() {
    return "Filter";
  }
}
