package io.github.ndarrayspark.connector.internal.csv;

import io.github.ndarrayspark.format.internal.type.DType;
import java.util.ArrayList;
import java.util.List;

/**
 * Splits a cell such as {@code 1,3,5} or {@code [[1, 2], ["a", null]]} into nested lists of items.
 * Between brackets a comma separates too, unless it is the decimal mark. Braces, as PostgreSQL
 * writes them, do for brackets.
 */
final class ArrayText {
  private final String text;
  private final String delimiter;
  private final boolean commas;
  private final String open;
  private final String close;
  private int at;

  /** An element's text. A missing element is null instead. */
  record Item(String text, boolean quoted) {}

  private ArrayText(String text, String delimiter, boolean commas) {
    this.text = text;
    this.delimiter = delimiter;
    this.commas = commas;
    this.open = text.startsWith("{") ? "{" : "[";
    this.close = text.startsWith("{") ? "}" : "]";
  }

  /** The elements, each an item, a list or null; or null if brackets or quotes do not match. */
  static List<Object> parse(String text, String delimiter, Numbers numbers) {
    boolean bracketed = text.startsWith("[") || text.startsWith("{");
    ArrayText parser = new ArrayText(text, delimiter, bracketed && numbers != Numbers.COMMA);
    List<Object> elements = parser.accept(parser.open) ? parser.closed(1) : parser.elements(1);
    return parser.at == text.length() ? elements : null;
  }

  /** Whether an element stands for no number. */
  static boolean isMissing(Object element) {
    return element == null
        || (element instanceof Item item && !item.quoted && MissingWords.has(item.text));
  }

  private List<Object> closed(int depth) {
    skipBlanks();
    if (accept(close)) {
      return List.of();
    }
    List<Object> elements = depth > DType.MAX_RANK ? null : elements(depth);
    return elements != null && accept(close) ? elements : null;
  }

  private List<Object> elements(int depth) {
    List<Object> elements = new ArrayList<>();
    do {
      skipBlanks();
      boolean nested = accept(open);
      boolean quoted = !nested && (text.startsWith("\"", at) || text.startsWith("'", at));
      Object element = nested ? closed(depth + 1) : quoted ? quoted() : bare();
      if (element == null && (nested || quoted)) {
        return null;
      }
      elements.add(element);
    } while (separator());
    return elements;
  }

  private boolean separator() {
    int from = at;
    skipBlanks();
    if (accept(delimiter) || (commas && accept(","))) {
      return true;
    }
    return delimiter.equals(" ") && at > from && at < text.length() && !text.startsWith(close, at);
  }

  private Item bare() {
    int from = at;
    while (at < text.length()
        && !text.startsWith(close, at)
        && !text.startsWith(delimiter, at)
        && !(commas && text.charAt(at) == ',')) {
      at++;
    }
    String word = text.substring(from, at).strip();
    return word.isEmpty() || word.equalsIgnoreCase("null") || word.equals("None")
        ? null
        : new Item(word, false);
  }

  private Item quoted() {
    char quote = text.charAt(at++);
    StringBuilder value = new StringBuilder();
    while (at < text.length()) {
      char next = text.charAt(at++);
      if (next == quote) {
        return new Item(value.toString(), true);
      }
      value.append(next == '\\' && at < text.length() ? escaped(text.charAt(at++)) : next);
    }
    return null;
  }

  private char escaped(char code) {
    if (code == 'u'
        && text.substring(at, Math.min(at + 4, text.length())).matches("\\p{XDigit}{4}")) {
      at += 4;
      return (char) Integer.parseInt(text, at - 4, at, 16);
    }
    int known = "nrtbf".indexOf(code);
    return known < 0 ? code : "\n\r\t\b\f".charAt(known);
  }

  private boolean accept(String expected) {
    boolean found = text.startsWith(expected, at);
    at += found ? expected.length() : 0;
    return found;
  }

  private void skipBlanks() {
    while (at < text.length() && (text.charAt(at) == ' ' || text.charAt(at) == '\n')) {
      at++;
    }
  }
}
