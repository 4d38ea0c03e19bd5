package io.github.ndarrayspark.extensions.internal.statement;

import io.github.ndarrayspark.extensions.internal.parser.Token;
import io.github.ndarrayspark.extensions.internal.parser.TokenCursor;
import io.github.ndarrayspark.extensions.internal.parser.Tokens;

/** Respells the statements that grow, tag and restore an array as calls of NDARRAY functions. */
final class GrowthStatements {
  private final Tokens tokens;
  private final TokenCursor cursor;
  private final Token first;
  private final ArrayTarget target;

  /** The cursor stands just after the array's name, in a statement that starts at {@code first}. */
  GrowthStatements(Tokens tokens, TokenCursor cursor, Token first, ArrayTarget target) {
    this.tokens = tokens;
    this.cursor = cursor;
    this.first = first;
    this.target = target;
  }

  /** Rewrites INSERT ... FROM 'files', and says if it was that. Spark's FROM names a table. */
  boolean insert() {
    Token source = tokens.get(cursor.peek().index() + 1);
    if (!cursor.at("FROM")
        || !(source.kind() == Token.Kind.STRING || source.is(":") || source.is("?"))) {
      return false;
    }
    boolean overwrites = tokens.get(first.index() + 1).is("OVERWRITE");
    cursor.next();
    open("APPEND", ", ");
    cursor.skipExpression("WITH");
    if (cursor.accept("WITH")) {
      tokens.replace(cursor.previous(), cursor.expect("("), ", named_struct(");
      OptionList.rewriteAsArguments(tokens, cursor);
    }
    close(overwrites ? ", overwrite => true" : "");
    return true;
  }

  /** Rewrites an ALTER ARRAY, and says if it was one of these. */
  boolean alter() {
    if (cursor.accept("EXTEND")) {
      String dimension = name("a dimension's name");
      cursor.expect("TO");
      String domain = Tokens.literal(new Declarations(tokens, cursor).domain());
      whole("EXTEND", dimension + ", " + domain);
    } else if (cursor.accept("ADD", "LABELS")) {
      String dimension = name("a dimension's name");
      cursor.expect("(");
      open("ADD_LABELS", ", " + dimension + ", struct(");
      do {
        cursor.skipExpression();
      } while (cursor.accept(","));
      cursor.expect(")");
      close("");
    } else if (cursor.accept("CREATE", "TAG")) {
      String lenient = "if_not_exists => " + cursor.accept("IF", "NOT", "EXISTS");
      String tag = tag();
      if (cursor.accept("AS", "OF", "VERSION") || cursor.accept("VERSION", "AS", "OF")) {
        open("TAG", ", " + tag + ", ");
        cursor.skipExpression();
        close(", " + lenient);
      } else {
        whole("TAG", tag + ", " + lenient);
      }
    } else if (cursor.accept("DROP", "TAG")) {
      boolean ifExists = cursor.accept("IF", "EXISTS");
      whole("DROP_TAG", tag() + ", " + ifExists);
    } else {
      return false;
    }
    return true;
  }

  void restore() {
    cursor.accept("TO");
    if (cursor.accept("SYSTEM", "TIME", "AS", "OF") || cursor.accept("TIMESTAMP", "AS", "OF")) {
      open("RESTORE", ", system_time => ");
    } else if (cursor.accept("VERSION", "AS", "OF") || cursor.peek().kind() == Token.Kind.STRING) {
      open("RESTORE", ", ");
    } else {
      throw cursor.error("expected TO VERSION AS OF n, TO 'tag' or TO SYSTEM TIME AS OF t");
    }
    cursor.skipExpression();
    close("");
  }

  private String tag() {
    return cursor.peek().kind() == Token.Kind.STRING ? cursor.next().text() : name("a tag's name");
  }

  private String name(String what) {
    return Tokens.literal(cursor.name(what));
  }

  /** Puts the start of a call in place of all that has been read. */
  private void open(String function, String arguments) {
    tokens.replace(
        first,
        cursor.previous(),
        "SELECT NDARRAY_" + function + "(" + target.asString() + arguments);
  }

  private void close(String arguments) {
    if (!cursor.atEnd()) {
      throw cursor.error("expected the end of the statement");
    }
    tokens.insertAfter(cursor.previous(), arguments + ")");
  }

  private void whole(String function, String arguments) {
    open(function, ", " + arguments);
    close("");
  }
}
