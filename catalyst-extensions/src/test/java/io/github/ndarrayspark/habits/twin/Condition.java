package io.github.ndarrayspark.habits.twin;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * A predicate in SQL, and the same over the twins. Null is SQL's unknown.
 *
 * @param twin runs the subqueries, and gives the test of a row
 */
record Condition(String sql, boolean isTemporary, Supplier<Function<Cell, Boolean>> twin) {
  Predicate<Cell> holds() {
    Function<Cell, Boolean> test = twin.get();
    return cell -> Objects.equals(test.apply(cell), true);
  }

  Condition not() {
    return new Condition(
        "NOT (" + sql + ")",
        isTemporary,
        () -> twin.get().andThen(value -> value == null ? null : !value));
  }

  Condition or(Condition other) {
    return connect("OR", true, other);
  }

  Condition and(Condition other) {
    return connect("AND", false, other);
  }

  private Condition connect(String word, Boolean deciding, Condition other) {
    return new Condition(
        "(%s %s %s)".formatted(sql, word, other.sql),
        isTemporary || other.isTemporary,
        () -> {
          List<Function<Cell, Boolean>> tests = List.of(twin.get(), other.twin.get());
          return cell -> {
            List<Boolean> both = tests.stream().map(test -> test.apply(cell)).toList();
            if (both.stream().anyMatch(deciding::equals)) {
              return deciding;
            }
            return both.stream().anyMatch(Objects::isNull) ? null : !deciding;
          };
        });
  }
}
