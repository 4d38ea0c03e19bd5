package io.github.ndarrayspark.engine;

import java.util.ArrayList;
import java.util.List;

/**
 * Random expressions for one query over arrays of a {@link GridWorld}. None depends on the order of
 * rows, apart from the last digits of floating sums.
 */
final class GridExpressions {
  /** An expression, and whether it must come out the same to the last bit. */
  record Term(String sql, boolean exact) {}

  /** An expression that raises an error in ANSI mode, and a condition under which it does not. */
  private record Hazard(String sql, String guard) {}

  private static final List<Hazard> HAZARDS =
      List.of(
          new Hazard("(#.f / #.d)", "#.d <> 0"),
          new Hazard("(12 DIV #.i)", "#.i <> 0"),
          new Hazard("(7 % #.i)", "#.i > 0"),
          new Hazard("(#.big * 4 % 11)", "#.big < 1000"),
          new Hazard("((#.tiny + #.tiny) % 9)", "#.tiny BETWEEN -60 AND 60"),
          new Hazard("(CAST(#.big AS INT) % 7)", "#.big < 1000"),
          new Hazard("(CAST(#.wild AS INT) % 7)", "abs(#.wild) < 9"),
          new Hazard("CAST(#.note AS INT)", "#.flag"));

  private final Dice dice;
  private final List<GridAxis> axes;
  private final List<String> arrays = new ArrayList<>(List.of("a"));
  private final List<String> guards = new ArrayList<>();
  private boolean mayFail;
  private boolean inGrammar = true;

  /** The first array is called {@code a}. */
  GridExpressions(Dice dice, List<GridAxis> axes) {
    this.dice = dice;
    this.axes = axes;
  }

  /** Lets expressions use the attributes of another array. */
  void join(String alias) {
    arrays.add(alias);
  }

  /** Whether all that was generated is work that the engine promises to do. */
  boolean inGrammar() {
    return inGrammar;
  }

  String leavingGrammar(String sql) {
    inGrammar = false;
    return sql;
  }

  /** A WHERE clause or nothing. It comes last, since it holds the guards of earlier terms. */
  String where() {
    List<String> conditions = new ArrayList<>(guards);
    if (dice.oneIn(3)) {
      conditions.add(condition(1));
    }
    return conditions.isEmpty() ? "" : " WHERE " + String.join(" AND ", dice.shuffled(conditions));
  }

  /** A number for each cell; it may rely on {@link #where}, or fail. */
  String measure() {
    if (!dice.oneIn(6)) {
      return number(dice.below(3));
    }
    Hazard hazard = hazard();
    if (dice.oneIn(2) || !takeFailure()) {
      guards.add(hazard.guard);
    }
    return hazard.sql;
  }

  /** A value of any type for each cell. */
  String value() {
    return switch (dice.below(10)) {
      case 0 -> condition(1);
      case 1 -> column(dice.of("wild", "big", "tiny", "flag", "note", "price"));
      case 2 -> ofAxis(dice.pick(axes), true);
      case 3 ->
          dice.of("concat(#.note, '-', #.i)", "#.price * #.i", "#.wild * #.d")
              .replace("#", array());
      default -> measure();
    };
  }

  /** A finite number or NaN, of modest size, that never fails. */
  String number(int depth) {
    if (depth == 0) {
      return dice.oneIn(6)
          ? "(" + ofAxis(dice.pick(axes), false) + ")"
          : column(dice.of("f", "f", "f", "d", "d", "i"));
    }
    String x = number(depth - 1);
    return switch (dice.below(9)) {
      case 0, 1, 2 -> "(" + x + dice.of(" + ", " - ", " * ") + number(depth - 1) + ")";
      case 3 ->
          dice.of("sqrt(abs(?))", "ln(?)", "sin(?)", "pow(?, 2)", "(- ?)", "round(?, 1)", "(? / 2)")
              .replace("?", x);
      case 4 ->
          dice.of("coalesce", "greatest", "least", "nullif") + "(" + x + ", " + number(0) + ")";
      case 5 -> "CASE WHEN %s THEN %s%s END".formatted(condition(0), x, dice.of("", " ELSE 1"));
      case 6 -> "CAST(%s AS %s)".formatted(x, dice.of("FLOAT", "DOUBLE"));
      case 7 -> "(" + x + dice.of(" - 2.5D", " * 0.1F", " + 1") + ")";
      default -> {
        Hazard hazard = hazard();
        yield dice.of("CASE WHEN %s THEN %s END", "if(%s, %s, 0)")
            .formatted(hazard.guard, hazard.sql);
      }
    };
  }

