package io.github.ndarrayspark.format.internal.type;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads and writes the spelling of types, such as {@code STRUCT<at: DATE, `a b`: INT32[]>[]}. */
final class TypeText {
  private static final Pattern SCALAR = Pattern.compile("DECIMAL\\((\\d+),(-?\\d+)\\)|\\w+");
  private static final Pattern NAME = Pattern.compile("(?:(\\w+)|`((?:[^`]|``)*+)`): ");

  private final String text;
  private int at;

  private TypeText(String text) {
    this.text = text;
  }

  static DType parse(String text) {
    TypeText in = new TypeText(text);
    DType type = in.type(0);
    if (in.at < text.length()) {
      throw in.malformed();
    }
    return type;
  }

  static String ofStruct(List<DType.Member> members) {
    return members.stream()
        .map(
            member ->
                (member.name().matches("\\w+")
                        ? member.name()
                        : "`" + member.name().replace("`", "``") + "`")
                    + ": "
                    + member.type())
        .collect(Collectors.joining(", ", "STRUCT<", ">"));
  }

  private DType type(int depth) {
    DType type;
    if (depth <= DType.MAX_RANK && accept("STRUCT<")) {
      List<DType.Member> members = new ArrayList<>();
      while (!accept(">")) {
        accept(", ");
        Matcher name = expect(NAME);
        members.add(
            new DType.Member(
                name.group(1) != null ? name.group(1) : name.group(2).replace("``", "`"),
                type(depth + 1)));
      }
      type = DType.structOf(members);
    } else if (depth <= DType.MAX_RANK && accept("MAP<")) {
      DType key = type(depth + 1);
      accept(", ");
      type = DType.mapOf(key, type(depth + 1));
      if (!accept(">")) {
        throw malformed();
      }
    } else {
      Matcher scalar = expect(SCALAR);
      type =
          scalar.group(1) == null
              ? DType.of(DType.Kind.valueOf(scalar.group()))
              : DType.decimal(Integer.parseInt(scalar.group(1)), Integer.parseInt(scalar.group(2)));
    }
    while (accept("[]")) {
      type = DType.listOf(type);
    }
    return type;
  }

  private boolean accept(String token) {
    boolean found = text.startsWith(token, at);
    at += found ? token.length() : 0;
    return found;
  }

  private Matcher expect(Pattern pattern) {
    Matcher matcher = pattern.matcher(text).region(at, text.length());
    if (!matcher.lookingAt()) {
      throw malformed();
    }
    at = matcher.end();
    return matcher;
  }

  private IllegalArgumentException malformed() {
    return new IllegalArgumentException("No such type: " + text);
  }
}
