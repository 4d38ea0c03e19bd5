package io.github.ndarrayspark.extensions.internal.parser;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Text cut into statements at its semicolons, other than those in strings, comments and {@code
 * BEGIN ... END} blocks.
 *
 * @param complete the statements that a semicolon ends
 * @param rest what follows the last of them, if it is more than comments
 */
public record SqlScript(List<Statement> complete, Optional<Statement> rest) {
  private static final Set<String> ENDS_OF_OTHER_BLOCKS =
      Set.of("IF", "WHILE", "LOOP", "REPEAT", "FOR");

  /** One statement without its semicolon, and its offset in the script. */
  public record Statement(String text, int start) {}

  public static SqlScript of(String script) {
    Tokens tokens = Tokens.of(script);
    List<Statement> complete = new ArrayList<>();
    int first = 0;
    int depth = 0;
    for (int i = 0; i < tokens.size() && !isUnclosedQuote(tokens.get(i)); i++) {
      Token token = tokens.get(i);
      if (token.is(";") && depth <= 0) {
        if (i > first) {
          complete.add(statement(tokens, first, i - 1));
        }
        first = i + 1;
        depth = 0;
      } else if (token.is("BEGIN") && (i == first || depth > 0)) {
        depth++;
      } else if (depth > 0 && token.is("CASE") && !tokens.get(i - 1).is("END")) {
        depth++;
      } else if (depth > 0 && token.is("END") && !tokens.get(i + 1).isAny(ENDS_OF_OTHER_BLOCKS)) {
        depth--;
      }
    }
    return new SqlScript(
        complete,
        first < tokens.size()
            ? Optional.of(statement(tokens, first, tokens.size() - 1))
            : Optional.empty());
  }

  /** Every statement, whether or not the last has its semicolon. */
  public List<Statement> statements() {
    return Stream.concat(complete.stream(), rest.stream()).toList();
  }

  private static boolean isUnclosedQuote(Token token) {
    return token.kind() != Token.Kind.STRING && (token.is("'") || token.is("\"") || token.is("`"));
  }

  private static Statement statement(Tokens tokens, int first, int last) {
    return new Statement(
        tokens.text(tokens.get(first), tokens.get(last)), tokens.get(first).start());
  }
}
