package io.github.ndarrayspark.extensions.internal.tvf;

import io.github.ndarrayspark.extensions.internal.parser.Token;
import io.github.ndarrayspark.extensions.internal.parser.TokenCursor;
import io.github.ndarrayspark.extensions.internal.parser.Tokens;

/** Respells one argument: {@code {x: [0, 100)}}, {@code ['v']}, {@code $name} or any expression. */
final class ArgumentSyntax {
  private ArgumentSyntax() {}

  /** Braces hold lists of labels if the function takes those, and else ranges. */
  static void rewrite(Tokens tokens, TokenCursor cursor, boolean takesLabels) {
    if (tokens.get(cursor.peek().index() + 1).is("=>")) {
      cursor.next();
      cursor.next();
    }
    if (cursor.accept("{", "}")) {
      tokens.replace(tokens.get(cursor.previous().index() - 1), cursor.previous(), "NULL");
    } else if (cursor.at("{")) {
      bounds(tokens, cursor, takesLabels);
    } else if (cursor.at("[")) {
      tokens.replace(cursor.next(), "array(");
      if (!cursor.at("]")) {
        do {
          expression(tokens, cursor);
        } while (cursor.accept(","));
      }
      tokens.replace(cursor.expect("]"), ")");
    } else {
      expression(tokens, cursor);
    }
  }

  /** Turns each {@code $name} from the first token to the last into Spark's {@code :name}. */
  static void parameters(Tokens tokens, Token first, Token last) {
    for (int i = first.index(); i < last.index(); i++) {
      if (tokens.get(i).is("$") && tokens.get(i + 1).isName()) {
        tokens.replace(tokens.get(i), ":");
      }
    }
  }

  private static void expression(Tokens tokens, TokenCursor cursor) {
    parameters(tokens, cursor.peek(), cursor.skipExpression());
  }

  /** A range becomes a struct rather than an array, so that each bound keeps its own type. */
  private static void bounds(Tokens tokens, TokenCursor cursor, boolean takesLabels) {
    tokens.replace(cursor.next(), "named_struct(");
    do {
      if (cursor.peek().kind() == Token.Kind.STRING) {
        cursor.next();
      } else {
        tokens.replace(cursor.peek(), Tokens.literal(cursor.name("a dimension's name")));
      }
      tokens.replace(cursor.expect(":"), ",");
      if (takesLabels) {
        rewrite(tokens, cursor, true);
        continue;
      } else if (!cursor.at("[")) {
        throw cursor.error("expected a half-open range, [low, high)");
      }
      tokens.replace(cursor.next(), "named_struct('low', ");
      expression(tokens, cursor);
      tokens.replace(cursor.expect(","), ", 'high', ");
      expression(tokens, cursor);
      if (!cursor.at(")")) {
        throw cursor.error("expected ), since a range is half-open: [low, high)");
      }
      tokens.replace(cursor.next(), ")");
    } while (cursor.accept(","));
    tokens.replace(cursor.expect("}"), ")");
  }
}
