package io.github.ndarrayspark.format.internal.filter;

import io.github.ndarrayspark.format.internal.filter.Filter.Constant;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.BytesVector;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.Vectors;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Builds filters from values as users see them, boxed as {@link VectorBuilder#add} takes them and
 * never null. The column's type must be one that {@link ColumnRange#covers}.
 */
public final class Filters {
  private Filters() {}

  /** How a column compares with a value. */
  public enum Comparison {
    LESS,
    AT_MOST,
    GREATER,
    AT_LEAST;

    public Comparison negated() {
      return switch (this) {
        case LESS -> AT_LEAST;
        case AT_MOST -> GREATER;
        case GREATER -> AT_MOST;
        case AT_LEAST -> LESS;
      };
    }
  }

  public static Filter compare(ArraySchema schema, int column, Comparison how, Object value) {
    Vector vector = Vectors.of(schema.field(column).type(), List.of(value));
    boolean upward = how == Comparison.GREATER || how == Comparison.AT_LEAST;
    boolean edgeIsAbove = how == Comparison.GREATER || how == Comparison.AT_MOST;
    if (vector instanceof BytesVector bytes) {
      BytesSet upper =
          edgeIsAbove ? BytesSet.above(bytes.value(0)) : BytesSet.atLeast(bytes.value(0));
      return stored(schema, new Filter.InBytes(column, upward ? upper : upper.complement()));
    }
    long key = Values.key(vector, 0);
    KeySet upper =
        edgeIsAbove
            ? KeySet.between(Long.MIN_VALUE, key).complement()
            : KeySet.between(key, Long.MAX_VALUE);
    return stored(schema, new Filter.InKeys(column, upward ? upper : upper.complement()));
  }

  public static Filter in(ArraySchema schema, int column, List<?> values) {
    return stored(schema, membership(schema, column, values));
  }

  public static Filter notIn(ArraySchema schema, int column, List<?> values) {
    Filter.Leaf in = membership(schema, column, values);
    return stored(
        schema,
        in instanceof Filter.InKeys keys
            ? new Filter.InKeys(column, keys.keys().complement())
            : new Filter.InBytes(column, ((Filter.InBytes) in).values().complement()));
  }

  public static Filter inBytes(ArraySchema schema, int column, BytesSet values) {
    return stored(schema, new Filter.InBytes(column, values));
  }

  public static Filter and(List<Filter> parts) {
    return join(true, parts);
  }

  public static Filter or(List<Filter> parts) {
    return join(false, parts);
  }

  /** The keys that a fixed-width column can have in cells that pass. */
  public static KeySet keysOf(Filter filter, int column) {
    if (filter instanceof Filter.InKeys leaf && leaf.column() == column) {
      return leaf.keys();
    } else if (filter instanceof Filter.Junction junction) {
      List<KeySet> sets = junction.parts().stream().map(part -> keysOf(part, column)).toList();
      return junction.needsAll() ? KeySet.intersection(sets) : KeySet.union(sets);
    }
    return filter == Constant.NONE ? KeySet.EMPTY : KeySet.EMPTY.complement();
  }

  /** Flattens, and makes one leaf of the key sets on each column. */
  private static Filter join(boolean needsAll, List<Filter> parts) {
    Map<Integer, List<KeySet>> keys = new TreeMap<>();
    List<Filter> joined = new ArrayList<>();
    Deque<Filter> pending = new ArrayDeque<>(parts);
    while (!pending.isEmpty()) {
      Filter part = pending.remove();
      if (part instanceof Filter.Junction junction && junction.needsAll() == needsAll) {
        pending.addAll(junction.parts());
      } else if (part instanceof Filter.InKeys leaf) {
        keys.computeIfAbsent(leaf.column(), column -> new ArrayList<>()).add(leaf.keys());
      } else {
        joined.add(part);
      }
    }
    keys.forEach(
        (column, sets) -> {
          KeySet set = needsAll ? KeySet.intersection(sets) : KeySet.union(sets);
          joined.add(set.intervals() == 0 ? Constant.NONE : new Filter.InKeys(column, set));
        });
    return new Filter.Junction(needsAll, joined).narrow(column -> null);
  }

  private static Filter.Leaf membership(ArraySchema schema, int column, List<?> values) {
    Vector vector = Vectors.of(schema.field(column).type(), values);
    IntStream positions = IntStream.range(0, vector.length());
    return vector instanceof BytesVector bytes
        ? new Filter.InBytes(column, BytesSet.of(positions.mapToObj(bytes::value).toList()))
        : new Filter.InKeys(
            column, KeySet.of(positions.mapToLong(i -> Values.key(vector, i)).toArray()));
  }

  /** Turns a test of labels into a test of the positions that files hold. */
  private static Filter stored(ArraySchema schema, Filter.Leaf leaf) {
    if (leaf.column() >= schema.rank()
        || !(schema.dimensions().get(leaf.column()) instanceof Dimension.Labelled axis)) {
      return leaf;
    }
    Vector labels = axis.labels();
    long[] mask =
        leaf.mask(
            new Filter.Source() {
              @Override
              public int length() {
                return labels.length();
              }

              @Override
              public Vector column(int column) {
                return labels;
              }
            });
    long[] positions =
        Arrays.stream(Bits.positions(mask, labels.length())).asLongStream().toArray();
    return new Filter.InKeys(leaf.column(), KeySet.of(positions));
  }
}
