package io.github.ndarrayspark.engine.internal.sorted.column;

import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.ArrayList;
import java.util.List;

/** Finds the rows whose values in some columns of scalars differ from the row before. */
public final class Changes {
  private final List<Integer> ordinals;

  /** The last row of the batch before, or null. */
  private List<Vector> last;

  public Changes(List<Integer> ordinals) {
    this.ordinals = ordinals;
  }

  /** A bit for each row of the next batch. The very first row counts as a change. */
  public long[] in(RowBlock batch) {
    List<Series> columns = new ArrayList<>();
    batch.columns(ordinals).forEach(column -> flatten(column, columns));
    long[] changes = Bits.none(batch.rows());
    List<Vector> next = new ArrayList<>();
    boolean continues = last != null;
    for (int i = 0; i < columns.size(); i++) {
      Series column = columns.get(i);
      Vector values = column instanceof Repeated one ? one.value() : column.vector();
      mark(values, changes);
      continues = continues && Values.compare(last.get(i), 0, values, 0) == 0;
      next.add(values.slice(values.length() - 1, values.length()));
    }
    last = next;
    if (!continues) {
      Bits.set(changes, 0);
    }
    return changes;
  }

  private static void flatten(Series column, List<Series> out) {
    if (column instanceof Fields struct) {
      struct.fields().forEach(field -> flatten(field, out));
    } else {
      out.add(column);
    }
  }

  private static void mark(Vector values, long[] changes) {
    if (values.validity() == null && Values.hasKeys(values.type())) {
      long[] keys = Values.keys(values);
      for (int row = 1; row < values.length(); row++) {
        long difference = keys[row] ^ keys[row - 1];
        changes[row >>> 6] |= ((difference | -difference) >>> 63) << row;
      }
      return;
    }
    for (int row = 1; row < values.length(); row++) {
      if (Values.compare(values, row - 1, values, row) != 0) {
        Bits.set(changes, row);
      }
    }
  }
}
