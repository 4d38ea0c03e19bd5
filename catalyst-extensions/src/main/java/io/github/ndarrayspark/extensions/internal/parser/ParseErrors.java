package io.github.ndarrayspark.extensions.internal.parser;

import org.apache.spark.sql.catalyst.parser.ParseException;
import org.apache.spark.sql.catalyst.trees.Origin;
import scala.collection.immutable.Map;

/** Makes Spark's parse errors, pointing into the text that the user wrote. */
final class ParseErrors {
  private static final String SYNTAX_ERROR = "PARSE_SYNTAX_ERROR";

  private ParseErrors() {}

  static ParseException syntaxError(String sql, Token token, String problem) {
    int start = sql.codePointCount(0, token.start());
    Origin origin = new SourceText(sql).origin(start, start + token.text().length() - 1);
    Map<String, String> parameters = near(token, ": " + problem);
    return SessionParser.exception(sql, origin, SYNTAX_ERROR, parameters);
  }

  /** The same complaint as Spark's about the rewritten text, made about the user's. */
  static ParseException translate(ParseException error, RewrittenSql sql) {
    Origin at = error.start();
    if (error.errorClass().isEmpty() || at.line().isEmpty() || at.startPosition().isEmpty()) {
      return error;
    }
    int position =
        new SourceText(sql.text()).position((int) at.line().get(), (int) at.startPosition().get());
    int start = sql.originalStart(position);
    int stop = at.stopIndex().isEmpty() ? start : sql.originalStop((int) at.stopIndex().get());
    String errorClass = error.errorClass().get();
    Map<String, String> parameters = error.messageParameters();
    if (errorClass.equals(SYNTAX_ERROR) && sql.isGenerated(position)) {
      Token written = Tokens.of(sql.original().slice(start, Integer.MAX_VALUE - 1)).get(0);
      parameters = near(written, "");
    }
    Origin origin = sql.original().origin(start, stop);
    return SessionParser.exception(sql.original().text(), origin, errorClass, parameters);
  }

  /**
   * Throws a checked exception of Spark's from a method that does not declare it, as Scala does.
   */
  @SuppressWarnings("unchecked") // The cast is erased, which is the point.
  static <E extends Exception> RuntimeException raise(Exception error) throws E {
    throw (E) error;
  }

  private static Map<String, String> near(Token token, String hint) {
    String text = token.text().isEmpty() ? "end of input" : "'" + token.text() + "'";
    return new Map.Map2<>("error", text, "hint", hint);
  }
}
