package io.github.ndarrayspark.extensions.internal.tvf;

import io.github.ndarrayspark.extensions.internal.parser.Token;
import io.github.ndarrayspark.extensions.internal.parser.TokenCursor;
import io.github.ndarrayspark.extensions.internal.parser.Tokens;

/** Respells {@code SEARCH t USING VECTOR(column, query, k)} as the query for those ids. */
final class Search {
  private Search() {}

  /** The cursor stands just after the word SEARCH, which may be a mere name. */
  static void rewrite(Tokens tokens, TokenCursor cursor) {
    Token keyword = cursor.previous();
    Token first = cursor.peek();
    Token before = tokens.get(keyword.index() - 1);
    if (keyword.index() > 0 && !before.is("(") && !before.is(";") && !before.is("EXPLAIN")) {
      return;
    }
    do {
      if (!cursor.next().isName()) {
        return;
      }
    } while (cursor.accept("."));
    String table = tokens.text(first, cursor.previous());
    if (!cursor.accept("USING", "VECTOR", "(")) {
      return;
    }
    tokens.replace(keyword, cursor.previous(), "SELECT id FROM (SELECT id, NDARRAY_DISTANCE(");
    cursor.skipExpression();
    cursor.expect(",");
    ArgumentSyntax.rewrite(tokens, cursor, false);
    // Ties go to the lesser id, so that the answer is the same every time.
    tokens.replace(
        cursor.expect(","),
        ") AS _distance FROM " + table + " ORDER BY _distance NULLS LAST, id LIMIT CAST(");
    ArgumentSyntax.rewrite(tokens, cursor, false);
    tokens.replace(cursor.expect(")"), " AS INT)) WHERE _distance >= 0");
  }
}
