package io.github.ndarrayspark.extensions.internal.statement;

import io.github.ndarrayspark.extensions.internal.parser.Token;
import io.github.ndarrayspark.extensions.internal.parser.TokenCursor;
import io.github.ndarrayspark.extensions.internal.parser.Tokens;
import io.github.ndarrayspark.format.internal.type.DType;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Supplier;

/** Reads the lists after DIMS and ATTRS, and spells each column in Spark's DDL. */
final class Declarations {
  private static final Map<String, String> SPARK_TYPES =
      Map.of(
          "BOOL", "BOOLEAN",
          "INT8", "TINYINT",
          "INT16", "SMALLINT",
          "INT32", "INT",
          "INT64", "BIGINT",
          "FLOAT32", "FLOAT",
          "FLOAT64", "DOUBLE",
          "TEXT", "STRING");
  private static final Set<String> AFTER_TYPE =
      Set.of(",", ")", "[", "ARRAY", "DOMAIN", "NOT", "COMMENT");

  private final Tokens tokens;
  private final TokenCursor cursor;

  /** A column's DDL, and its entry in the option {@code dimensions}. */
  record Axis(String column, String option) {}

  Declarations(Tokens tokens, TokenCursor cursor) {
    this.tokens = tokens;
    this.cursor = cursor;
  }

  List<Axis> dimensions() {
    return list(
        () -> {
          String name = ArrayTarget.quote(cursor.name("a dimension's name"));
          String type = scalarType();
          String domain = cursor.accept("DOMAIN") || cursor.at("[") ? domain() : "";
          return new Axis(name + " " + type + constraints(), name + domain);
        });
  }

  List<String> attributes() {
    return list(
        () -> ArrayTarget.quote(cursor.name("an attribute's name")) + " " + type() + constraints());
  }

  List<String> extents() {
    return list(this::constant);
  }

  private <T> List<T> list(Supplier<T> item) {
    List<T> items = new ArrayList<>();
    cursor.expect("(");
    do {
      items.add(item.get());
    } while (cursor.accept(","));
    cursor.expect(")");
    return items;
  }

  String domain() {
    if (!cursor.accept("[")) {
      throw cursor.error("expected a half-open domain, [low, high)");
    }
    String low = constant();
    cursor.expect(",");
    String high = constant();
    if (!cursor.accept(")")) {
      throw cursor.error("expected ), since a domain is half-open: [low, high)");
    }
    return " [" + low + ", " + high + ")";
  }

  /** The tokens of a constant, without the comments between them. */
  private String constant() {
    int first = cursor.peek().index();
    int last = cursor.skipExpression().index();
    StringBuilder text = new StringBuilder();
    for (int i = first; i <= last; i++) {
      boolean apart =
          i > first
              && tokens.get(i - 1).kind() != Token.Kind.SYMBOL
              && tokens.get(i).kind() != Token.Kind.SYMBOL;
      text.append(apart ? " " : "").append(tokens.get(i).text());
    }
    return text.toString();
  }

  private String type() {
    String type = scalarType();
    for (int rank = 1; cursor.at("[") || cursor.at("ARRAY"); rank++) {
      if (rank > DType.MAX_RANK) {
        throw cursor.error("arrays nest at most " + DType.MAX_RANK + " deep");
      }
      cursor.accept("ARRAY");
      if (cursor.accept("[")) {
        if (cursor.peek().kind() == Token.Kind.NUMBER) {
          cursor.next();
        }
        cursor.expect("]");
      }
      type = "ARRAY<" + type + ">";
    }
    return type;
  }

  /** A type up to its suffixes. Spark checks it; here it only gets Spark's names. */
  private String scalarType() {
    if (cursor.peek().kind() != Token.Kind.WORD || cursor.at("DOMAIN")) {
      throw cursor.error("expected a type");
    }
    StringJoiner type = new StringJoiner(" ");
    int depth = 0;
    do {
      Token token = cursor.next();
      depth += token.is("(") || token.is("<") ? 1 : token.is(")") || token.is(">") ? -1 : 0;
      type.add(SPARK_TYPES.getOrDefault(token.text().toUpperCase(Locale.ROOT), token.text()));
    } while (!cursor.atEnd() && (depth > 0 || !cursor.peek().isAny(AFTER_TYPE)));
    return type.toString();
  }

  private String constraints() {
    String text = cursor.accept("NOT", "NULL") ? " NOT NULL" : "";
    if (cursor.accept("COMMENT")) {
      if (cursor.peek().kind() != Token.Kind.STRING) {
        throw cursor.error("expected a string");
      }
      text += " COMMENT " + cursor.next().text();
    }
    return text;
  }
}
