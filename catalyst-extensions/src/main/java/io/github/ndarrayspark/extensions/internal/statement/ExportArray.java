package io.github.ndarrayspark.extensions.internal.statement;

import io.github.ndarrayspark.extensions.internal.parser.Token;
import io.github.ndarrayspark.extensions.internal.parser.TokenCursor;
import io.github.ndarrayspark.extensions.internal.parser.Tokens;

/** Respells {@code EXPORT ARRAY a TO 'path' [WITH (...)]} as a call of NDARRAY_EXPORT. */
final class ExportArray {
  private ExportArray() {}

  /** The cursor stands just after the word ARRAY. */
  static void rewrite(Tokens tokens, TokenCursor cursor, Token first) {
    String name = ArrayTarget.read(tokens, cursor).asString();
    tokens.replace(first, cursor.expect("TO"), "SELECT NDARRAY_EXPORT(" + name + ", ");
    cursor.skipExpression("WITH");
    if (cursor.accept("WITH")) {
      tokens.replace(cursor.previous(), cursor.expect("("), ", named_struct(");
      OptionList.rewriteAsArguments(tokens, cursor);
    }
    tokens.insertAfter(cursor.previous(), ")");
    if (!cursor.atEnd()) {
      throw cursor.error("expected WITH (option = value) or the end of the statement");
    }
  }
}
