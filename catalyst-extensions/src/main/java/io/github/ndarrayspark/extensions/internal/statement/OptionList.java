package io.github.ndarrayspark.extensions.internal.statement;

import io.github.ndarrayspark.extensions.internal.parser.Token;
import io.github.ndarrayspark.extensions.internal.parser.TokenCursor;
import io.github.ndarrayspark.extensions.internal.parser.Tokens;
import java.util.function.BiConsumer;

/** The {@code name = value} pairs of WITH and SET. */
final class OptionList {
  private OptionList() {}

  /** Reads through the closing parenthesis, putting in quotes the values that Spark needs so. */
  static void rewrite(Tokens tokens, TokenCursor cursor) {
    rewrite(tokens, cursor, (name, equals) -> {});
  }

  /** The same, spelling the pairs as the arguments of {@code named_struct}. */
  static void rewriteAsArguments(Tokens tokens, TokenCursor cursor) {
    rewrite(
        tokens,
        cursor,
        (name, equals) ->
            tokens.replace(
                name,
                equals,
                (name.kind() == Token.Kind.STRING ? name.text() : Tokens.literal(name.name()))
                    + ", "));
  }

  private static void rewrite(Tokens tokens, TokenCursor cursor, BiConsumer<Token, Token> key) {
    do {
      Token name = cursor.peek();
      if (cursor.peek().kind() == Token.Kind.STRING) {
        cursor.next();
      } else {
        do {
          cursor.name("an option's name");
        } while (cursor.accept("."));
      }
      key.accept(name, cursor.expect("="));
      Token first = cursor.peek();
      Token last = cursor.skipExpression();
      boolean word = first.equals(last) && first.kind() == Token.Kind.WORD;
      boolean negative =
          first.is("-") && last.index() == first.index() + 1 && last.kind() == Token.Kind.NUMBER;
      if (word || negative) {
        tokens.replace(first, last, Tokens.literal(word ? first.text() : "-" + last.text()));
      }
    } while (cursor.accept(","));
    cursor.expect(")");
  }
}
