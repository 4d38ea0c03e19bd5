package io.github.ndarrayspark.extensions.internal.statement;

import io.github.ndarrayspark.connector.internal.catalog.ArrayOptions;
import io.github.ndarrayspark.extensions.internal.parser.Token;
import io.github.ndarrayspark.extensions.internal.parser.TokenCursor;
import io.github.ndarrayspark.extensions.internal.parser.Tokens;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Respells CREATE ARRAY as {@code CREATE TABLE ... USING ndarray OPTIONS (...)}. */
final class CreateArray {
  private final Tokens tokens;
  private final TokenCursor cursor;

  /** The cursor stands just after the word ARRAY. */
  CreateArray(Tokens tokens, TokenCursor cursor) {
    this.tokens = tokens;
    this.cursor = cursor;
  }

  void rewrite() {
    Token keyword = cursor.previous();
    boolean replaces = tokens.get(keyword.index() - 1).is("REPLACE");
    if (replaces && cursor.at("IF", "NOT", "EXISTS")) {
      throw cursor.error("OR REPLACE and IF NOT EXISTS exclude each other");
    }
    String table = cursor.accept("IF", "NOT", "EXISTS") ? "TABLE IF NOT EXISTS " : "TABLE ";
    table += ArrayTarget.read(tokens, cursor).created();
    if (cursor.accept("FROM")) {
      tokens.replace(
          keyword,
          cursor.previous(),
          table + " USING ndarray OPTIONS (" + ArrayOptions.IMPORT_FROM + " = ");
      cursor.skipExpression("WITH", "LOCATION");
      finishOptions();
    } else {
      declared(keyword, table);
    }
  }

  private void declared(Token keyword, String table) {
    if (!cursor.accept("DIMS")) {
      ofQuery(keyword, table);
      return;
    }
    Declarations declarations = new Declarations(tokens, cursor);
    List<Declarations.Axis> axes = declarations.dimensions();
    List<String> columns = new ArrayList<>(axes.stream().map(Declarations.Axis::column).toList());
    Token afterDimensions = cursor.peek();
    if (cursor.accept("ATTRS")) {
      columns.addAll(declarations.attributes());
    }
    if (!cursor.accept("TILE_EXTENTS")) {
      throw cursor.error(
          "expected "
              + (columns.size() == axes.size() ? "ATTRS (name type, ...) or " : "")
              + "TILE_EXTENTS (width, ...)");
    }
    String options =
        option(ArrayOptions.DIMENSIONS, axes.stream().map(Declarations.Axis::option).toList())
            + ", "
            + option(ArrayOptions.TILE_EXTENTS, declarations.extents());
    Token last = cursor.previous();
    finishOptions();
    if (cursor.atEnd() && columns.size() == axes.size()) {
      throw tokens.error(
          afterDimensions, "expected ATTRS (name type, ...), which only AS SELECT can do without");
    }
    // Spark takes no column list beside a query, so there the columns go in an option.
    tokens.replace(
        keyword,
        last,
        cursor.atEnd()
            ? table + " (" + String.join(", ", columns) + ") USING ndarray OPTIONS (" + options
            : table
                + " USING ndarray OPTIONS ("
                + option(ArrayOptions.COLUMNS, columns)
                + ", "
                + options);
  }

  /** Without DIMS, the dimensions are the query's. */
  private void ofQuery(Token keyword, String table) {
    String expected = "expected DIMS (name type DOMAIN [low, high), ...), FROM 'file' or AS SELECT";
    if (!Stream.of("TILE_EXTENTS", "WITH", "LOCATION", "AS").anyMatch(cursor::at)) {
      throw cursor.error(expected);
    }
    String options = option(ArrayOptions.DIMENSIONS, List.of(ArrayOptions.OF_QUERY));
    if (cursor.accept("TILE_EXTENTS")) {
      options +=
          ", " + option(ArrayOptions.TILE_EXTENTS, new Declarations(tokens, cursor).extents());
    }
    Token last = cursor.previous();
    finishOptions();
    if (cursor.atEnd()) {
      throw cursor.error(expected);
    }
    tokens.replace(keyword, last, table + " USING ndarray OPTIONS (" + options);
  }

  /** Joins WITH to the options so far, closes them, and reads up to the query if there is one. */
  private void finishOptions() {
    if (cursor.accept("WITH")) {
      tokens.replace(cursor.previous(), cursor.expect("("), ", ");
      OptionList.rewrite(tokens, cursor);
    } else {
      tokens.insertAfter(cursor.previous(), ")");
    }
    if (cursor.accept("LOCATION")) {
      cursor.skipExpression("AS", "WITH");
    }
    if (!cursor.atEnd() && !cursor.at("AS")) {
      throw cursor.error(
          "expected WITH (...), LOCATION 'path' and AS SELECT, each optional and in that order");
    }
  }

  private static String option(String key, List<String> items) {
    return "`" + key + "` = " + Tokens.literal(String.join(", ", items));
  }
}
