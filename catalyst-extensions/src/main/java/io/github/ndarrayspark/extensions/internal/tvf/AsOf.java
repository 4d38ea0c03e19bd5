package io.github.ndarrayspark.extensions.internal.tvf;

import io.github.ndarrayspark.extensions.internal.parser.Token;
import io.github.ndarrayspark.extensions.internal.parser.TokenCursor;
import io.github.ndarrayspark.extensions.internal.parser.Tokens;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Turns {@code AS OF SYSTEM TIME t} and {@code AS OF VALID TIME t} into named arguments. */
final class AsOf {
  static final String SYSTEM_TIME = "system_time";
  static final String VALID_TIME = "valid_time";

  /** The parameter that takes a name as plain SQL does. */
  static final String TABLE = "table";

  private static final Set<String> BEFORE_CTE = Set.of("WITH", "RECURSIVE", ",");
  private static final Set<String> QUERY_STARTS =
      Set.of("SELECT", "WITH", "VALUES", "TABLE", "FROM", "(");
  private static final Set<String> OPERATORS = Set.of("+", "-", "*", "/", "::");
  private static final Set<String> TYPED_LITERALS =
      Set.of("DATE", "TIMESTAMP", "TIMESTAMP_LTZ", "TIMESTAMP_NTZ");
  private static final Set<String> AFTER_TABLE =
      Set.of(
          ("WHERE GROUP HAVING QUALIFY WINDOW ORDER SORT CLUSTER DISTRIBUTE LIMIT OFFSET UNION INTERSECT EXCEPT"
                  + " MINUS JOIN INNER LEFT RIGHT FULL CROSS NATURAL SEMI ANTI LATERAL ON USING PIVOT UNPIVOT SELECT")
              .split(" "));

  private AsOf() {}

  /** The cursor stands just after the closing parenthesis of a call. */
  static void afterCall(Tokens tokens, TokenCursor cursor) {
    Token close = cursor.previous();
    String alias = alias(cursor);
    if (atClause(cursor)) {
      tokens.replace(close, cursor.previous(), "");
      tokens.insertAfter(clauses(tokens, cursor), ") " + alias);
    }
  }

  /** The cursor stands at what may be the name of an array in FROM. */
  static void afterTable(Tokens tokens, TokenCursor cursor) {
    Token first = cursor.next();
    List<Token> parts = new ArrayList<>(List.of(first));
    while (cursor.accept(".") && cursor.peek().isName()) {
      parts.add(cursor.next());
    }
    String alias = alias(cursor);
    if (atClause(cursor)) {
      if (parts.size() == 1 && namesCte(tokens, first)) {
        throw tokens.error(
            first, "AS OF needs an array, and this is the name of a CTE. Put AS OF inside the CTE");
      }
      String name =
          parts.stream()
              .map(part -> "`" + part.name().replace("`", "``") + "`")
              .collect(Collectors.joining("."));
      tokens.replace(first, cursor.previous(), "NDARRAY_AS_OF(" + Tokens.literal(name));
      Token last = clauses(tokens, cursor);
      boolean named = !alias.isEmpty() || !alias(cursor).isEmpty();
      tokens.insertAfter(last, ") " + (named ? alias : parts.get(parts.size() - 1).text()));
    }
  }

  /** Whether a WITH clause that reaches this far has finished defining the name. */
  private static boolean namesCte(Tokens tokens, Token name) {
    for (int i = name.index() - 1; i >= 0 && !tokens.get(i).is(";"); i--) {
      if (tokens.get(i).is(")")) {
        i = opening(tokens, i);
        int at = tokens.get(i - 1).is("AS") ? i - 2 : i - 1;
        at = tokens.get(at).is(")") ? opening(tokens, at) - 1 : at;
        if (tokens.get(i + 1).isAny(QUERY_STARTS)
            && tokens.get(at).name().equalsIgnoreCase(name.name())
            && tokens.get(at - 1).isAny(BEFORE_CTE)) {
          return true;
        }
      }
    }
    return false;
  }

  private static int opening(Tokens tokens, int closing) {
    int i = closing;
    for (int depth = 1; depth > 0 && i > 0; ) {
      Token token = tokens.get(--i);
      // A bound, [low, high), opens with a bracket.
      depth += token.is(")") || token.is("]") ? 1 : token.is("(") || token.is("[") ? -1 : 0;
    }
    return i;
  }

  private static boolean atClause(TokenCursor cursor) {
    return cursor.at("AS", "OF", "SYSTEM") || cursor.at("AS", "OF", "VALID");
  }

  /** Reads an alias if one comes next. */
  private static String alias(TokenCursor cursor) {
    if (atClause(cursor)) {
      return "";
    }
    cursor.accept("AS");
    return cursor.peek().isName() && !cursor.peek().isAny(AFTER_TABLE) ? cursor.next().text() : "";
  }

  /** Rewrites the clauses, and returns their last token. */
  private static Token clauses(Tokens tokens, TokenCursor cursor) {
    while (atClause(cursor)) {
      Token first = cursor.peek();
      cursor.expect("AS", "OF");
      String argument = cursor.next().is("SYSTEM") ? SYSTEM_TIME : VALID_TIME;
      tokens.replace(first, cursor.expect("TIME"), ", " + argument + " => ");
      Token start = cursor.peek();
      operand(cursor);
      while (cursor.peek().isAny(OPERATORS)) {
        cursor.next();
        operand(cursor);
      }
      ArgumentSyntax.parameters(tokens, start, cursor.previous());
    }
    return cursor.previous();
  }

  /** Nothing marks the end of a time, since an alias may follow it, so its form is followed. */
  private static void operand(TokenCursor cursor) {
    if (cursor.at("-") || cursor.at(":") || cursor.at("$")) {
      cursor.next();
    }
    if (cursor.accept("INTERVAL")) {
      cursor.accept("-");
      cursor.next();
      while (cursor
          .peek()
          .text()
          .matches("(?i)(YEAR|MONTH|WEEK|DAY|HOUR|MINUTE|(MILLI|MICRO)?SECOND)S?|TO|\\d+")) {
        cursor.next();
      }
      return;
    }
    Token first = cursor.peek();
    boolean isValue = first.kind() != Token.Kind.SYMBOL || first.is("(") || first.is("?");
    if (cursor.atEnd() || !isValue || first.isAny(AFTER_TABLE) || first.is("AS")) {
      throw cursor.error("expected a time: epoch milliseconds, a timestamp or a string");
    }
    cursor.next();
    if (first.isAny(TYPED_LITERALS) && cursor.peek().kind() == Token.Kind.STRING) {
      cursor.next();
    } else if (first.is("(") || (first.isName() && cursor.accept("("))) {
      while (!cursor.accept(")")) {
        cursor.accept(",");
        cursor.skipExpression();
      }
    }
  }
}
