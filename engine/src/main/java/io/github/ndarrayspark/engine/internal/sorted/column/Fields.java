package io.github.ndarrayspark.engine.internal.sorted.column;

import java.util.List;
import java.util.function.UnaryOperator;

/** Structs that are never NULL, such as the windows of time that rows are grouped by. */
public final class Fields extends Series {
  private final List<Series> fields;

  /** Takes at least one field. */
  public Fields(List<Series> fields) {
    super(null, fields.get(0).length());
    this.fields = fields;
  }

  public List<Series> fields() {
    return fields;
  }

  @Override
  public void load(int level, int from, int count, Lane out, int at) {
    throw new UnsupportedOperationException("A struct has no levels");
  }

  Fields map(UnaryOperator<Series> change) {
    return new Fields(fields.stream().map(change).toList());
  }
}
