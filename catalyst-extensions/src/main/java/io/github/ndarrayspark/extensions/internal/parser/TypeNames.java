package io.github.ndarrayspark.extensions.internal.parser;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;
import java.util.Set;

/**
 * Respells {@code DOUBLE[]}, {@code DOUBLE[2][3]} and {@code DOUBLE ARRAY} as {@code ARRAY<...>}.
 */
final class TypeNames {
  private static final Set<String> COMPLEX = Set.of("ARRAY", "MAP", "STRUCT");
  private static final Set<String> SCALAR =
      Set.of(
          ("BOOLEAN TINYINT BYTE SMALLINT SHORT INT INTEGER BIGINT LONG FLOAT REAL DOUBLE DECIMAL DEC"
                  + " NUMERIC STRING VARCHAR CHAR CHARACTER BINARY DATE TIME TIMESTAMP TIMESTAMP_NTZ"
                  + " TIMESTAMP_LTZ INTERVAL VARIANT GEOMETRY GEOGRAPHY VOID")
              .split(" "));
  private static final Set<String> INTERVAL_WORDS =
      Set.of("YEAR", "MONTH", "DAY", "HOUR", "MINUTE", "SECOND", "TO");
  private static final Set<String> DECLARATIONS = Set.of("CREATE", "REPLACE", "ALTER", "DECLARE");
  private static final Set<String> BEFORE_STATEMENT =
      Set.of(
          ";",
          "BEGIN",
          "ATOMIC",
          "THEN",
          "ELSE",
          "DO",
          "LOOP",
          "REPEAT",
          "EXPLAIN",
          "EXTENDED",
          "FORMATTED");
  private static final Set<String> BEFORE_EXPRESSION =
      Set.of("AS", "SELECT", "FROM", "RETURN", "DEFAULT", "CHECK", "=");

  /** What a place in the text leaves no doubt about. Elsewhere {@code date[1]} is a subscript. */
  private enum Certainty {
    /** Perhaps a column that is named like a type: only {@code []} is a suffix. */
    NONE,
    /** After {@code ::}, where Spark reads {@code x::INT ARRAY} as an alias. */
    CAST_OPERATOR,
    TYPE
  }

  /** What is known inside one pair of parentheses. */
  private static final class Scope {
    final boolean cast;

    /** Whether a list item here starts as a declaration, {@code name type}. */
    final boolean declarations;

    boolean declaring;

    Scope(boolean cast, boolean declarations) {
      this.cast = cast;
      this.declarations = declarations;
      this.declaring = declarations;
    }
  }

  private final Tokens tokens;
  private int depth;

  private TypeNames(Tokens tokens) {
    this.tokens = tokens;
  }

  static boolean isTypeName(String word) {
    String name = word.toUpperCase(Locale.ROOT);
    return SCALAR.contains(name) || COMPLEX.contains(name);
  }

  /** Rewrites the types in the casts and declarations of a statement or an expression. */
  static void inStatement(Tokens tokens) {
    new TypeNames(tokens).scan(false);
  }

  /** Rewrites a list of {@code name type} pairs, or a single type. */
  static void inSchema(Tokens tokens) {
    TypeNames names = new TypeNames(tokens);
    if (tokens.get(1).is("[") || tokens.get(1).is("<") || tokens.get(1).is("(")) {
      names.type(0, Certainty.TYPE);
    } else {
      names.scan(true);
    }
  }

  static void inType(Tokens tokens) {
    new TypeNames(tokens).type(0, Certainty.TYPE);
  }

  private void scan(boolean schema) {
    Deque<Scope> outer = new ArrayDeque<>();
    Scope scope = new Scope(false, schema);
    for (int i = 0; i < tokens.size(); i++) {
      Token token = tokens.get(i);
      Token previous = tokens.get(i - 1);
      if (token.is("(")) {
        outer.push(scope);
        scope = new Scope(previous.is("CAST") || previous.is("TRY_CAST"), scope.declaring);
      } else if (token.is(")")) {
        scope = outer.isEmpty() ? scope : outer.pop();
      } else if (token.is(",")) {
        scope.declaring |= scope.declarations;
      } else if (token.is(";")) {
        scope.declaring = false;
      } else if (token.isAny(DECLARATIONS) && (i == 0 || previous.isAny(BEFORE_STATEMENT))) {
        scope.declaring = outer.isEmpty() && !tokens.get(i + 1).is("(");
      } else if (token.isAny(BEFORE_EXPRESSION)) {
        scope.declaring = false;
      } else if (startsType(i) && !previous.is(".")) {
        i = Math.max(i, type(i, certainty(scope, previous)) - 1);
      }
    }
  }

