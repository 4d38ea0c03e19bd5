package io.github.ndarrayspark.connector.internal.read;

import io.github.ndarrayspark.connector.internal.convert.Predicates;
import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.filter.Filters;
import io.github.ndarrayspark.format.internal.filter.KeySet;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.apache.spark.sql.connector.expressions.filter.Predicate;

/** The conditions that a scan has taken over from Spark. */
public final class Pushdown {
  private final ArraySchema schema;
  private final Predicates translator;
  private final List<Predicate> taken = new ArrayList<>();
  private final List<Filter> filters = new ArrayList<>();

  /** Takes conditions on the first so many columns. */
  public Pushdown(ArraySchema schema, int columns) {
    this.schema = schema;
    this.translator = new Predicates(schema, columns);
  }

  /** Returns the predicates that Spark must still check. Parts of those may prune too. */
  public Predicate[] push(Predicate[] predicates) {
    List<Predicate> left = new ArrayList<>();
    for (Predicate predicate : predicates) {
      Filter exact = translator.exact(predicate);
      (exact == null ? left : taken).add(predicate);
      filters.add(exact == null ? translator.loose(predicate) : exact);
    }
    return left.toArray(Predicate[]::new);
  }

  public Predicate[] taken() {
    return taken.toArray(Predicate[]::new);
  }

  public Filter filter() {
    return Filters.and(filters);
  }

  /** For EXPLAIN: the box around the cells wanted, and the conditions. */
  public String describe() {
    Filter filter = filter();
    StringJoiner box = new StringJoiner(", ", "{", "}");
    for (int column : schema.keyColumns()) {
      KeySet keys = Filters.keysOf(filter, column);
      if (!keys.holds(Long.MIN_VALUE, Long.MAX_VALUE)) {
        box.add(schema.field(column).name() + ": " + describe(column, keys));
      }
    }
    return "Box: " + box + ", PushedFilters: " + taken;
  }

  private String describe(int column, KeySet keys) {
    if (keys.intervals() == 0) {
      return "empty";
    }
    long first = keys.first(0);
    long last = keys.last(keys.intervals() - 1);
    DType type = schema.storedType(column);
    if (column < schema.rank()
        && schema.dimensions().get(column) instanceof Dimension.Labelled axis) {
      return "["
          + Values.show(axis.labels(), (int) first)
          + ", "
          + Values.show(axis.labels(), (int) last)
          + "]";
    }
    // Of two neighbouring floats, the one that is shorter to write is the one the user gave.
    String low =
        first == Long.MIN_VALUE
            ? "(*"
            : shorter(
                "[" + show(type, first), type.isFloating() ? "(" + show(type, first - 1) : null);
    String high =
        last == Long.MAX_VALUE
            ? "*)"
            : shorter(
                show(type, last + 1) + ")", type.isFloating() ? show(type, last) + "]" : null);
    return low + ", " + high;
  }

  private static String shorter(String usual, String other) {
    return other != null && other.length() < usual.length() ? other : usual;
  }

  private static String show(DType type, long key) {
    return Values.show(type, type.isFloating() ? (Object) Values.doubleOfKey(key) : (Object) key);
  }
}
