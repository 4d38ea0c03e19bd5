package io.github.ndarrayspark.interchange.internal.zarr;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.github.ndarrayspark.interchange.internal.grid.Element;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A Zarr data type.
 *
 * @param timeUnits the CF spelling of a NumPy datetime's unit, or null for other types
 */
record ZarrType(Element element, String timeUnits) {
  private static final Pattern NUMPY =
      Pattern.compile("([<>|])([a-zA-Z])(\\d{0,8})(?:\\[(\\w+)])?");
  private static final Pattern SIZED = Pattern.compile("(int|uint|float)(8|16|32|64)");
  private static final Map<String, String> UNITS =
      Map.of(
          "D", "days",
          "h", "hours",
          "m", "minutes",
          "s", "seconds",
          "ms", "milliseconds",
          "us", "microseconds",
          "ns", "nanoseconds");

  /** Reads NumPy's spelling, such as {@code <f4}. */
  static Optional<ZarrType> version2(JsonNode type) {
    Matcher parts = NUMPY.matcher(type.asText());
    if (!parts.matches()) {
      return Optional.empty();
    }
    boolean big = parts.group(1).equals(">");
    int size = parts.group(3).isEmpty() ? 0 : Integer.parseInt(parts.group(3));
    return switch (parts.group(2)) {
      case "b" -> plain(Element.Kind.BOOL, size, big);
      case "i" -> plain(Element.Kind.INT, size, big);
      case "u" -> plain(Element.Kind.UINT, size, big);
      case "f" -> plain(Element.Kind.FLOAT, size, big);
      case "S" -> plain(Element.Kind.UTF8, size, false);
      case "U" -> plain(Element.Kind.UTF32, 4 * size, big);
      case "O" -> plain(Element.Kind.STRING, 1, false);
      case "M" -> time(String.valueOf(parts.group(4)), big);
      default -> Optional.empty();
    };
  }

  static Optional<ZarrType> version3(JsonNode type, boolean big) {
    String name = type.isObject() ? type.path("name").asText() : type.asText();
    JsonNode settings = type.path("configuration");
    int bytes = settings.path("length_bytes").asInt();
    Matcher sized = SIZED.matcher(name);
    if (sized.matches()) {
      Element.Kind kind = Element.Kind.valueOf(sized.group(1).toUpperCase(Locale.ROOT));
      return plain(kind, Integer.parseInt(sized.group(2)) / 8, big);
    }
    return switch (name) {
      case "bool" -> plain(Element.Kind.BOOL, 1, false);
      case "string" -> plain(Element.Kind.STRING, 1, false);
      case "null_terminated_bytes" -> plain(Element.Kind.UTF8, bytes, false);
      case "fixed_length_utf32" -> plain(Element.Kind.UTF32, bytes, big);
      case "numpy.datetime64" ->
          time(settings.path("unit").asText(), big)
              .filter(each -> settings.path("scale_factor").asInt(1) == 1);
      default -> Optional.empty();
    };
  }

  /** A type in a filter's settings, in any of NumPy's spellings. */
  static Optional<Element> spelled(String type) {
    return version2(TextNode.valueOf(type))
        .or(() -> version2(TextNode.valueOf("<" + type)))
        .or(() -> version3(TextNode.valueOf(type), false))
        .map(ZarrType::element);
  }

  /** A fill value as a buffer. Without one, unwritten cells are zero. */
  Object fill(JsonNode value) {
    if (value.isNull() || value.isMissingNode()) {
      return element.allocate(1);
    }
    String text = value.isTextual() ? value.asText() : "";
    return switch (element.kind()) {
      case BOOL -> element.ofBits(value.asBoolean() ? 1 : 0);
      case INT, UINT ->
          element.ofBits(
              text.equals("NaT")
                  ? Long.MIN_VALUE
                  : new BigDecimal(value.asText()).toBigIntegerExact().longValue());
      case FLOAT ->
          text.startsWith("0x")
              ? element.ofBits(Long.parseUnsignedLong(text.substring(2), 16))
              : element.ofReal(Double.parseDouble(value.asText()));
      case UTF8 -> Arrays.copyOf(Base64.getDecoder().decode(text), element.width());
      case UTF32 -> Arrays.copyOf(text.getBytes(element.utf32()), element.width());
      case STRING -> new byte[][] {text.getBytes(StandardCharsets.UTF_8)};
    };
  }

  private static Optional<ZarrType> plain(Element.Kind kind, int width, boolean big) {
    return Optional.of(new Element(kind, width, big))
        .filter(Element::isSupported)
        .map(element -> new ZarrType(element, null));
  }

  private static Optional<ZarrType> time(String unit, boolean big) {
    Element element = new Element(Element.Kind.INT, 8, big);
    return Optional.ofNullable(UNITS.get(unit))
        .map(name -> new ZarrType(element, name + " since 1970-01-01"));
  }
}
