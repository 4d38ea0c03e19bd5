package io.github.ndarrayspark.connector.internal.catalog;

import java.util.ArrayList;
import java.util.List;

/** Reads and writes the comma-separated lists that options hold. */
final class OptionText {
  private OptionText() {}

  /** Splits at the commas that are outside quotes and brackets. A range's brackets may differ. */
  static List<String> items(String text) {
    return split(text, ',');
  }

  static List<String> split(String text, char separator) {
    List<String> items = new ArrayList<>();
    int start = 0;
    int depth = 0;
    char quote = 0;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (quote != 0) {
        quote = c == quote ? 0 : quote;
      } else if (c == '`' || c == '\'' || c == '"') {
        quote = c;
      } else if (c == '[' || c == '(') {
        depth++;
      } else if (c == ']' || c == ')') {
        depth--;
      } else if (c == separator && depth == 0) {
        items.add(text.substring(start, i).strip());
        start = i + 1;
      }
    }
    if (!text.isBlank()) {
      items.add(text.substring(start).strip());
    }
    return items;
  }

  /** Where the name that starts an item ends. */
  static int endOfName(String item) {
    boolean quoted = false;
    int end = 0;
    for (; end < item.length(); end++) {
      char c = item.charAt(end);
      quoted ^= c == '`';
      if (!quoted && (c == '[' || c == '(' || Character.isWhitespace(c))) {
        break;
      }
    }
    return end;
  }

  static String unquoteName(String name) {
    return name.length() > 1 && name.startsWith("`") && name.endsWith("`")
        ? name.substring(1, name.length() - 1).replace("``", "`")
        : name;
  }

  static String quoteName(String name) {
    return name.matches("\\w+") ? name : "`" + name.replace("`", "``") + "`";
  }

  /** The text after a leading word, in any case, or all of it if the word is not there. */
  static String after(String word, String text) {
    return text.regionMatches(true, 0, word, 0, word.length())
        ? text.substring(word.length()).strip()
        : text;
  }

  /** The text without the quotes, if any, that enclose it. */
  static String unquote(String text) {
    return text.matches("'.*'|\".*\"") ? text.substring(1, text.length() - 1) : text;
  }
}
