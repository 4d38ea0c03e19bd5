package io.github.ndarrayspark.extensions.internal.parser;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Respells the selectors in one pair of brackets as {@link SelectorPart} describes.
 *
 * <p>A colon has three other jobs in Spark: it starts a named parameter, it starts a path into a
 * variant, and twice over it is a cast.
 */
final class Subscripts {
  private static final Set<String> ENDS_OF_OPERANDS = Set.of(")", "]", "?");
  private static final Set<String> WORD_OPERATORS =
      Set.of(
          "AND",
          "OR",
          "NOT",
          "DIV",
          "LIKE",
          "ILIKE",
          "RLIKE",
          "REGEXP",
          "BETWEEN",
          "FROM",
          "ESCAPE",
          "INTERVAL");

  private final Tokens tokens;
  private final Predicate<String> mayBeParameter;

  Subscripts(Tokens tokens, Predicate<String> mayBeParameter) {
    this.tokens = tokens;
    this.mayBeParameter = mayBeParameter;
  }

  /** What lies between two delimiters, with the colon that makes it a range, if any. */
  private record Selector(Token before, Optional<Token> colon, Token after) {}

  /** Returns whether there was anything to rewrite. */
  boolean rewrite(Token opener, List<Token> separators, Token closer) {
    List<Selector> selectors = new ArrayList<>();
    List<Token> colons = new ArrayList<>();
    Token before = opener;
    for (Token separator : separators) {
      if (separator.is(",")) {
        selectors.add(new Selector(before, rangeColon(before, colons), separator));
        colons.clear();
        before = separator;
      } else {
        colons.add(separator);
      }
    }
    selectors.add(new Selector(before, rangeColon(before, colons), closer));
    if (selectors.size() == 1 && selectors.get(0).colon().isEmpty()) {
      return false;
    }
    selectors.forEach(this::rewrite);
    tokens.replace(closer, ")]");
    return true;
  }

  private void rewrite(Selector selector) {
    int first = selector.before().index() + 1;
    int last = selector.after().index() - 1;
    if (first > last) {
      throw tokens.error(selector.after(), "expected an index or a range; ':' takes a whole axis");
    }
    String lead = selector.before().is("[") ? "[named_struct(" : ", ";
    if (selector.colon().isEmpty()) {
      tokens.replace(selector.before(), lead + SelectorPart.INDEX.prefix());
      return;
    }
    Token colon = selector.colon().get();
    // In lo::hi the second colon starts a parameter.
    String rest = colon.is("::") ? ":" : " ";
    if (colon.index() == first) {
      boolean all = colon.index() == last;
      tokens.replace(selector.before(), lead + (all ? SelectorPart.ALL : SelectorPart.TO).prefix());
      tokens.replace(colon, all ? "0" : rest);
    } else if (colon.index() == last) {
      tokens.replace(selector.before(), lead + SelectorPart.FROM.prefix());
      tokens.replace(colon, " ");
    } else {
      if (mayStartPath(colon)) {
        byte[] text =
            tokens.text(tokens.get(first), tokens.get(last)).getBytes(StandardCharsets.UTF_8);
        lead += SelectorPart.OR_PATH.prefix() + "X'" + HexFormat.of().formatHex(text) + "', ";
      }
      tokens.replace(selector.before(), lead + SelectorPart.LOWER.prefix());
      tokens.replace(colon, ", " + SelectorPart.UPPER.prefix() + rest);
    }
  }

  private Optional<Token> rangeColon(Token before, List<Token> colons) {
    List<Token> candidates =
        colons.stream()
            .filter(colon -> !isCast(colon) && !startsParameter(colon, before) && !startsKey(colon))
            .toList();
    if (candidates.size() > 1) {
      candidates = candidates.stream().filter(colon -> !startsCastPath(colon)).toList();
    }
    if (candidates.size() > 1 && candidates.stream().allMatch(this::mayStartPath)) {
      return Optional.empty(); // Several paths, or Spark's to refuse.
    }
    for (int i = 0; i < candidates.size(); i++) {
      Token colon = candidates.get(i);
      if (i > 0 || (colon.is("::") && !next(colon).isName())) {
        throw tokens.error(colon, "a range is lo:hi, and takes no step");
      }
    }
    return candidates.stream().findFirst();
  }

  private boolean isCast(Token colon) {
    return colon.is("::")
        && TypeNames.isTypeName(next(colon).text())
        && endsOperand(previous(colon));
  }

  private boolean startsParameter(Token colon, Token before) {
    Token name = next(colon);
    if (!colon.is(":") || !name.isName()) {
      return false;
    }
    if (colon.index() > before.index() + 1) {
      return !endsOperand(previous(colon));
    }
    // At the start of a selector, :n is a parameter if one has that name, and otherwise a range.
    Token following = next(name);
    boolean startsOtherExpression =
        following.is("(")
            || following.kind() == Token.Kind.STRING
            || name.is("NULL")
            || (name.is("CASE") && following.kind() != Token.Kind.SYMBOL);
    return !startsOtherExpression && mayBeParameter.test(name.name());
  }

  /** {@code v:['key']}. */
  private boolean startsKey(Token colon) {
    return SparkLexer.HAS_VARIANT_PATHS && colon.is(":") && next(colon).is("[");
  }

  private boolean mayStartPath(Token colon) {
    return SparkLexer.HAS_VARIANT_PATHS
        && colon.is(":")
        && endsOperand(previous(colon))
        && previous(colon).kind() != Token.Kind.NUMBER
        && next(colon).isName()
        && !next(next(colon)).is("(");
  }

  /** {@code v:f.g[0]::INT}, the way a variant becomes a bound. */
  private boolean startsCastPath(Token colon) {
    Token last = next(colon);
    while (next(last).is(".") || next(last).is("[")) {
      last = tokens.get(last.index() + (next(last).is(".") ? 2 : 3));
    }
    return mayStartPath(colon) && isCast(next(last));
  }

  private boolean endsOperand(Token token) {
    if (token.kind() == Token.Kind.SYMBOL) {
      return token.isAny(ENDS_OF_OPERANDS);
    }
    // An operator's word is a column where no operand comes before it, as in a[from:to].
    if (!token.isAny(WORD_OPERATORS) || previous(token).is(".")) {
      return true;
    }
    Token before = previous(token);
    return !token.is("NOT")
        && !token.is("INTERVAL")
        && before.kind() == Token.Kind.SYMBOL
        && !before.isAny(ENDS_OF_OPERANDS);
  }

  private Token next(Token token) {
    return tokens.get(token.index() + 1);
  }

  private Token previous(Token token) {
    return tokens.get(token.index() - 1);
  }
}
