package io.github.ndarrayspark.extensions.internal.parser;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import java.util.Set;

/** In Druid, {@code UNNEST(a) AS j} names the element too, as {@code AS j(j)} does. */
final class UnnestAlias {
  private static final Set<String> BEFORE_A_TABLE = Set.of("FROM", "JOIN", "LATERAL", ",");

  /** The words that may follow a table without being its alias. */
  private static final Set<String> AFTER_A_TABLE =
      Set.of(
          ("ANTI CLUSTER CROSS DISTRIBUTE EXCEPT FULL GROUP HAVING INNER INTERSECT JOIN LATERAL LEFT"
                  + " LIMIT MINUS NATURAL OFFSET ON ORDER PIVOT QUALIFY RIGHT SELECT SEMI SORT"
                  + " TABLESAMPLE UNION UNPIVOT USING WHEN WHERE WINDOW WITH")
              .split(" "));

  private UnnestAlias() {}

  static boolean applies() {
    return Dialect.current() == Dialect.DRUID;
  }

  static void rewrite(Tokens tokens) {
    for (int i = 0; i < tokens.size(); i++) {
      if (tokens.get(i).is("UNNEST") && tokens.get(i - 1).isAny(BEFORE_A_TABLE) && applies()) {
        nameElement(tokens, tokens.cursorAt(i + 1));
      }
    }
  }

  private static void nameElement(Tokens tokens, TokenCursor call) {
    if (!call.accept("(") || call.at(")") || call.at(",") || call.atEnd()) {
      return;
    }
    call.skipExpression();
    if (call.accept(")") && (call.accept("AS") || !call.peek().isAny(AFTER_A_TABLE))) {
      Token alias = call.next();
      if (alias.isName() && !call.at("(")) {
        tokens.insertAfter(alias, "(" + alias.text() + ")");
      }
    }
  }
}
