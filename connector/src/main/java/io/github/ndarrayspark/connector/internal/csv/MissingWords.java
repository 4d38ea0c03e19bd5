package io.github.ndarrayspark.connector.internal.csv;

import java.util.Locale;
import java.util.Set;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StringType;

/**
 * What people and programs write for a missing value. Among numbers, dates and booleans it is NULL;
 * among text it is text, since NA is also Namibia.
 */
final class MissingWords {
  private static final Set<String> WORDS =
      Set.of(
          "na n/a n.a. n.a #n/a #na <na> nat null (null) nil none missing \\n - -- --- \u2013 \u2014 . .. ?"
              .split(" "));
  private static final int LONGEST = "missing".length();

  private MissingWords() {}

  static boolean has(String text) {
    return !text.isEmpty()
        && text.length() <= LONGEST
        && !Character.isDigit(text.charAt(text.length() - 1))
        && WORDS.contains(text.toLowerCase(Locale.ROOT));
  }

  /** Whether the words are NULL in a column of this type. */
  static boolean applyTo(DataType type) {
    return type instanceof ArrayType array
        ? applyTo(array.elementType())
        : !(type instanceof StringType);
  }
}
