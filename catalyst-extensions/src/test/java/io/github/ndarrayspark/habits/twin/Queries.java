package io.github.ndarrayspark.habits.twin;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Makes random queries, each with a naive evaluation over the twins. */
final class Queries {
  private final World world;

  Queries(World world) {
    this.world = world;
  }

  Source source(int depth) {
    return switch (depth == 0 ? 0 : world.random.nextInt(12)) {
      case 0, 1, 2, 3 -> leaf();
      case 4, 5, 6 -> filter(source(depth - 1), depth - 1);
      case 7 -> selectCondition(source(depth - 1), depth - 1);
      case 8 -> union(source(depth - 1), leaf());
      case 9 -> join(source(depth - 1), leaf());
      case 10 -> perCell(source(depth - 1));
      default -> cte(source(depth - 1));
    };
  }

  /** A predicate on the rows that go by an alias. */
  Condition condition(String row, int depth) {
    int n = world.coordinate();
    return switch (world.random.nextInt(depth == 0 ? 5 : 12)) {
      case 0 -> simple(row + ".x < " + n, cell -> cell.x() < n);
      case 1 -> simple(row + ".y = " + n, cell -> cell.y() == n);
      case 2 -> simple(row + ".v > " + n, cell -> cell.v() == null ? null : cell.v() > n);
      case 3 -> simple(row + ".v IS NULL", cell -> cell.v() == null);
      case 4 ->
          simple(
              "(%s.x + %1$s.y) %% 3 = %d".formatted(row, n % 3),
              cell -> (cell.x() + cell.y()) % 3 == n % 3);
      case 5, 6 -> condition(row, 0).or(subquery(row));
      case 7 -> condition(row, 0).and(condition(row, depth - 1));
      case 8 -> condition(row, depth - 1).not();
      case 9 -> subquery(row).not();
      default -> subquery(row);
    };
  }

  /** One row a coordinate, as a write needs. */
  Source perCell(Source from) {
    return derived(
        "SELECT x, y, sum(v) %% 10 v FROM %s GROUP BY x, y".formatted(from.sql()),
        from.isTemporary(),
        () ->
            sums(from.rows()).stream()
                .map(cell -> cell.v() == null ? cell : cell.with(cell.v() % 10))
                .toList());
  }

  private Source leaf() {
    Twin table = world.table();
    String name = "'" + world.arrayName(table) + "'";
    int low = world.coordinate();
    return switch (world.random.nextInt(14)) {
      case 0, 1, 2, 3 -> world.views.isEmpty() ? leaf() : world.pick(world.views);
      case 4 -> world.past.isEmpty() ? leaf() : world.pick(world.past);
      case 5 -> new Source(world.plainName(world.decoy), false, world.decoy::rows);
      case 6 -> new Source("NDARRAY_SLICE(" + name + ", {})", false, table::rows);
      case 7 ->
          new Source(
              world.plainName(table) + " AS OF SYSTEM TIME 9999999999999", false, table::rows);
      case 8 ->
          !table.hasDimensions
              ? leaf()
              : new Source(
                  "NDARRAY_SLICE(%s, {x: [%d, %d)})".formatted(name, low, low + 3),
                  false,
                  () ->
                      table.rows().stream()
                          .filter(cell -> cell.x() >= low && cell.x() < low + 3)
                          .toList());
      case 9 ->
          !table.hasDimensions
              ? leaf()
              : derived(
                  "SELECT x, 0 y, v FROM NDARRAY_AGG(" + name + ", 'v', 'SUM', 'y')",
                  false,
                  () ->
                      sums(
                          table.rows().stream()
                              .map(cell -> new Cell(cell.x(), 0, cell.v()))
                              .toList()));
      case 10 -> elementwise(world.array(), world.array());
      default -> new Source(world.plainName(table), false, table::rows);
    };
  }

  private Source elementwise(Twin left, Twin right) {
    return new Source(
        "NDARRAY_ELEMENTWISE('%s', '%s', 'ADD', 'v')"
            .formatted(world.arrayName(left), world.arrayName(right)),
        false,
        () -> {
          List<Cell> both = concat(left.rows(), right.rows());
          return sums(both).stream()
              .map(
                  sum ->
                      both.stream().filter(cell -> cell.isAt(sum) && cell.v() != null).count() == 2
                          ? sum
                          : sum.with(null))
              .toList();
        });
  }

