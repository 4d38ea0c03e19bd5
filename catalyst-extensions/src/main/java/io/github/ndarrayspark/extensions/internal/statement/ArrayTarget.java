package io.github.ndarrayspark.extensions.internal.statement;

import io.github.ndarrayspark.connector.internal.catalog.ArrayNames;
import io.github.ndarrayspark.extensions.internal.parser.Token;
import io.github.ndarrayspark.extensions.internal.parser.TokenCursor;
import io.github.ndarrayspark.extensions.internal.parser.Tokens;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.parser.CatalystSqlParser;

/**
 * The array that a statement names: by the parts of a name, or by a path in quotes.
 *
 * @param inScript whether statements run between the parsing of this one and its turn
 */
record ArrayTarget(List<String> parts, boolean isPath, boolean inScript) {
  static ArrayTarget read(Tokens tokens, TokenCursor cursor) {
    if (cursor.peek().kind() == Token.Kind.STRING) {
      Token string = cursor.next();
      String path = value(string);
      if (!path.contains("/")) {
        throw tokens.error(string, "expected a name without quotes, or a path with a slash");
      }
      return new ArrayTarget(List.of(path), true, false);
    }
    List<String> parts = new ArrayList<>();
    do {
      parts.add(cursor.name("an array's name"));
    } while (cursor.accept("."));
    return new ArrayTarget(parts, false, tokens.get(0).is("BEGIN") || tokens.get(1).is(":"));
  }

  /** The full name, as SQL, of the array that this stands for now. */
  String existing() {
    if (inScript) {
      return later(false);
    }
    return (isPath ? names().forPath(parts.get(0)) : names().forExisting(parts)).sql();
  }

  /** The full name, as SQL, that a new array gets. */
  String created() {
    if (inScript) {
      return later(true);
    }
    return (isPath ? names().forPath(parts.get(0)) : names().forNew(parts)).sql();
  }

  /** A string literal, as NDARRAY functions take. */
  String asString() {
    return Tokens.literal(
        isPath
            ? parts.get(0)
            : parts.stream().map(ArrayTarget::quote).collect(Collectors.joining(".")));
  }

  static String quote(String name) {
    return "`" + name.replace("`", "``") + "`";
  }

  private String later(boolean isNew) {
    return "IDENTIFIER(%s(%s, %s))".formatted(FullName.FUNCTION, asString(), isNew);
  }

  private static String value(Token string) {
    return new CatalystSqlParser().parseExpression(string.text()).toString();
  }

  private static ArrayNames names() {
    return ArrayNames.of(SparkSession.active());
  }
}
