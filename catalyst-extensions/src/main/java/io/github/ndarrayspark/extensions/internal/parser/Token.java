package io.github.ndarrayspark.extensions.internal.parser;

import java.util.Locale;
import java.util.Set;

/**
 * One token of Spark's lexer.
 *
 * @param index its place among the tokens, which leave out white space and comments
 * @param start the offset of its first character
 */
public record Token(int index, Kind kind, String text, int start) {
  /** The classes of token that rewrites tell apart. */
  public enum Kind {
    /** A keyword or an unquoted name. */
    WORD,
    /** A name in backquotes. */
    QUOTED_NAME,
    STRING,
    /** An unsigned numeric literal. */
    NUMBER,
    SYMBOL,
    /** What lies before the first token and after the last. */
    END
  }

  /** The offset just past the last character. */
  public int end() {
    return start + text.length();
  }

  /** Whether this is the given symbol or, in any case, the given word. */
  public boolean is(String wordOrSymbol) {
    return text.equalsIgnoreCase(wordOrSymbol);
  }

  /** Whether this is one of the given symbols or upper-case words. */
  public boolean isAny(Set<String> wordsOrSymbols) {
    return (kind == Kind.WORD || kind == Kind.SYMBOL)
        && wordsOrSymbols.contains(text.toUpperCase(Locale.ROOT));
  }

  public boolean isName() {
    return kind == Kind.WORD || kind == Kind.QUOTED_NAME;
  }

  /** The name that this token spells, without its backquotes. */
  public String name() {
    return kind == Kind.QUOTED_NAME
        ? text.substring(1, text.length() - 1).replace("``", "`")
        : text;
  }
}
