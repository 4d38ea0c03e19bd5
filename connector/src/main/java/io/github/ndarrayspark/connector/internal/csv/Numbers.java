package io.github.ndarrayspark.connector.internal.csv;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The ways in which numbers are written. */
enum Numbers {
  /** 1234.5 */
  PLAIN('.', null),
  /** 1,234.5, or 12,34,567.5 as in India */
  POINT('.', ","),
  /** 1.234,5 */
  COMMA(',', ".");

  private static final Pattern SPECIAL = Pattern.compile("(?i)([+-]?)(?:(nan)|inf|infinity)");

  private final char decimal;
  private final Pattern grouped;

  Numbers(char decimal, String thousands) {
    this.decimal = decimal;
    this.grouped =
        thousands == null
            ? null
            : Pattern.compile(
                ("([+-]?(?:[1-9]\\d{0,2}([%s '\u00A0\u202F\u2019])\\d{3}(?:\\2\\d{3})*"
                        + "%s))([%s]\\d*)?")
                    .formatted(
                        thousands,
                        thousands.equals(",") ? "|[1-9]\\d?(?:,\\d\\d)+,\\d{3}" : "",
                        decimal));
  }

  /** The number as Java spells it, or null if the text is no number written in this way. */
  String canonical(String text) {
    if (isUngrouped(text, decimal)) {
      return decimal == '.' ? text : text.replace(decimal, '.');
    } else if (text.startsWith("\u2212")) {
      return canonical("-" + text.substring(1));
    }
    Matcher special = SPECIAL.matcher(text);
    if (special.matches()) {
      return special.group(2) != null ? "NaN" : special.group(1) + "Infinity";
    }
    Matcher groups = grouped == null ? null : grouped.matcher(text);
    if (groups == null || !groups.matches()) {
      return null;
    }
    String fraction = groups.group(3) == null ? "" : "." + groups.group(3).substring(1);
    return groups.group(1).replaceAll("[^-+\\d]", "") + fraction;
  }

  /** Whether the text is a sign, digits with at most one decimal mark, and an exponent. */
  static boolean isUngrouped(String text, char decimal) {
    int start = afterSign(text, 0);
    int at = afterDigits(text, start);
    int digits = at - start;
    if (at < text.length() && text.charAt(at) == decimal) {
      int end = afterDigits(text, at + 1);
      digits += end - at - 1;
      at = end;
    }
    if (digits > 0 && at < text.length() && (text.charAt(at) | 0x20) == 'e') {
      int exponent = afterSign(text, at + 1);
      at = afterDigits(text, exponent);
      digits = at - exponent;
    }
    return digits > 0 && at == text.length();
  }

  /** Whether a canonical number has neither fraction nor exponent. */
  static boolean isWhole(String number) {
    return afterDigits(number, afterSign(number, 0)) == number.length();
  }

  /** Whether a whole number has leading zeros, as codes do, which a number would lose. */
  static boolean isPadded(String number) {
    return number.length() > 1 && number.charAt(0) == '0' && isWhole(number);
  }

  private static int afterSign(String text, int at) {
    return at < text.length() && (text.charAt(at) == '-' || text.charAt(at) == '+') ? at + 1 : at;
  }

  private static int afterDigits(String text, int from) {
    int at = from;
    while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
      at++;
    }
    return at;
  }
}
