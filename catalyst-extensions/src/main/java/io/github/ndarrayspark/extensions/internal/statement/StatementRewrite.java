package io.github.ndarrayspark.extensions.internal.statement;

import io.github.ndarrayspark.extensions.internal.parser.Rewrite;
import io.github.ndarrayspark.extensions.internal.parser.Token;
import io.github.ndarrayspark.extensions.internal.parser.TokenCursor;
import io.github.ndarrayspark.extensions.internal.parser.Tokens;
import java.util.Set;

/** Respells the ARRAY statements as Spark's own, or as calls of NDARRAY functions. */
public final class StatementRewrite implements Rewrite {
  private static final Set<String> BEFORE_STATEMENT =
      Set.of(
          ";",
          "EXPLAIN",
          "EXTENDED",
          "FORMATTED",
          "CODEGEN",
          "COST",
          "BEGIN",
          "ATOMIC",
          "THEN",
          "ELSE",
          "DO",
          "LOOP",
          "REPEAT");

  /** After these, {@code array} was the name of a table in one of Spark's own statements. */
  private static final Set<String> AFTER_TABLE_NAME =
      Set.of(
          "VALUES",
          "SELECT",
          "WITH",
          "FROM",
          "TABLE",
          "PARTITION",
          "BY",
          "REPLACE",
          "AS",
          "WHERE",
          "IF");

  @Override
  public void apply(Tokens tokens) {
    for (int i = 0; i < tokens.size(); i++) {
      if (tokens.get(i).kind() != Token.Kind.WORD) {
        continue;
      }
      TokenCursor cursor = tokens.cursorAt(i);
      if (cursor.accept("INSERT", "INTO", "ARRAY")
          || cursor.accept("INSERT", "OVERWRITE", "ARRAY")
          || cursor.accept("DELETE", "FROM", "ARRAY")) {
        if (atTarget(cursor)) {
          Token keyword = cursor.previous();
          ArrayTarget target = ArrayTarget.read(tokens, cursor);
          Token first = tokens.get(i);
          if (!first.is("INSERT")
              || !new GrowthStatements(tokens, cursor, first, target).insert()) {
            tokens.replace(keyword, cursor.previous(), target.existing());
          }
        }
      } else if (i == 0 || tokens.get(i - 1).isAny(BEFORE_STATEMENT)) {
        definition(tokens, cursor);
      }
    }
  }

  private static void definition(Tokens tokens, TokenCursor cursor) {
    Token first = cursor.peek();
    // In CASE ... THEN create END, these words are columns, and ARRAY cannot follow one.
    if (cursor.accept("CREATE", "ARRAY") || cursor.accept("CREATE", "OR", "REPLACE", "ARRAY")) {
      new CreateArray(tokens, cursor).rewrite();
    } else if (cursor.accept("ALTER", "ARRAY") || cursor.accept("ALTER", "NDARRAY")) {
      alter(tokens, cursor, first);
    } else if (cursor.accept("DROP", "ARRAY")) {
      drop(tokens, cursor, first);
    } else if (cursor.accept("RESTORE", "ARRAY") && atTarget(cursor)) {
      new GrowthStatements(tokens, cursor, first, ArrayTarget.read(tokens, cursor)).restore();
    } else if (cursor.accept("EXPORT", "ARRAY")) {
      ExportArray.rewrite(tokens, cursor, first);
    } else if (cursor.accept("UNDROP", "ARRAY")) {
      String name = ArrayTarget.read(tokens, cursor).asString();
      finish(tokens, cursor, first, "SELECT NDARRAY_UNDROP(" + name + ")");
    } else if (cursor.accept("SHOW", "ARRAYS")) {
      String namespace =
          cursor.accept("IN") || cursor.accept("FROM")
              ? ArrayTarget.read(tokens, cursor).asString()
              : "";
      finish(tokens, cursor, first, "SELECT * FROM NDARRAY_LIST(" + namespace + ")");
    } else if ((cursor.accept("DESCRIBE", "ARRAY") || cursor.accept("DESC", "ARRAY"))
        && atTarget(cursor)) {
      String name = ArrayTarget.read(tokens, cursor).asString();
      finish(tokens, cursor, first, "SELECT * FROM NDARRAY_DESCRIBE(" + name + ")");
    }
  }

  private static void alter(Tokens tokens, TokenCursor cursor, Token first) {
    ArrayTarget target = ArrayTarget.read(tokens, cursor);
    if (new GrowthStatements(tokens, cursor, first, target).alter()) {
      return;
    }
    tokens.replace(first, cursor.previous(), "ALTER TABLE " + target.existing());
    if (cursor.accept("SET")) {
      tokens.replace(cursor.expect("("), " TBLPROPERTIES (");
      OptionList.rewrite(tokens, cursor);
    } else if (cursor.accept("ADD")) {
      Token keyword = cursor.expect("ATTRS");
      String columns = String.join(", ", new Declarations(tokens, cursor).attributes());
      tokens.replace(keyword, cursor.previous(), "COLUMNS (" + columns + ")");
    } else if (!cursor.at("RENAME")) {
      throw cursor.error(
          "expected SET (option = value) or ADD ATTRS (name type), or else ADD LABELS, EXTEND, CREATE TAG or DROP TAG");
    }
  }

  private static void drop(Tokens tokens, TokenCursor cursor, Token first) {
    boolean ifExists = cursor.accept("IF", "EXISTS");
    ArrayTarget target = ArrayTarget.read(tokens, cursor);
    finish(
        tokens,
        cursor,
        first,
        cursor.accept("PURGE")
            ? "SELECT NDARRAY_PURGE(" + target.asString() + ", " + ifExists + ")"
            : "DROP TABLE " + (ifExists ? "IF EXISTS " : "") + target.existing());
  }

  private static void finish(Tokens tokens, TokenCursor cursor, Token first, String statement) {
    if (!cursor.atEnd()) {
      throw cursor.error("expected the end of the statement");
    }
    tokens.replace(first, cursor.previous(), statement);
  }

  private static boolean atTarget(TokenCursor cursor) {
    Token next = cursor.peek();
    return next.kind() == Token.Kind.STRING || (next.isName() && !next.isAny(AFTER_TABLE_NAME));
  }
}
