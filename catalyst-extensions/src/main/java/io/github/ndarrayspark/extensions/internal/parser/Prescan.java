package io.github.ndarrayspark.extensions.internal.parser;

import java.util.List;

/**
 * One cheap pass over the characters that tells whether text can hold any array syntax. It errs
 * towards yes, and the lexer then decides; on a no, Spark gets the text without further work.
 */
final class Prescan {
  /** Every rewrite needs one of these words, a word that starts with NDARRAY, or a bracket. */
  private static final List<String> KEYWORDS =
      List.of("ARRAY", "ARRAYS", "ORDINALITY", "SEARCH", "SYSTEM", "VALID");

  private Prescan() {}

  static boolean mayHoldArraySyntax(String sql) {
    int wordStart = 0;
    int wordEnd = -1;
    for (int i = 0; i < sql.length(); ) {
      char c = sql.charAt(i);
      if (isWordPart(c)) {
        wordStart = i;
        i = skipWord(sql, i);
        wordEnd = i;
        if (isKeyword(sql, wordStart, wordEnd)) {
          return true;
        }
        continue;
      }
      if (c == '[') {
        boolean followsValue =
            wordEnd == i
                ? !TypeNames.isTypeName(sql.substring(wordStart, wordEnd))
                : i > 0 && (sql.charAt(i - 1) == ']' || sql.charAt(i - 1) == '`');
        if (!followsValue || !isPlainSubscript(sql, i + 1)) {
          return true;
        }
      }
      i++;
    }
    return false;
  }

  private static boolean isKeyword(String sql, int start, int end) {
    int length = end - start;
    if (length < 5) {
      return false;
    }
    for (String keyword : KEYWORDS) {
      if (keyword.length() == length && sql.regionMatches(true, start, keyword, 0, length)) {
        // array(1, 2) and ARRAY<INT> are Spark's own.
        return !keyword.equals("ARRAY") || !(sql.startsWith("(", end) || sql.startsWith("<", end));
      }
    }
    return sql.regionMatches(true, start, "NDARRAY", 0, 7);
  }

  /** Whether one word, number or quoted word fills the brackets. */
  private static boolean isPlainSubscript(String sql, int start) {
    boolean quoted = sql.startsWith("'", start);
    int end = skipWord(sql, quoted ? start + 1 : start);
    return end > start && sql.startsWith(quoted ? "']" : "]", end);
  }

  private static int skipWord(String sql, int start) {
    int end = start;
    while (end < sql.length() && isWordPart(sql.charAt(end))) {
      end++;
    }
    return end;
  }

  private static boolean isWordPart(char c) {
    return c == '_' || Character.isLetterOrDigit(c);
  }
}
