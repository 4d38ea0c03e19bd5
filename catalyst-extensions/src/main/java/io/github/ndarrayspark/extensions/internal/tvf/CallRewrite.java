package io.github.ndarrayspark.extensions.internal.tvf;

import io.github.ndarrayspark.extensions.internal.parser.Rewrite;
import io.github.ndarrayspark.extensions.internal.parser.Token;
import io.github.ndarrayspark.extensions.internal.parser.TokenCursor;
import io.github.ndarrayspark.extensions.internal.parser.Tokens;
import java.util.Set;

/** Finds NDARRAY calls, SEARCH and AS OF, and respells them in Spark's grammar. */
public final class CallRewrite implements Rewrite {
  private static final Set<String> BEFORE_TABLE = Set.of("FROM", "JOIN", ",");

  @Override
  public void apply(Tokens tokens) {
    for (int i = 0; i < tokens.size(); i++) {
      Token token = tokens.get(i);
      if (!token.isName() || tokens.isReplaced(i)) {
        continue;
      }
      if (tokens.get(i + 1).is("(") && ArrayFunctions.has(token.name())) {
        TokenCursor cursor = tokens.cursorAt(i + 2);
        if (!cursor.at(")") && !cursor.atEnd()) {
          do {
            ArgumentSyntax.rewrite(tokens, cursor, token.name().equalsIgnoreCase("NDARRAY_REGRID"));
          } while (cursor.accept(","));
        }
        cursor.expect(")");
        AsOf.afterCall(tokens, cursor);
      } else if (tokens.get(i - 1).isAny(BEFORE_TABLE)) {
        AsOf.afterTable(tokens, tokens.cursorAt(i));
      } else if (token.is("SEARCH")) {
        Search.rewrite(tokens, tokens.cursorAt(i + 1));
      }
    }
  }
}
