package io.github.ndarrayspark.connector.internal.csv;

import com.univocity.parsers.csv.CsvParserSettings;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.csv.CSVOptions;
import org.apache.spark.sql.catalyst.util.DateTimeUtils;

/** The options of {@code ndarray_csv}: ours, and those of Spark's CSV source that apply. */
public final class CsvOptions implements Serializable {
  static final String ARRAY_BRACKETS = "array_brackets";
  static final String ARRAY_COLUMNS = "array_columns";
  static final String ARRAY_DELIMITER = "array_delimiter";
  static final String COLUMN_TYPES = "column_types";
  static final String DATE_ORDER = "date_order";
  static final String DECIMAL_SEPARATOR = "decimal_separator";
  static final String FOLD_COLUMNS = "fold_columns";
  static final String FOLD_REPEATING = "fold_repeating";
  static final String SKIP_ROWS = "skip_rows";

  /** Options for Spark's parser, with our defaults: spreadsheets double a quote to escape it. */
  private static final Map<String, String> PARSER_DEFAULTS =
      Map.of(
          "quote", "\"",
          "escape", "\"",
          "comment", "",
          "ignoreLeadingWhiteSpace", "true",
          "ignoreTrailingWhiteSpace", "true",
          "maxColumns", "20480",
          "maxCharsPerColumn", "-1",
          "unescapedQuoteHandling", "RAISE_ERROR");

  private static final List<String> OTHER_READ_OPTIONS =
      List.of(
          ARRAY_COLUMNS,
          ARRAY_DELIMITER,
          COLUMN_TYPES,
          DATE_ORDER,
          DECIMAL_SEPARATOR,
          FOLD_COLUMNS,
          FOLD_REPEATING,
          SKIP_ROWS,
          "sep",
          "delimiter",
          "header",
          "encoding",
          "charset",
          "multiLine",
          "inferSchema",
          "nullValue",
          "dateFormat",
          "timestampFormat",
          "timeZone");

  private final Map<String, String> values = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final ZoneId zone;

  CsvOptions(Map<String, String> given, String sessionZone) {
    values.putAll(given);
    String zoneName = text("timeZone").orElse(sessionZone);
    try {
      this.zone = DateTimeUtils.getZoneId(zoneName);
    } catch (DateTimeException e) {
      throw badOption("timeZone", "a zone such as 'UTC' or 'Asia/Shanghai'");
    }
  }

  /** Whether a key, in any case, is an option for reading. */
  public static boolean isReadOption(String key) {
    return Stream.concat(PARSER_DEFAULTS.keySet().stream(), OTHER_READ_OPTIONS.stream())
        .anyMatch(key::equalsIgnoreCase);
  }

  Map<String, String> values() {
    return Collections.unmodifiableMap(values);
  }

  ZoneId zone() {
    return zone;
  }

  Optional<String> text(String key) {
    return Optional.ofNullable(values.get(key)).filter(value -> !value.isEmpty());
  }

  /** The option's value in lower case, which must be one of those allowed. */
  Optional<String> choice(String key, String... allowed) {
    Optional<String> value = text(key).map(each -> each.trim().toLowerCase(Locale.ROOT));
    if (value.isPresent() && !Arrays.asList(allowed).contains(value.get())) {
      throw badOption(key, "'" + String.join("' or '", allowed) + "'");
    }
    return value;
  }

  Optional<Boolean> flag(String key) {
    return choice(key, "true", "false").map(Boolean::valueOf);
  }

  List<String> names(String key) {
    return text(key).stream()
        .flatMap(list -> Stream.of(list.split(",")))
        .map(String::trim)
        .toList();
  }

  boolean isArrayColumn(String name) {
    return names(ARRAY_COLUMNS).stream().anyMatch(name::equalsIgnoreCase);
  }

  Optional<String> separator() {
    return text("sep").or(() -> text("delimiter")).map(CsvOptions::unescaped);
  }

  String arrayDelimiter() {
    String delimiter = text(ARRAY_DELIMITER).map(CsvOptions::unescaped).orElse(",");
    if (delimiter.matches(".*[\\[\\]\"'.\\d].*")) {
      throw badOption(ARRAY_DELIMITER, "characters other than brackets, quotes, points and digits");
    }
    return delimiter;
  }

  Optional<Charset> encoding() {
    try {
      return text("encoding").or(() -> text("charset")).map(Charset::forName);
    } catch (IllegalArgumentException e) {
      throw badOption(
          values.containsKey("encoding") ? "encoding" : "charset",
          "a charset such as 'windows-1252' or 'GBK'");
    }
  }

  Optional<Integer> skipRows() {
    if (text(SKIP_ROWS).filter(count -> !count.matches("\\d{1,9}")).isPresent()) {
      throw badOption(SKIP_ROWS, "a number of lines");
    }
    return text(SKIP_ROWS).map(Integer::valueOf);
  }

  /** Settings for the parser that Spark uses, as Spark derives them. */
  CsvParserSettings parserSettings(String separator) {
    var options = new scala.collection.immutable.HashMap<String, String>();
    for (Map.Entry<String, String> option : PARSER_DEFAULTS.entrySet()) {
      options =
          options.updated(option.getKey(), values.getOrDefault(option.getKey(), option.getValue()));
    }
    options =
        options.updated("sep", separator).updated("lineSep", "\n").updated("multiLine", "true");
    CsvParserSettings settings = new CSVOptions(options, false, zone.getId()).asParserSettings();
    settings.setCommentProcessingEnabled(text("comment").isPresent());
    return settings;
  }

  ArrayException badOption(String key, String expected) {
    return SourceErrors.invalid(
        "The option %s is '%s'. Give %s.".formatted(key, values.get(key), expected));
  }

  private static String unescaped(String text) {
    return text.equals("\\t") ? "\t" : text;
  }
}
