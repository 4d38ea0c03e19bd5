package io.github.ndarrayspark.engine.internal.sorted.window;

import io.github.ndarrayspark.engine.internal.frame.Frames;
import io.github.ndarrayspark.engine.internal.sorted.column.Arena;
import io.github.ndarrayspark.engine.internal.sorted.column.Series;
import java.util.function.BiFunction;

/** Runs an aggregate over frames that start with their partition, whose rows need not be kept. */
final class Cumulative implements BiFunction<Span, Arena, Series> {
  private final Aggregated function;
  private final Tallies tallies;

  /** The first row of the task that has not been tallied. */
  private long taken;

  Cumulative(Aggregated function) {
    this.function = function;
    this.tallies = new Tallies(function);
  }

  @Override
  public Series apply(Span span, Arena arena) {
    Results results = new Results(function.type(), span.rows(), arena);
    Frames frames = span.frames(function.frame());
    tallies.load(function.inputs().stream().map(span::column).toList());
    span.forEachPartition(
        (first, stop, from, to) -> {
          int next = (int) (taken - span.base());
          if (span.startsPartition(from)) {
            tallies.reset();
            next = from;
          }
          for (int row = from - span.from(); row < to - span.from(); row++) {
            int end = Math.max(next, frames.end(row));
            tallies.add(next, end);
            tallies.write(results, row, row + 1);
            next = end;
          }
          taken = span.base() + next;
        });
    return results.build();
  }
}
