package io.github.ndarrayspark.udfs.internal.numeric;

import io.github.ndarrayspark.udfs.internal.cell.Items;

/** Reduces batches of elements to one value. */
interface BatchReducer {
  void add(Items batch);

  /** Appends the value of everything added so far, and starts afresh. */
  void finish(Items out);

  /** Forgets what was added, as after a failure. */
  void reset();

  /** A sum, mean, minimum or maximum. */
  final class Combining implements BatchReducer {
    private final Accumulators total;
    private final boolean isSum;
    private boolean anyElement;

    Combining(TypedStatistic measure) {
      this.total = new Accumulators(measure, 1);
      this.isSum = measure.statistic() == ElementStatistic.SUM;
    }

    @Override
    public void add(Items batch) {
      anyElement |= batch.size() > 0;
      total.addAll(0, batch);
    }

    @Override
    public void finish(Items out) {
      if (isSum && anyElement && total.isEmpty(0)) {
        out.addLong(0); // QuestDB's NULL elements count as zero in a sum.
      } else {
        total.finish(0, out);
      }
      reset();
    }

    @Override
    public void reset() {
      anyElement = false;
      total.clear();
    }
  }

  final class Counting implements BatchReducer {
    private long count;

    @Override
    public void add(Items batch) {
      count += batch.size() - batch.countNulls();
    }

    @Override
    public void finish(Items out) {
      out.addLong(count);
      reset();
    }

    @Override
    public void reset() {
      count = 0;
    }
  }

  /**
   * Takes two passes over each batch and merges by Chan's formula, so a large mean does no harm.
   */
  final class Deviation implements BatchReducer {
    private final int lostDegrees;
    private long count;
    private double mean;
    private double squares;

    Deviation(int lostDegrees) {
      this.lostDegrees = lostDegrees;
    }

    @Override
    public void add(Items batch) {
      int added = batch.size() - batch.countNulls();
      if (added == 0) {
        return;
      }
      double[] values = batch.doubles();
      double batchMean = Accumulators.sum(values, batch.size()) / added;
      for (int i = 0; i < batch.size(); i++) {
        double distance = batch.isNull(i) ? 0 : values[i] - batchMean;
        squares += distance * distance;
      }
      double gap = batchMean - mean;
      double share = (double) added / (count + added);
      squares += count == 0 ? 0 : gap * gap * count * share;
      mean += gap * share;
      count += added;
    }

    @Override
    public void finish(Items out) {
      if (count > lostDegrees) {
        out.addDouble(Math.sqrt(squares / (count - lostDegrees)));
      } else {
        out.addNull();
      }
      reset();
    }

    @Override
    public void reset() {
      count = 0;
      mean = 0;
      squares = 0;
    }
  }
}
