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
      Set.of("IF", "WHILE", "LOOP", "REPEAT", "FOR", "CASE");
  private static final Set<String> BEFORE_STATEMENT =
      Set.of(";", "BEGIN", "ATOMIC", "THEN", "ELSE", "DO", "LOOP", "REPEAT");

  /** One statement without its semicolon, and its offset in the script. */
  public record Statement(String text, int start) {}

  public static SqlScript of(String script) {
    Tokens tokens = Tokens.of(script);
    List<Statement> complete = new ArrayList<>();
    int first = 0;
    Nesting nesting = new Nesting(tokens);
    for (int i = 0; i < tokens.size() && !isUnclosedQuote(tokens.get(i)); i++) {
      nesting.pass(i);
      if (tokens.get(i).is(";") && nesting.blocks == 0) {
        if (i > first) {
          complete.add(statement(tokens, first, i - 1));
        }
        first = i + 1;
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

  /** BEGIN and END can name columns, so they count only where a statement can start. */
  private static final class Nesting {
    private final Tokens tokens;
    private int blocks;
    private int caseExpressions;
    private boolean atStatement = true;
    private boolean inHandler;

    Nesting(Tokens tokens) {
      this.tokens = tokens;
    }

    void pass(int i) {
      Token token = tokens.get(i);
      if (atStatement && (token.is(":") || tokens.get(i + 1).is(":"))) {
        return; // A label.
      }
      boolean opens = token.is("BEGIN") && (atStatement || inHandler);
      if (opens) {
        blocks++;
      } else if (token.is("END") && atStatement) {
        blocks -= blocks > 0 && !tokens.get(i + 1).isAny(ENDS_OF_OTHER_BLOCKS) ? 1 : 0;
      } else if (token.is("CASE") && !atStatement && !tokens.get(i - 1).is("END")) {
        caseExpressions++;
      } else if (token.is(";")) {
        caseExpressions = 0;
      } else if (token.is("END") && caseExpressions > 0 && !tokens.get(i - 1).is("THEN")) {
        caseExpressions--;
      }
      boolean declaresHandler = token.is("HANDLER") && tokens.get(i - 2).is("DECLARE");
      inHandler = (inHandler || declaresHandler) && !opens && !token.is(";");
      boolean leads = token.isAny(BEFORE_STATEMENT) && (opens || !token.is("BEGIN"));
      atStatement = token.is(";") || (leads && blocks > 0 && caseExpressions == 0);
    }
  }

  private static boolean isUnclosedQuote(Token token) {
    return token.kind() != Token.Kind.STRING && (token.is("'") || token.is("\"") || token.is("`"));
  }

  private static Statement statement(Tokens tokens, int first, int last) {
    return new Statement(
        tokens.text(tokens.get(first), tokens.get(last)), tokens.get(first).start());
  }
}