  private Condition subquery(String row) {
    Source from = leaf();
    String inner = world.newName("s");
    Condition where = condition(inner, 0);
    String tail = " FROM %s %s WHERE %s".formatted(from.sql(), inner, where.sql());
    Function<List<Cell>, Function<Cell, Boolean>> test;
    String sql;
    switch (world.random.nextInt(4)) {
      case 0 -> {
        sql = "%s.x IN (SELECT y%s)".formatted(row, tail);
        test = found -> cell -> found.stream().anyMatch(other -> other.y() == cell.x());
      }
      case 1 -> {
        sql = "EXISTS (SELECT 1%s AND %s.x = %s.y)".formatted(tail, inner, row);
        test = found -> cell -> found.stream().anyMatch(other -> other.x() == cell.y());
      }
      case 2 -> {
        sql = "%s.x < (SELECT count(*)%s)".formatted(row, tail);
        test = found -> cell -> cell.x() < found.size();
      }
      default -> {
        sql = "%s.x IN (SELECT v%s AND v IS NOT NULL)".formatted(row, tail);
        test =
            found ->
                cell ->
                    found.stream().anyMatch(other -> Objects.equals(other.v(), (long) cell.x()));
      }
    }
    return new Condition(
        sql,
        from.isTemporary(),
        () -> test.apply(from.rows().stream().filter(where.holds()).toList()));
  }

  private Source filter(Source from, int depth) {
    String row = world.newName("t");
    Condition where = condition(row, depth + 1);
    return derived(
        "SELECT x, y, v FROM %s %s WHERE %s".formatted(from.sql(), row, where.sql()),
        from.isTemporary() || where.isTemporary(),
        () -> from.rows().stream().filter(where.holds()).toList());
  }

  private Source selectCondition(Source from, int depth) {
    String row = world.newName("t");
    Condition test = condition(row, depth + 1);
    return derived(
        "SELECT x, y, CASE WHEN %s THEN v ELSE 7 END v FROM %s %s"
            .formatted(test.sql(), from.sql(), row),
        from.isTemporary() || test.isTemporary(),
        () -> {
          Predicate<Cell> holds = test.holds();
          return from.rows().stream().map(cell -> holds.test(cell) ? cell : cell.with(7L)).toList();
        });
  }

  private static Source union(Source left, Source right) {
    return derived(
        left.query() + " UNION ALL " + right.query(),
        left.isTemporary() || right.isTemporary(),
        () -> concat(left.rows(), right.rows()));
  }

  private Source join(Source left, Source right) {
    String type = world.pick(List.of("INNER", "LEFT", "FULL"));
    return derived(
        "SELECT coalesce(l.x, r.y) x, coalesce(l.y, r.x) y, r.v FROM %s l %s JOIN %s r ON l.x = r.y AND l.y = r.x"
            .formatted(left.sql(), type, right.sql()),
        left.isTemporary() || right.isTemporary(),
        () -> {
          List<Cell> lefts = left.rows();
          List<Cell> rights =
              right.rows().stream().map(cell -> new Cell(cell.y(), cell.x(), cell.v())).toList();
          List<Cell> joined = new ArrayList<>();
          for (Cell cell : lefts) {
            List<Cell> matches = rights.stream().filter(cell::isAt).toList();
            joined.addAll(
                matches.isEmpty() && !type.equals("INNER") ? List.of(cell.with(null)) : matches);
          }
          rights.stream()
              .filter(cell -> type.equals("FULL") && lefts.stream().noneMatch(cell::isAt))
              .forEach(joined::add);
          return joined;
        });
  }

  /** The CTE hides the array {@code a}, except in its own text. */
  private static Source cte(Source from) {
    return derived(
        "WITH a AS (" + from.query() + ") SELECT * FROM a", from.isTemporary(), from.twin());
  }

  private static Source derived(String query, boolean isTemporary, Supplier<List<Cell>> twin) {
    return new Source("(" + query + ")", isTemporary, twin);
  }

  private static Condition simple(String sql, Function<Cell, Boolean> test) {
    return new Condition(sql, false, () -> test);
  }

  private static List<Cell> concat(List<Cell> left, List<Cell> right) {
    return Stream.concat(left.stream(), right.stream()).toList();
  }

  private static List<Cell> sums(List<Cell> cells) {
    Map<Cell, Cell> groups = new LinkedHashMap<>();
    for (Cell cell : cells) {
      groups.merge(
          cell.with(null),
          cell,
          (l, r) -> l.v() == null ? r : r.v() == null ? l : l.with(l.v() + r.v()));
    }
    return List.copyOf(groups.values());
  }
}
