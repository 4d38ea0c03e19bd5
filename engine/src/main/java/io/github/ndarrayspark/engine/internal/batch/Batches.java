package io.github.ndarrayspark.engine.internal.batch;

import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** A stream of batches, none of them empty. */
@FunctionalInterface
public interface Batches {
  Batches NONE = () -> null;

  /** The next batch, or null after the last. */
  Batch next();

  /** Changes each batch, leaving out those that become null or empty. */
  default Batches map(UnaryOperator<Batch> change) {
    return () -> {
      for (Batch batch = next(); batch != null; batch = next()) {
        Batch changed = change.apply(batch);
        if (changed != null && changed.rows().count() > 0) {
          return changed;
        }
      }
      return null;
    };
  }

  default Batches flatMap(Function<Batch, Batches> expand) {
    return chain(this::next, expand);
  }

  /** These batches, and then others that are not started before. */
  default Batches then(Supplier<Batches> rest) {
    return each(List.<Supplier<Batches>>of(() -> this, rest).iterator(), Supplier::get);
  }

  default void forEach(Consumer<Batch> action) {
    for (Batch batch = next(); batch != null; batch = next()) {
      action.accept(batch);
    }
  }

  static Batches only(Batch batch) {
    return of(List.of(batch.layout()).iterator(), layout -> batch);
  }

  static Batches of(Iterator<Layout> layouts, Function<Layout, Batch> fill) {
    Batches made = () -> layouts.hasNext() ? fill.apply(layouts.next()) : null;
    return made.map(batch -> batch);
  }

  static <T> Batches each(Iterator<T> parts, Function<T, Batches> open) {
    return chain(() -> parts.hasNext() ? parts.next() : null, open);
  }

  /** The batches of one part after another, until the next part is null. */
  static <T> Batches chain(Supplier<T> parts, Function<T, Batches> open) {
    return new Batches() {
      private Batches current = NONE;

      @Override
      public Batch next() {
        Batch batch = current.next();
        while (batch == null) {
          current = NONE; // What it holds may go before the next part is built.
          T part = parts.get();
          if (part == null) {
            return null;
          }
          current = open.apply(part);
          batch = current.next();
        }
        return batch;
      }
    };
  }
}
