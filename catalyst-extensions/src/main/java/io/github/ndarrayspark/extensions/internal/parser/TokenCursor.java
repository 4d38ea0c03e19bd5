package io.github.ndarrayspark.extensions.internal.parser;

import java.util.Arrays;
import java.util.Set;

/** Reads tokens from left to right, for rewrites written as recursive descent. */
public final class TokenCursor {
  private static final Set<String> OPENERS = Set.of("(", "[", "{");
  private static final Set<String> CLOSERS = Set.of(")", "]", "}");

  private final Tokens tokens;
  private int index;

  TokenCursor(Tokens tokens, int index) {
    this.tokens = tokens;
    this.index = index;
  }

  /** The next token, which stays unread. */
  public Token peek() {
    return tokens.get(index);
  }

  /** The token last read. */
  public Token previous() {
    return tokens.get(index - 1);
  }

  public Token next() {
    return tokens.get(index++);
  }

  /** Whether nothing but semicolons is left of this statement. */
  public boolean atEnd() {
    return peek().kind() == Token.Kind.END || peek().is(";");
  }

  /** Whether these words or symbols come next. */
  public boolean at(String... sequence) {
    for (int i = 0; i < sequence.length; i++) {
      if (!tokens.get(index + i).is(sequence[i])) {
        return false;
      }
    }
    return true;
  }

  /** Reads these words or symbols if they all come next. */
  public boolean accept(String... sequence) {
    boolean found = at(sequence);
    if (found) {
      index += sequence.length;
    }
    return found;
  }

  /** Reads these words or symbols, or fails at the first that is missing. Returns the last. */
  public Token expect(String... sequence) {
    for (String expected : sequence) {
      if (!accept(expected)) {
        throw error("expected " + expected);
      }
    }
    return previous();
  }

  /** Reads a name, plain or in backquotes. */
  public String name(String what) {
    if (!peek().isName()) {
      throw error("expected " + what);
    }
    return next().name();
  }

  /**
   * Reads up to a comma, an unmatched closing bracket, the statement's end or one of {@code stops},
   * stepping over whatever is inside brackets. Returns the last token read.
   */
  public Token skipExpression(String... stops) {
    int first = index;
    for (int depth = 0; !atEnd(); index++) {
      Token token = peek();
      if (depth == 0
          && (token.is(",") || token.isAny(CLOSERS) || Arrays.stream(stops).anyMatch(token::is))) {
        break;
      }
      depth += token.isAny(OPENERS) ? 1 : token.isAny(CLOSERS) ? -1 : 0;
    }
    if (index == first) {
      throw error("expected an expression");
    }
    return previous();
  }

  /** Fails at the next token; see {@link Tokens#error}. */
  public RuntimeException error(String problem) {
    return tokens.error(peek(), problem);
  }
}
