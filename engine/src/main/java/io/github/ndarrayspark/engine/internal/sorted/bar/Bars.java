package io.github.ndarrayspark.engine.internal.sorted.bar;

import io.github.ndarrayspark.engine.internal.batch.Batch;
import io.github.ndarrayspark.engine.internal.batch.Column;
import io.github.ndarrayspark.engine.internal.batch.Layout;
import io.github.ndarrayspark.engine.internal.reduce.Accumulator;
import io.github.ndarrayspark.engine.internal.reduce.Declared;
import io.github.ndarrayspark.engine.internal.sorted.column.Arena;
import io.github.ndarrayspark.engine.internal.sorted.column.Changes;
import io.github.ndarrayspark.engine.internal.sorted.column.RowBlock;
import io.github.ndarrayspark.engine.internal.sorted.column.RowBlocks;
import io.github.ndarrayspark.engine.internal.sorted.column.Series;
import io.github.ndarrayspark.engine.internal.sorted.column.SeriesFactory;
import io.github.ndarrayspark.engine.internal.sorted.column.Step;
import io.github.ndarrayspark.format.internal.vector.Bits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * Spark's partial aggregation, without hashing: each run of rows with equal keys in a batch becomes
 * one row, of the keys and then the aggregates' buffers.
 *
 * @param measures each reads as its cells 0, 1, ... the columns listed for it in {@code inputs}
 */
public record Bars(List<Integer> keys, List<Declared> measures, List<List<Integer>> inputs)
    implements Step {
  @Override
  public RowBlocks open(Supplier<RowBlocks> input) {
    RowBlocks source = input.get();
    List<Accumulator> accumulators = measures.stream().<Accumulator>map(Declared::open).toList();
    Changes changes = new Changes(keys);
    Arena.Pool pool = new Arena.Pool();
    return () -> {
      RowBlock batch = source.next();
      if (batch == null) {
        return null;
      }
      long[] isFirst = changes.in(batch);
      Bits.set(isFirst, 0);
      int[] starts = Bits.positions(isFirst, batch.rows());
      int[] groups = new int[batch.rows()];
      for (int run = 1; run < starts.length; run++) {
        Arrays.fill(
            groups, starts[run], run + 1 < starts.length ? starts[run + 1] : groups.length, run);
      }
      Arena arena = pool.take();
      List<Series> columns = new ArrayList<>();
      batch.columns(keys).forEach(key -> columns.add(SeriesFactory.copy(key, starts, arena)));
      for (int i = 0; i < accumulators.size(); i++) {
        Accumulator accumulator = accumulators.get(i);
        accumulator.reset(batch.rows() / starts.length);
        accumulator.grow(starts.length);
        accumulator.add(cells(batch, inputs.get(i)), groups);
        accumulator.state(starts.length).forEach(field -> columns.add(SeriesFactory.of(field)));
      }
      return new RowBlock(columns, starts.length, arena.adopt(batch.arena()));
    };
  }

  @Override
  public String describe() {
    return "Aggregate(" + measures.size() + ")";
  }

  private static Batch cells(RowBlock batch, List<Integer> columns) {
    return Batch.whole(
        Layout.listed(new long[0][], batch.rows()),
        batch.columns(columns).stream().map(column -> Column.of(column.vector())).toList());
  }
}
