package io.github.ndarrayspark.engine.internal.sorted.column;

import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.function.Supplier;

/** Some rows of another column, copied when they are first read. */
final class Taken extends Series {
  private final Supplier<Series> copier;
  private Series copy;

  Taken(DType type, int length, Supplier<Series> copier) {
    super(type, length);
    this.copier = copier;
  }

  @Override
  public Shape shape() {
    return copy().shape();
  }

  @Override
  public void load(int level, int from, int count, Lane out, int at) {
    copy().load(level, from, count, out, at);
  }

  @Override
  Vector toVector() {
    return copy().vector();
  }

  private Series copy() {
    if (copy == null) {
      copy = copier.get();
    }
    return copy;
  }
}