  private static Certainty certainty(Scope scope, Token previous) {
    if ((scope.cast && previous.is("AS")) || (scope.declaring && previous.isName())) {
      return Certainty.TYPE;
    }
    return previous.is("::") ? Certainty.CAST_OPERATOR : Certainty.NONE;
  }

  private boolean startsType(int index) {
    Token token = tokens.get(index);
    return !tokens.isReplaced(index)
        && (token.isAny(SCALAR) || (token.isAny(COMPLEX) && tokens.get(index + 1).is("<")));
  }

  /** Rewrites the type that starts at a token, and returns the index after it. */
  private int type(int start, Certainty certainty) {
    if (!startsType(start)) {
      return start + 1;
    }
    Token first = tokens.get(start);
    boolean complex = first.isAny(COMPLEX);
    if (complex && certainty == Certainty.NONE) {
      return start + 1;
    }
    int end = complex ? afterTypeArguments(start + 2) : afterScalar(start);
    int next = end;
    int rank = 0;
    for (int length; (length = suffixLength(next, certainty, complex)) > 0; next += length) {
      if (++rank > SyntaxLimits.MAX_NESTING) {
        throw SyntaxLimits.tooDeep(tokens, tokens.get(next));
      }
    }
    if (rank > 0) {
      if (first.is("VARCHAR") && end == start + 1) {
        tokens.replace(first, "STRING"); // Spark wants a length for VARCHAR; Druid has none.
      }
      tokens.insertBefore(first, "ARRAY<".repeat(rank));
      tokens.replace(tokens.get(end), tokens.get(next - 1), " > ".repeat(rank));
      return next;
    }
    return complex ? end : start + 1;
  }

  private int afterScalar(int start) {
    TokenCursor cursor = tokens.cursorAt(start + 1);
    if (cursor.at("(") && tokens.get(start + 2).kind() == Token.Kind.NUMBER) {
      int close = start + (tokens.get(start + 3).is(",") ? 5 : 3);
      cursor = tokens.cursorAt(tokens.get(close).is(")") ? close + 1 : start + 1);
    }
    while (tokens.get(start).is("INTERVAL") && cursor.peek().isAny(INTERVAL_WORDS)) {
      cursor.next();
    }
    if (cursor.accept("COLLATE")) {
      cursor.next();
    }
    return cursor.peek().index();
  }

  /** Rewrites the types between angle brackets, and returns the index after the closing one. */
  private int afterTypeArguments(int start) {
    if (++depth > SyntaxLimits.MAX_TYPE_NESTING) {
      throw SyntaxLimits.tooDeep(tokens, tokens.get(start));
    }
    boolean struct = tokens.get(start - 2).is("STRUCT");
    int i = start;
    while (i < tokens.size() && !tokens.get(i).is(">")) {
      Token previous = tokens.get(i - 1);
      boolean fieldName = struct && (i == start || previous.is(","));
      i = fieldName ? i + 1 : type(i, Certainty.TYPE);
    }
    depth--;
    return i + 1;
  }

  /** How many tokens make up one more axis at this index: 0 if none does. */
  private int suffixLength(int index, Certainty certainty, boolean complex) {
    if (tokens.isReplaced(index)) {
      return 0;
    }
    if (tokens.get(index).is("ARRAY")) {
      boolean suffix = certainty == Certainty.TYPE && !tokens.get(index + 1).is("<");
      return suffix ? 1 + bracketsLength(index + 1, true) : 0;
    }
    // x::ARRAY<INT>[0] is a subscript in stock Spark.
    return bracketsLength(
        index, certainty == Certainty.TYPE || (certainty == Certainty.CAST_OPERATOR && !complex));
  }

  private int bracketsLength(int index, boolean sized) {
    if (!tokens.get(index).is("[")) {
      return 0;
    }
    Token inside = tokens.get(index + 1);
    if (inside.is("]")) {
      return 2;
    }
    return sized && inside.kind() == Token.Kind.NUMBER && tokens.get(index + 2).is("]") ? 3 : 0;
  }
}