  String condition(int depth) {
    String comparison = dice.of(" < ", " <= ", " > ", " >= ", " <> ");
    GridAxis axis = dice.pick(axes);
    return switch (dice.below(depth == 0 ? 6 : 10)) {
      case 0, 1 -> number(depth) + comparison + dice.of("0", "1", "-1.5D");
      case 2 -> "a." + axis.name() + comparison + dice.pick(axis.literals());
      case 3 ->
          "a.%s IN (%s, %s)"
              .formatted(axis.name(), dice.pick(axis.literals()), dice.pick(axis.literals()));
      case 4 ->
          dice.of("#.flag", "#.f IS NOT NULL", "NOT isnan(#.wild)", "#.wild >= 0", "#.note <> 'a'")
              .replace("#", array());
      case 5 -> ofAxis(axis, false) + comparison + "1";
      case 6 -> "NOT (" + condition(0) + ")";
      default -> "(" + condition(0) + dice.of(" AND ", " OR ") + condition(0) + ")";
    };
  }

  /** An aggregate of cells, for GROUP BY. */
  Term aggregate() {
    if (dice.oneIn(12)) {
      Hazard hazard = hazard();
      return new Term("sum(%s) FILTER (WHERE %s)".formatted(hazard.sql, hazard.guard), false);
    }
    Term term = dice.oneIn(2) ? simpleAggregate() : otherAggregate();
    return dice.oneIn(6)
        ? new Term(term.sql + " FILTER (WHERE " + condition(0) + ")", term.exact)
        : term;
  }

  /** An aggregate that suits any window frame too. */
  Term simpleAggregate() {
    String of = dice.oneIn(6) ? column("wild") : measure();
    return switch (dice.below(9)) {
      case 0, 1, 2, 3 -> new Term(dice.of("sum(", "avg(") + of + ")", false);
      case 4, 5 -> new Term(dice.of("min(", "max(") + of + ")", true);
      case 6 -> new Term("count(" + of + ")", true);
      case 7 ->
          new Term("sum(" + column(dice.oneIn(3) && takeFailure() ? "big" : "tiny") + ")", true);
      default ->
          new Term(dice.of("stddev(", "stddev_pop(", "variance(", "var_pop(") + of + ")", false);
    };
  }

  private Term otherAggregate() {
    return switch (dice.below(12)) {
      case 0 -> new Term("count(*)", true);
      case 1, 2 -> new Term("count_if(" + condition(1) + ")", true);
      case 3, 4 -> {
        // Spark's corr divides by zero where an argument is constant.
        String name =
            dice.oneIn(3) && takeFailure()
                ? "corr"
                : dice.of(
                    "covar_samp",
                    "covar_pop",
                    "regr_slope",
                    "regr_intercept",
                    "regr_r2",
                    "regr_count",
                    "regr_avgx",
                    "regr_avgy",
                    "regr_sxx",
                    "regr_sxy",
                    "regr_syy");
        yield new Term("%s(%s, %s)".formatted(name, number(1), number(0)), false);
      }
      case 5, 6 -> {
        String of = dice.oneIn(2) ? "a." + dice.pick(axes).name() : "a." + dice.of("f", "i");
        yield new Term(dice.of("min_by(", "max_by(") + of + ", a.u)", true);
      }
      case 7, 8, 9 ->
          new Term(
              dice.of(
                      "median(?)",
                      "percentile(?, 0.95)",
                      "percentile(?, 0)",
                      "percentile(?, array(0.1, 0.5, 1))",
                      "percentile_cont(0.3) WITHIN GROUP (ORDER BY ?)",
                      "percentile_disc(0.75) WITHIN GROUP (ORDER BY ? DESC)")
                  .replace("?", measure()),
              true);
      case 10 -> new Term(dice.of("min(a.", "max(a.") + dice.pick(axes).name() + ")", true);
      default ->
          new Term(
              leavingGrammar(
                  dice.of(
                      "sum(a.price)",
                      "avg(a.price)",
                      "max(a.note)",
                      "count(DISTINCT a.i)",
                      "bool_or(a.flag)")),
              true);
    };
  }

  /** With two kinds of error in a query, which one is raised would depend on the order of rows. */
  private boolean takeFailure() {
    boolean free = !mayFail;
    mayFail = true;
    return free;
  }

  private Hazard hazard() {
    Hazard hazard = dice.pick(HAZARDS);
    String array = array();
    return new Hazard(hazard.sql.replace("#", array), hazard.guard.replace("#", array));
  }

  private String ofAxis(GridAxis axis, boolean anyType) {
    return (anyType ? axis.key(dice) : axis.number(dice)).replace("#", "a." + axis.name());
  }

  private String column(String name) {
    return array() + "." + name;
  }

  private String array() {
    return dice.pick(arrays);
  }
}
