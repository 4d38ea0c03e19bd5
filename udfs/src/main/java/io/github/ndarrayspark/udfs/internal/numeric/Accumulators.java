package io.github.ndarrayspark.udfs.internal.numeric;

import io.github.ndarrayspark.udfs.internal.cell.Items;
import io.github.ndarrayspark.udfs.internal.cell.Kind;
import io.github.ndarrayspark.udfs.internal.cell.Order;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.DecimalType;

/**
 * A row of running sums, means, spreads or extremes. Decimals are exact until they are finished.
 */
final class Accumulators {
  /** The count of a sum that has overflowed, and so is NULL. */
  private static final long LOST = -1;

  private final TypedStatistic measure;
  private final boolean adding;
  private final int direction;
  private final Order order;
  // A slot's value means nothing while its count is 0, but is zero then for primitives.
  private final Items values;
  private final long[] counts;

  // For a spread, whose values are means: the sums of squared differences from those.
  private final double[] squares;
  // Whole runs that are not in the counts yet: +1 at the first slot of each, -1 after its last.
  private long[] runEdges;

  Accumulators(TypedStatistic measure, int slots) {
    this.measure = measure;
    this.adding =
        measure.statistic() == ElementStatistic.SUM || measure.statistic() == ElementStatistic.AVG;
    this.direction = measure.statistic() == ElementStatistic.MIN ? -1 : 1;
    this.values = measure.newBatch();
    this.order = adding ? null : new Order(values.layout());
    this.counts = new long[slots];
    this.squares = measure.statistic().isSpread() ? new double[slots] : null;
    values.extend(slots);
  }

  void clear() {
    runEdges = null;
    Arrays.fill(counts, 0);
    Arrays.fill(values.longs(), 0);
    Arrays.fill(values.doubles(), 0);
  }

  boolean isEmpty(int slot) {
    return count(slot) == 0;
  }

  private long count(int slot) {
    if (runEdges != null) {
      long runs = 0;
      for (int i = 0; i < counts.length; i++) {
        runs += runEdges[i];
        counts[i] += runs;
      }
      runEdges = null;
    }
    return counts[slot];
  }

  /** Adds every cell of a batch to one slot. */
  void addAll(int slot, Items batch) {
    if (adding && values.lane() == Kind.Lane.DOUBLE) {
      values.doubles()[slot] += sum(batch.doubles(), batch.size());
      counts[slot] += batch.size() - batch.countNulls();
      return;
    }
    for (int i = 0; i < batch.size(); i++) {
      add(slot, batch, i);
    }
  }

