package io.github.ndarrayspark.extensions.internal.parser;

/**
 * One cheap pass over the characters that tells whether text can hold any array syntax. It errs
 * towards yes, and the lexer then decides. Lexing twice would add a third to the time of a parse.
 */
final class Prescan {
  /** How many words before {@code [2]} its type's name may stand, as in INTERVAL DAY TO SECOND. */
  private static final int TYPE_WORDS = 4;

  private final String sql;
  private final int[] wordStarts = new int[TYPE_WORDS];
  private int words;

  /** One bit for each bracket open inside a square one, the innermost lowest: set if square. */
  private long open;

  /** The last character that was not white space or a comment. */
  private char previous;

  private Prescan(String sql) {
    this.sql = sql;
  }

  static boolean mayHoldArraySyntax(String sql) {
    return new Prescan(sql).scan();
  }

  private boolean scan() {
    for (int i = 0; i < sql.length(); ) {
      char c = sql.charAt(i);
      int next = i + 1;
      if (isWordPart(c)) {
        next = wordEnd(i);
        if (isKeyword(i, next)) {
          return true;
        }
        wordStarts[words++ % TYPE_WORDS] = i;
      } else if (c == '\'' || c == '"' || c == '`') {
        next = quoteEnd(i);
      } else if (c <= ' ' || startsComment(i)) {
        i = c <= ' ' ? next : commentEnd(i);
        continue;
      } else if (isTelling(c, i)) {
        return true;
      }
      previous = c;
      i = next;
    }
    return false;
  }

  /** Every rewrite needs one of these words, or a bracket. */
  private boolean isKeyword(int start, int end) {
    if (inSquareBrackets() && Brackets.isPredicateWord(sql.substring(start, end))) {
      return true;
    }
    return switch (Character.toUpperCase(sql.charAt(start))) {
      // array(1, 2) and ARRAY<INT> are Spark's own.
      case 'A' ->
          isWord(start, "ARRAY")
              ? !sql.startsWith("(", end) && !sql.startsWith("<", end)
              : follows("SHOW");
      case 'N' -> sql.regionMatches(true, start, "NDARRAY", 0, 7);
      case 'O' -> isWord(start, "ORDINALITY") || (isWord(start, "OF") && follows("AS"));
      case 'S' -> isWord(start, "SEARCH");
      case 'U' -> isWord(start, "UNNEST") && UnnestAlias.applies();
      default -> false;
    };
  }

  /** Follows the brackets, and tells whether this symbol is one that Spark's subscripts lack. */
  private boolean isTelling(char symbol, int at) {
    switch (symbol) {
      case '[' -> {
        open = (open << 1) | 1;
        return open < 0 || mayFollowType(at);
      }
      case '(' -> open <<= 1;
      case ']', ')' -> {
        open >>>= 1;
        return symbol == ']' && previous == '[';
      }
      case ',', ':' -> {
        return inSquareBrackets();
      }
      default -> {}
    }
    // Dollar-quoted strings, and brackets too deep for the bits, are left to the lexer.
    return symbol == '$' || open < 0;
  }

  private boolean inSquareBrackets() {
    return (open & 1) != 0;
  }

  private boolean mayFollowType(int bracket) {
    if (previous == '>') {
      return true;
    }
    for (int i = 0; i < Math.min(words, TYPE_WORDS); i++) {
      if (TypeNames.isTypeName(sql.substring(wordStarts[i], wordEnd(wordStarts[i])))) {
        return !sql.startsWith("'", bracket + 1);
      }
    }
    return false;
  }

  private boolean follows(String word) {
    return words > 0 && isWord(wordStarts[(words - 1) % TYPE_WORDS], word);
  }

  private boolean isWord(int start, String word) {
    return sql.regionMatches(true, start, word, 0, word.length())
        && wordEnd(start) == start + word.length();
  }

  private int wordEnd(int start) {
    int end = start;
    while (end < sql.length() && isWordPart(sql.charAt(end))) {
      end++;
    }
    return end;
  }

  private int quoteEnd(int start) {
    char quote = sql.charAt(start);
    boolean raw = quote == '`' || (follows("R") && isWordPart(sql.charAt(start - 1)));
    int i = start + 1;
    while (i < sql.length() && sql.charAt(i) != quote) {
      i += !raw && sql.charAt(i) == '\\' ? 2 : 1;
    }
    return i + 1;
  }

  /** A hint is code. */
  private boolean startsComment(int at) {
    return sql.startsWith("--", at) || (sql.startsWith("/*", at) && !sql.startsWith("/*+", at));
  }

  private int commentEnd(int start) {
    int i = start + 2;
    if (sql.charAt(start) == '-') {
      while (i < sql.length() && sql.charAt(i) != '\n' && sql.charAt(i) != '\r') {
        i += sql.startsWith("\\\n", i) ? 2 : 1;
      }
      return i;
    }
    for (int depth = 1; depth > 0 && i < sql.length(); ) {
      int change = sql.startsWith("*/", i) ? -1 : sql.charAt(i) == '/' && startsComment(i) ? 1 : 0;
      depth += change;
      i += change == 0 ? 1 : 2;
    }
    return i;
  }

  private static boolean isWordPart(char c) {
    return c == '_' || Character.isLetterOrDigit(c);
  }
}
