package io.github.ndarrayspark.engine;

import io.github.ndarrayspark.engine.GridExpressions.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A random query over a {@link GridWorld}. Columns whose names start with {@link #INEXACT} hold
 * floating sums.
 */
final class GridQuery {
  static final String INEXACT = "about";

  private final Dice dice;
  private final GridWorld world;
  private final List<GridAxis> axes;
  private final GridExpressions terms;
  private final String sql;
  private boolean keyedByDimensions;
  private int names;

  GridQuery(GridWorld world, Dice dice) {
    this.dice = dice;
    this.world = world;
    axes = world.axes;
    terms = new GridExpressions(dice, axes);
    sql =
        switch (dice.below(14)) {
          case 0 -> cells(source("one") + " a");
          case 1, 2, 3 -> groups(source("one") + " a", List.of());
          case 4 -> timeWindows();
          case 5 -> groupsOfGroups();
          case 6 -> lookup();
          case 7, 8 -> dice.oneIn(2) ? cells(arrays()) : groups(arrays(), List.of());
          case 9, 10 -> anomaly();
          case 11, 12 -> windows();
          default -> windowOverGroups();
        };
  }

  String sql() {
    return sql;
  }

  /** Whether the engine should take all of it. */
  boolean belongsOnTiles() {
    // Columns that are merely picked are left to Spark's own scan.
    boolean onlyPicks =
        sql.matches("SELECT( a\\.\\w+( AS \\w+)?,?)+ FROM one( VERSION AS OF 1)? a");
    return !onlyPicks && terms.inGrammar() && axes.stream().allMatch(GridAxis::isRegular);
  }

  /** Whether CREATE ARRAY should take it without DIMS. */
  boolean givesAnArray() {
    return keyedByDimensions && belongsOnTiles();
  }

  private String source(String array) {
    GridAxis axis = dice.pick(axes);
    String bound = dice.pick(axis.literals());
    return switch (dice.below(12)) {
      case 0, 1 -> array + " VERSION AS OF 1";
      case 2 -> "(SELECT * FROM %s WHERE %s >= %s)".formatted(array, axis.name(), bound);
      case 3 -> "(SELECT * FROM %s WHERE d < 2)".formatted(array);
      case 4 -> "NDARRAY_SLICE('%s', {%s: [%s, NULL)})".formatted(array, axis.name(), bound);
      default -> array;
    };
  }

  private String cells(String from) {
    keyedByDimensions = true;
    return select(columns("a", axes), several(() -> new Term(terms.value(), true)), from);
  }

  private String groups(String from, List<String> otherKeys) {
    List<String> keys = new ArrayList<>(otherKeys);
    for (GridAxis axis : dice.shuffled(otherKeys.isEmpty() ? axes : dice.some(axes))) {
      for (int count = dice.pick(List.of(0, 0, 0, 1, 1, 1, 1, 2)); count > 0; count--) {
        keys.add(key(axis));
      }
    }
    if (dice.oneIn(20)) {
      keys.add(terms.leavingGrammar("a.i"));
    }
    String measures = several(terms::aggregate);
    if (dice.oneIn(5)) {
      measures += ", " + named(new Term("max(a.f) - avg(a.d) * count(*)", false));
    }
    return select(aliased(keys), measures, from)
        + groupBy(keys)
        + (dice.oneIn(8) ? " HAVING " + dice.of("count(a.f) > 2", "max(a.d) >= 1") : "");
  }

  private String timeWindows() {
    String window =
        dice.of("window(a.time, '7 days')", "window(a.time, '30 days', '30 days', '1 day')");
    List<String> keys = columns("a", dice.some(world.places()));
    return select(
            plus(keys, dice.of("window", "window.start")),
            several(terms::aggregate),
            source("one") + " a")
        + groupBy(plus(keys, window));
  }

  /** As the daily maximum, then its yearly mean. */
  private String groupsOfGroups() {
    List<GridAxis> places = dice.some(world.places());
    String period = dice.of("CAST(a.time AS DATE)", "date_trunc('MONTH', a.time)", "a.time");
    String inner =
        select(
                plus(columns("a", places), period + " AS time"),
                terms.simpleAggregate().sql() + " AS x",
                source("one") + " a")
            + groupBy(plus(columns("a", places), period));
    return summary(inner, plus(places, axes.get(0)));
  }

  private String lookup() {
    boolean byMonth = dice.oneIn(2);
    String from =
        source("one")
            + " a "
            + dice.of("JOIN ", "JOIN ", "LEFT JOIN ")
            + (byMonth
                ? "seasons s ON month(a.time) = s.month"
                : "regions s" + on("s", world.places()));
    return switch (dice.below(4)) {
      case 0 ->
          select(plus(columns("a", axes), "s.zone"), terms.measure() + " * s.weight AS x", from);
      case 1 ->
          select(List.of("a.time"), named(new Term("sum(a.f * s.weight)", false)), from)
              + " GROUP BY a.time";
      default -> groups(from, List.of("s.zone"));
    };
  }

  private String arrays() {
    boolean masks = dice.oneIn(3);
    List<GridAxis> keys = dice.shuffled(masks ? world.places() : axes);
    String join = dice.of("JOIN", "JOIN", "JOIN", "LEFT JOIN", "FULL JOIN");
    if (join.equals("FULL JOIN")) {
      terms.leavingGrammar(join);
    }
    terms.join("b");
    String condition =
        dice.oneIn(2) ? " USING (" + list(keys, GridAxis::name) + ")" : on("b", keys);
    String other = masks ? "mask" : source(dice.of("two", "two", "two", "one"));
    return "%s a %s %s b%s".formatted(source("one"), join, other, condition);
  }

  /** Each cell beside an aggregate that has fewer dimensions. */
  private String anomaly() {
    List<String> keys = new ArrayList<>();
    List<String> matches = new ArrayList<>();
    for (GridAxis axis : axes) {
      if (!dice.oneIn(3)) {
        keys.add(axis.isTime() ? axis.key(dice).replace("#", "a.time") : key(axis));
        matches.add("%s = n.k%d".formatted(keys.get(keys.size() - 1), keys.size() - 1));
      }
    }
    // An error in the aggregate would be raised or not as Spark skips one side of an empty join.
    String normal =
        "SELECT %s FROM %s a%s"
            .formatted(
                String.join(
                    ", ",
                    plus(
                        aliased(keys),
                        dice.of("avg(", "avg(", "stddev(", "max(", "median(")
                            + terms.number(1)
                            + ") AS x")),
                source(dice.of("one", "one", "two")),
                groupBy(keys));
    boolean common = dice.oneIn(2);
    String from =
        "%s a %s %s n%s"
            .formatted(
                source("one"),
                keys.isEmpty() ? "CROSS JOIN" : dice.of("JOIN", "JOIN", "LEFT JOIN"),
                common ? "normal" : "(" + normal + ")",
                keys.isEmpty() ? "" : " ON " + String.join(" AND ", matches));
    return (common ? "WITH normal AS (" + normal + ") " : "")
        + perCell(new Term(terms.number(dice.below(2)) + " - n.x", false), from);
  }

  private String windows() {
    GridAxis along = dice.oneIn(3) ? dice.pick(axes) : axes.get(0);
    List<String> partition =
        columns("a", axes.stream().filter(axis -> !axis.equals(along)).toList());
    if (dice.oneIn(6)) {
      partition = plus(partition, along.key(dice).replace("#", "a." + along.name()));
    }
    String order =
        partitionBy(partition) + " ORDER BY a." + along.name() + dice.of("", "", " DESC");
    String from = source("one") + " a";
    if (dice.oneIn(2)) {
      return perCell(window(order), from);
    }
    keyedByDimensions = true;
    return select(columns("a", axes), several(() -> window(order)), from);
  }

  private Term window(String order) {
    int kind = dice.below(12);
    if (kind < 3) {
      String offset = dice.of("", ", 2", ", 7", ", 1, 0");
      return new Term(
          "a.f - %s(%s%s) OVER (%s)"
              .formatted(dice.of("lag", "lead"), terms.measure(), offset, order),
          true);
    } else if (kind == 3) {
      String other = dice.of("row_number()", "first(a.f, true)", "lag(a.f) IGNORE NULLS");
      return new Term(terms.leavingGrammar(other + " OVER (" + order + ")"), true);
    }
    Term aggregate = terms.simpleAggregate();
    String over =
        kind < 6 ? partitionBy(dice.some(axes).stream().map(this::key).toList()) : order + frame();
    return new Term(aggregate.sql() + " OVER (" + over + ")", aggregate.exact());
  }

  private String frame() {
    return dice.oneIn(6)
        ? ""
        : " ROWS BETWEEN "
            + dice.of(
                "UNBOUNDED PRECEDING AND CURRENT ROW",
                "UNBOUNDED PRECEDING AND 1 PRECEDING",
                "UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING",
                "CURRENT ROW AND UNBOUNDED FOLLOWING",
                "2 PRECEDING AND CURRENT ROW",
                "6 PRECEDING AND CURRENT ROW",
                "1 PRECEDING AND 1 FOLLOWING",
                "4 PRECEDING AND 2 PRECEDING",
                "1 FOLLOWING AND 3 FOLLOWING");
  }

  /** As the running mean of monthly means. */
  private String windowOverGroups() {
    List<String> places = columns("a", dice.some(world.places()));
    String period = dice.of("a.time", "date_trunc('MONTH', a.time)", "month(a.time)");
    String window =
        "%s(%s) OVER (%s ORDER BY %s%s)"
            .formatted(
                dice.of("avg", "sum", "max"),
                terms.simpleAggregate().sql().replace("a.big", "a.i"),
                partitionBy(places),
                period,
                frame());
    List<String> keys = plus(places, period);
    return select(aliased(keys), named(new Term(window, false)), source("one") + " a")
        + groupBy(keys);
  }

  /** A value for each cell, or a summary of those. */
  private String perCell(Term value, String from) {
    keyedByDimensions = dice.oneIn(2);
    return keyedByDimensions
        ? select(columns("a", axes), named(value), from)
        : summary(select(columns("a", axes), value.sql() + " AS x", from), axes);
  }

  /** Aggregates the column {@code x} of a query that has these dimensions. */
  private String summary(String inner, List<GridAxis> dimensions) {
    List<String> keys = dice.some(dimensions).stream().map(this::key).toList();
    String measure = dice.of("avg(x)", "avg(abs(x))", "max(x)", "min(x)");
    return "SELECT %s, count(x) AS n FROM (%s) a%s"
        .formatted(
            String.join(", ", plus(aliased(keys), named(new Term(measure, false)))),
            inner,
            groupBy(keys));
  }

  private String select(List<String> keys, String values, String from) {
    return "SELECT " + String.join(", ", plus(keys, values)) + " FROM " + from + terms.where();
  }

  private String key(GridAxis axis) {
    return (dice.oneIn(2) ? "#" : axis.key(dice)).replace("#", "a." + axis.name());
  }

  private String several(Supplier<Term> term) {
    return list(Stream.generate(term).limit(dice.between(1, 3)).toList(), this::named);
  }

  private String named(Term term) {
    return term.sql() + " AS " + (term.exact() ? "x" : INEXACT) + names++;
  }

  private static List<String> aliased(List<String> keys) {
    List<String> named = new ArrayList<>();
    keys.forEach(key -> named.add(key + " AS k" + named.size()));
    return named;
  }

  private static String on(String alias, List<GridAxis> keys) {
    return keys.stream()
        .map(axis -> "a.%s = %s.%1$s".formatted(axis.name(), alias))
        .collect(Collectors.joining(" AND ", " ON ", ""));
  }

  private static String groupBy(List<String> keys) {
    return keys.isEmpty() ? "" : " GROUP BY " + String.join(", ", keys);
  }

  private static String partitionBy(List<String> keys) {
    return keys.isEmpty() ? "" : "PARTITION BY " + String.join(", ", keys);
  }

  private static List<String> columns(String alias, List<GridAxis> dimensions) {
    return dimensions.stream().map(axis -> alias + "." + axis.name()).toList();
  }

  private static <T> String list(List<T> items, Function<T, String> spelling) {
    return items.stream().map(spelling).collect(Collectors.joining(", "));
  }

  private static <T> List<T> plus(List<T> items, T last) {
    return Stream.concat(items.stream(), Stream.of(last)).toList();
  }
}
