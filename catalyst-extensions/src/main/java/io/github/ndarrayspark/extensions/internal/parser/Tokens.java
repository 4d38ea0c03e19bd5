package io.github.ndarrayspark.extensions.internal.parser;

import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;

/**
 * The tokens of one piece of SQL, and the edits that rewrites have made to them.
 *
 * <p>Edits never move a token, so indexes stay valid, and every rewrite sees the user's own text.
 * Tokens that one rewrite leaves in place are still open to the next, and keep their positions in
 * error messages: replace only the punctuation and keywords around an expression.
 */
public final class Tokens {
  private final String sql;
  private final List<Token> tokens;
  private final String[] before;
  private final String[] instead;
  private final String[] after;
  private boolean edited;

  private Tokens(String sql) {
    this.sql = sql;
    this.tokens = SparkLexer.tokenize(sql);
    this.before = new String[tokens.size()];
    this.instead = new String[tokens.size()];
    this.after = new String[tokens.size()];
  }

  public static Tokens of(String sql) {
    return new Tokens(sql);
  }

  public String sql() {
    return sql;
  }

  public int size() {
    return tokens.size();
  }

  /** The token at an index; an {@link Token.Kind#END} token on either side of the text. */
  public Token get(int index) {
    return index >= 0 && index < tokens.size()
        ? tokens.get(index)
        : new Token(index, Token.Kind.END, "", index < 0 ? 0 : sql.length());
  }

  public TokenCursor cursorAt(int index) {
    return new TokenCursor(this, index);
  }

  /** The user's text from the first token to the last, both included. */
  public String text(Token first, Token last) {
    return sql.substring(first.start(), last.end());
  }

  public void replace(Token token, String text) {
    instead[token.index()] = text;
    edited = true;
  }

  /** Replaces the tokens from the first to the last, both included. */
  public void replace(Token first, Token last, String text) {
    for (int i = first.index(); i <= last.index(); i++) {
      replace(tokens.get(i), i == first.index() ? text : "");
    }
  }

  /** Adds text before a token. Later additions land nearer to it, so they nest in earlier ones. */
  public void insertBefore(Token token, String text) {
    before[token.index()] = orEmpty(before[token.index()]) + text;
    edited = true;
  }

  /** Adds text after a token. Later additions land nearer to it, so they nest in earlier ones. */
  public void insertAfter(Token token, String text) {
    after[token.index()] = text + orEmpty(after[token.index()]);
    edited = true;
  }

  public boolean isReplaced(int index) {
    return index >= 0 && index < instead.length && instead[index] != null;
  }

  /**
   * Throws Spark's {@code ParseException}, pointing at a token. The return type lets a caller write
   * {@code throw tokens.error(...)}.
   *
   * @param problem completes "Syntax error at or near 'token': "
   */
  public RuntimeException error(Token token, String problem) {
    throw ParseErrors.raise(ParseErrors.syntaxError(sql, token, problem));
  }

  /** A string literal for any text, whichever way the session treats backslashes and quotes. */
  public static String literal(String value) {
    if (value.indexOf('\'') < 0 && value.indexOf('\\') < 0) {
      return "'" + value + "'";
    }
    return "CAST(X'"
        + HexFormat.of().formatHex(value.getBytes(StandardCharsets.UTF_8))
        + "' AS STRING)";
  }

  boolean isEdited() {
    return edited;
  }

  /** Applies the edits. */
  RewrittenSql render() {
    var out = new RewrittenSql.Builder(sql);
    for (Token token : tokens) {
      int i = token.index();
      if (before[i] != null) {
        out.edit(token.start(), token.start(), before[i]);
      }
      if (instead[i] != null) {
        out.edit(token.start(), token.end(), instead[i]);
      }
      if (after[i] != null) {
        out.edit(token.end(), token.end(), after[i]);
      }
    }
    return out.build();
  }

  private static String orEmpty(String text) {
    return text == null ? "" : text;
  }
}