  /** Four running totals keep the processor's adders busy; one would wait on itself. */
  static double sum(double[] terms, int count) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int i = 0;
    for (; i < count - 3; i += 4) {
      first += terms[i];
      second += terms[i + 1];
      third += terms[i + 2];
      fourth += terms[i + 3];
    }
    double total = first + second + third + fourth;
    for (; i < count; i++) {
      total += terms[i];
    }
    return total;
  }

  /** Adds the cells of a batch to consecutive slots. */
  void addEach(int firstSlot, Items batch) {
    int size = batch.size();
    if (!adding || values.lane() != Kind.Lane.DOUBLE) {
      for (int i = 0; i < size; i++) {
        add(firstSlot + i, batch, i);
      }
      return;
    }
    double[] totals = values.doubles();
    double[] terms = batch.doubles();
    if (firstSlot == 0) {
      // The JIT vectorizes this loop only when both arrays have the same index.
      for (int i = 0; i < size; i++) {
        totals[i] += terms[i];
      }
    } else {
      for (int i = 0; i < size; i++) {
        totals[firstSlot + i] += terms[i];
      }
    }
    runEdges = runEdges == null ? new long[counts.length + 1] : runEdges;
    runEdges[firstSlot]++;
    runEdges[firstSlot + size]--;
    for (int i = 0; batch.hasNulls() && i < size; i++) {
      counts[firstSlot + i] -= batch.isNull(i) ? 1 : 0;
    }
  }

  void add(int slot, Items batch, int index) {
    if (!batch.isNull(index)) {
      combine(slot, batch, index, 1);
    }
  }

  void merge(int slot, Accumulators other, int otherSlot) {
    if (!other.isEmpty(otherSlot)) {
      if (squares != null) {
        squares[slot] += other.squares[otherSlot];
      }
      combine(slot, other.values, otherSlot, other.counts[otherSlot]);
    }
  }

  private void combine(int slot, Items from, int index, long count) {
    if (squares != null) {
      combineSpread(slot, from.doubles()[index], count);
      return;
    }
    if (measure.arithmetic().tries()
        && values.lane() == Kind.Lane.LONG
        && (counts[slot] == LOST
            || count == LOST
            || Arithmetic.overflows(values.longs()[slot], from.longs()[index]))) {
      counts[slot] = LOST;
      return;
    }
    if (isEmpty(slot) || (!adding && direction * order.compare(from, index, values, slot) > 0)) {
      switch (values.lane()) {
        case LONG -> values.longs()[slot] = from.longs()[index];
        case DOUBLE -> values.doubles()[slot] = from.doubles()[index];
        case OBJECT -> values.objects()[slot] = from.objects()[index];
      }
    } else if (adding) {
      switch (values.lane()) {
        case LONG ->
            values.longs()[slot] =
                measure.arithmetic().add(values.longs()[slot], from.longs()[index]);
        case DOUBLE -> values.doubles()[slot] += from.doubles()[index];
        case OBJECT ->
            values.objects()[slot] = Decimal.apply(values.decimal(slot).add(from.decimal(index)));
      }
    }
    counts[slot] += count;
  }

  /** Chan's update, by the mean of so many more values. */
  private void combineSpread(int slot, double mean, long count) {
    double step = mean - values.doubles()[slot];
    double share = (double) count / (counts[slot] + count);
    squares[slot] += step * (step * (share * counts[slot]));
    values.doubles()[slot] += step * share;
    counts[slot] += count;
  }

  private void finishSpread(int slot, Items out) {
    ElementStatistic statistic = measure.statistic();
    boolean sample =
        statistic == ElementStatistic.STDDEV_SAMP || statistic == ElementStatistic.VAR_SAMP;
    boolean root =
        statistic == ElementStatistic.STDDEV_SAMP || statistic == ElementStatistic.STDDEV_POP;
    long freedom = counts[slot] - (sample ? 1 : 0);
    if (freedom == 0) {
      out.addNull();
    } else {
      out.addDouble(root ? Math.sqrt(squares[slot] / freedom) : squares[slot] / freedom);
    }
  }

  /** Appends a slot's statistic, which is NULL if nothing was added to it. */
  void finish(int slot, Items out) {
    boolean mean = measure.statistic() == ElementStatistic.AVG;
    if (isEmpty(slot) || counts[slot] == LOST) {
      out.addNull();
    } else if (squares != null) {
      finishSpread(slot, out);
    } else if (adding && out.layout().element() instanceof DecimalType type) {
      BigDecimal divisor = BigDecimal.valueOf(mean ? counts[slot] : 1);
      measure
          .arithmetic()
          .append(values.decimal(slot).divide(divisor, type.scale(), RoundingMode.HALF_UP), out);
    } else if (mean) {
      out.addDouble(values.doubles()[slot] / counts[slot]);
    } else {
      out.add(values, slot);
    }
  }

  /** Writes the state of accumulators of numbers. */
  void writeTo(DataOutputStream out) throws IOException {
    for (int slot = 0; slot < counts.length; slot++) {
      out.writeLong(count(slot));
      if (squares != null) {
        out.writeDouble(squares[slot]);
      }
      if (!isEmpty(slot)) {
        switch (values.lane()) {
          case LONG -> out.writeLong(values.longs()[slot]);
          case DOUBLE -> out.writeDouble(values.doubles()[slot]);
          case OBJECT -> out.writeUTF(values.decimal(slot).toPlainString());
        }
      }
    }
  }

  void readFrom(DataInputStream in) throws IOException {
    for (int slot = 0; slot < counts.length; slot++) {
      counts[slot] = in.readLong();
      if (squares != null) {
        squares[slot] = in.readDouble();
      }
      if (!isEmpty(slot)) {
        switch (values.lane()) {
          case LONG -> values.longs()[slot] = in.readLong();
          case DOUBLE -> values.doubles()[slot] = in.readDouble();
          case OBJECT -> values.objects()[slot] = Decimal.apply(new BigDecimal(in.readUTF()));
        }
      }
    }
  }
}
