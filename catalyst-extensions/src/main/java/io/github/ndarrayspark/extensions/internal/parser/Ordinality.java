package io.github.ndarrayspark.extensions.internal.parser;

import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Respells {@code UNNEST(...) WITH ORDINALITY} for the releases of Spark whose grammar lacks it.
 */
public final class Ordinality {
  /** The table function that stands in for the clause. */
  public static final String FUNCTION = "nd_unnest_with_ordinality";

  private Ordinality() {}

  static void rewrite(Tokens tokens) {
    if (SparkLexer.HAS_UNNEST) {
      return;
    }
    Deque<Token> callees = new ArrayDeque<>();
    for (int i = 0; i < tokens.size(); i++) {
      if (tokens.isReplaced(i)) {
        continue;
      }
      if (tokens.get(i).is("(")) {
        callees.push(tokens.get(i - 1));
      } else if (tokens.get(i).is(")") && !callees.isEmpty()) {
        Token callee = callees.pop();
        if (callee.is("UNNEST") && tokens.cursorAt(i + 1).at("WITH", "ORDINALITY")) {
          tokens.replace(callee, FUNCTION);
          tokens.replace(tokens.get(i + 1), tokens.get(i + 2), " ");
        }
      }
    }
  }
}
