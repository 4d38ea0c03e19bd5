package io.github.ndarrayspark.extensions.internal.parser;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Finds {@code ARRAY[...]} and the subscripts that Spark's grammar lacks, in one pass.
 *
 * <p>Brackets around a single expression stay as they are. What they mean depends on the columns,
 * the parameters and the dialect, which only the analyzer knows.
 */
final class Brackets {
  private static final Set<String> COMPLEX_TYPES = Set.of("ARRAY", "MAP", "STRUCT");

  private static final Set<String> PREDICATE_WORDS =
      Set.of("AND", "OR", "NOT", "IN", "IS", "BETWEEN", "LIKE", "ILIKE", "RLIKE");

  private enum Kind {
    PARENTHESES,
    SUBSCRIPT,
    CONSTRUCTOR
  }

  /** An opening bracket, and the commas and colons found directly inside it so far. */
  private static final class Group {
    final Kind kind;
    final Token first;
    final List<Token> separators = new ArrayList<>();

    /** A column's default is analysed apart from the session, with Spark's own functions alone. */
    boolean inDefault;

    int openCases;
    boolean holdsPredicate;

    Group(Kind kind, Token first) {
      this.kind = kind;
      this.first = first;
    }
  }

  private final Tokens tokens;
  private final Subscripts subscripts;
  private final Deque<Group> open = new ArrayDeque<>();
  private final boolean hidesKeyword;
  private int depth;

  private Brackets(Tokens tokens, Subscripts subscripts) {
    this.tokens = tokens;
    this.subscripts = subscripts;
    this.hidesKeyword = isMerge(tokens) && !declaresKeyword(tokens);
  }

  static boolean isPredicateWord(String word) {
    return PREDICATE_WORDS.contains(word.toUpperCase(Locale.ROOT));
  }

  private static boolean isMerge(Tokens tokens) {
    return IntStream.range(0, tokens.size())
        .anyMatch(
            i ->
                tokens.get(i).is("MERGE")
                    && (tokens.get(i + 1).is("INTO") || tokens.get(i + 1).is("WITH")));
  }

  /** Whether the text itself may bring in something called "array", such as a lambda's variable. */
  private static boolean declaresKeyword(Tokens tokens) {
    Set<String> followers = Set.of("->", ",", ")");
    return IntStream.range(0, tokens.size())
        .anyMatch(
            i ->
                tokens.get(i).is("ARRAY")
                    && !tokens.isReplaced(i)
                    && tokens.get(i + 1).isAny(followers));
  }

  static void rewrite(Tokens tokens, Predicate<String> mayBeParameter) {
    new Brackets(tokens, new Subscripts(tokens, mayBeParameter)).scan();
  }

  private void scan() {
    for (int i = 0; i < tokens.size(); i++) {
      Token token = tokens.get(i);
      Group group = open.peek();
      if (tokens.isReplaced(i) || (group == null && !token.is("["))) {
        continue;
      }
      if (token.is("[")) {
        openBracket(token, group);

      } else if (token.is("(")) {
        open.push(new Group(Kind.PARENTHESES, token));
      } else if (token.is(group.kind == Kind.PARENTHESES ? ")" : "]")) {
        close(open.pop(), token);
      } else if (token.is("]") || token.is(")")) {
        throw tokens.error(token, "expected " + (token.is("]") ? "')'" : "']'"));
      } else if (group.kind != Kind.PARENTHESES) {
        i = readInside(group, token);
      }
    }
    if (!open.isEmpty()) {
      throw tokens.error(
          tokens.get(tokens.size()),
          "expected " + (open.peek().kind == Kind.PARENTHESES ? "')'" : "']'"));
    }
  }

  private void openBracket(Token bracket, Group outer) {
    Token previous = tokens.get(bracket.index() - 1);
    Token beforeThat = tokens.get(bracket.index() - 2);
    boolean keyword =
        previous.is("ARRAY") && !beforeThat.is(".") && !tokens.isReplaced(previous.index());
    boolean inner =
        outer != null && outer.kind == Kind.CONSTRUCTOR && (previous.is("[") || previous.is(","));
    Group group =
        new Group(
            keyword || inner ? Kind.CONSTRUCTOR : Kind.SUBSCRIPT, keyword ? previous : bracket);
    group.inDefault =
        (keyword && beforeThat.is("DEFAULT") && declares()) || (outer != null && outer.inDefault);
    open.push(group);
    depth++;
  }

  /** Elsewhere, as in a query, "default" before an expression is a name or an error. */
  private boolean declares() {
    return tokens.get(0).is("CREATE") || tokens.get(0).is("REPLACE") || tokens.get(0).is("ALTER");
  }

  /** Notes a token that stands directly inside square brackets, and returns the last index read. */
  private int readInside(Group group, Token token) {
    int i = token.index();
    Token previous = tokens.get(i - 1);
    if (token.is("CASE") && !previous.is(".") && tokens.get(i + 1).kind() != Token.Kind.SYMBOL) {
      group.openCases++;
    } else if (token.is("END") && !previous.is(".") && group.openCases > 0) {
      group.openCases--;
    } else if (token.is("<") && previous.isAny(COMPLEX_TYPES) && tokens.get(i - 2).is("::")) {
      for (int angles = 1; angles > 0 && i < tokens.size(); ) {
        i++;
        angles += tokens.get(i).is("<") ? 1 : tokens.get(i).is(">") ? -1 : 0;
      }
    } else if (token.is(",") || (group.openCases == 0 && (token.is(":") || token.is("::")))) {
      group.separators.add(token);
    } else if (group.openCases == 0 && token.isAny(PREDICATE_WORDS)) {
      group.holdsPredicate = true;
    }
    return i;
  }

  private void close(Group group, Token closer) {
    if (group.kind == Kind.PARENTHESES) {
      return;
    }
    Token opener = group.first.is("[") ? group.first : tokens.get(group.first.index() + 1);
    boolean rewritten;
    if (group.kind == Kind.CONSTRUCTOR && !maySubscriptColumn(group, opener, closer)) {
      tokens.replace(group.first, opener, group.inDefault ? "array(" : "nd_array(");
      tokens.replace(closer, ")");
      rewritten = true;
    } else {
      rewritten = subscripts.rewrite(opener, group.separators, closer);
      if (!rewritten && group.kind == Kind.CONSTRUCTOR && hidesKeyword) {
        tokens.replace(
            group.first,
            "(NOT named_struct('%s', '%s'))"
                .formatted(SelectorPart.HIDDEN_NAME, group.first.text()));
      }
      if (!rewritten && group.holdsPredicate) {
        // Spark's grammar allows a > 1 in brackets, but a > 1 AND a < 5 only in parentheses.
        tokens.replace(opener, "[(");
        tokens.replace(closer, ")]");
      }
    }
    if (depth-- > SyntaxLimits.MAX_NESTING && rewritten) {
      throw SyntaxLimits.tooDeep(tokens, opener);
    }
  }

  /** {@code array[1]} is a subscript where a column has that name. */
  private boolean maySubscriptColumn(Group group, Token opener, Token closer) {
    return group.first.is("ARRAY")
        && !group.inDefault
        && closer.index() > opener.index() + 1
        && !tokens.get(opener.index() + 1).is("[")
        && group.separators.stream().noneMatch(separator -> separator.is(","));
  }
}
