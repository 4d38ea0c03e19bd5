package io.github.ndarrayspark.engine.internal.sorted.window;

import io.github.ndarrayspark.engine.internal.sorted.column.Arena;
import io.github.ndarrayspark.engine.internal.sorted.column.Changes;
import io.github.ndarrayspark.engine.internal.sorted.column.RowBlock;
import io.github.ndarrayspark.engine.internal.sorted.column.RowBlocks;
import io.github.ndarrayspark.engine.internal.sorted.column.Series;
import io.github.ndarrayspark.engine.internal.sorted.column.Step;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;

/**
 * Adds aggregates over whole partitions. It reads its input twice, once a partition ahead, so it
 * holds no partition.
 */
public record Totals(List<Integer> partition, List<Aggregated> functions) implements Step {
  @Override
  public RowBlocks open(Supplier<RowBlocks> input) {
    Scout scout = new Scout(input.get());
    RowBlocks source = input.get();
    Changes changes = new Changes(partition);
    Arena.Pool pool = new Arena.Pool();
    return () -> {
      RowBlock batch = source.next();
      if (batch == null) {
        return null;
      }
      Arena arena = pool.take().adopt(batch.arena());
      List<Results> results =
          functions.stream().map(each -> new Results(each.type(), batch.rows(), arena)).toList();
      BitSet starts = BitSet.valueOf(changes.in(batch));
      for (int from = 0, to; from < batch.rows(); from = to) {
        to = runEnd(starts, from, batch);
        if (starts.get(from)) {
          scout.tallyPartition();
        }
        for (int i = 0; i < results.size(); i++) {
          scout.tallies.get(i).write(results.get(i), from, to);
        }
      }
      List<Series> columns = new ArrayList<>(batch.columns());
      results.forEach(result -> columns.add(result.build()));
      return new RowBlock(columns, batch.rows(), arena);
    };
  }

  @Override
  public String describe() {
    return "Totals(" + functions.size() + ")";
  }

  private static int runEnd(BitSet starts, int from, RowBlock batch) {
    int next = starts.nextSetBit(from + 1);
    return next < 0 ? batch.rows() : next;
  }

  private final class Scout {
    private final RowBlocks source;
    private final Changes changes = new Changes(partition);
    private final List<Tallies> tallies = functions.stream().map(Tallies::new).toList();
    private RowBlock batch;
    private BitSet starts;
    private int row;

    Scout(RowBlocks source) {
      this.source = source;
    }

    void tallyPartition() {
      tallies.forEach(Tallies::reset);
      for (boolean isFirst = true; hasRow() && (isFirst || !starts.get(row)); isFirst = false) {
        int end = runEnd(starts, row, batch);
        tallies.forEach(each -> each.add(row, end));
        row = end;
      }
    }

    private boolean hasRow() {
      if (batch != null && row < batch.rows()) {
        return true;
      }
      batch = source.next();
      row = 0;
      if (batch != null) {
        starts = BitSet.valueOf(changes.in(batch));
        for (int i = 0; i < tallies.size(); i++) {
          tallies.get(i).load(batch.columns(functions.get(i).inputs()));
        }
        batch.arena().release();
      }
      return batch != null;
    }
  }
}
