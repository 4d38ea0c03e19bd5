package io.github.ndarrayspark.interchange.internal.base;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What to read from a file, and how.
 *
 * @param variables the variables to read; none means all that the file holds
 * @param maskAndScale whether fill values become NULL and packed numbers are unpacked
 * @param decodeTimes whether numbers with CF time units become timestamps
 * @param validRange whether masking heeds the valid range
 * @param nanAsNull whether NaN is NULL; if not given, it is where a variable declares a fill
 * @param joinAlong dimensions or scalar coordinates along which files follow each other
 */
public record SourceOptions(
    List<String> variables,
    boolean maskAndScale,
    boolean decodeTimes,
    boolean validRange,
    Optional<Boolean> nanAsNull,
    List<String> joinAlong,
    Overlap overlap) {
  public static final String VARIABLES = "variables";
  public static final SourceOptions DEFAULT = of(Map.of());

  private static final String MASK_AND_SCALE = "mask_and_scale";
  private static final String DECODE_TIMES = "decode_times";
  private static final String VALID_RANGE = "valid_range";
  private static final String NAN_AS_NULL = "nan_as_null";
  private static final String JOIN_ALONG = "join_along";
  private static final String OVERLAP = "overlap";

  /** Which file, in the order of their names, gives a cell that several hold. */
  public enum Overlap {
    ERROR,
    FIRST,
    LAST
  }

  public SourceOptions {
    variables = List.copyOf(variables);
    joinAlong = List.copyOf(joinAlong);
  }

  /** Whether a key, in any case, names one of these options. */
  public static boolean isOption(String key) {
    return Stream.of(
            VARIABLES, MASK_AND_SCALE, DECODE_TIMES, VALID_RANGE, NAN_AS_NULL, JOIN_ALONG, OVERLAP)
        .anyMatch(key::equalsIgnoreCase);
  }

  /** Reads options whose keys are in lower case, passing over those of others. */
  public static SourceOptions of(Map<String, String> given) {
    return new SourceOptions(
        names(given, VARIABLES),
        flag(given, MASK_AND_SCALE).orElse(true),
        flag(given, DECODE_TIMES).orElse(true),
        flag(given, VALID_RANGE).orElse(true),
        flag(given, NAN_AS_NULL),
        names(given, JOIN_ALONG),
        Overlap.valueOf(choice(given, OVERLAP, "error", "first", "last").orElse("ERROR")));
  }

  public static SourceOptions variables(String... names) {
    return DEFAULT.withVariables(List.of(names));
  }

  public SourceOptions withVariables(List<String> names) {
    return new SourceOptions(
        names, maskAndScale, decodeTimes, validRange, nanAsNull, joinAlong, overlap);
  }

  public boolean joinsAlong(String name) {
    return joinAlong.stream().anyMatch(name::equalsIgnoreCase);
  }

  private static List<String> names(Map<String, String> given, String key) {
    return Stream.of(given.getOrDefault(key, "").split(","))
        .map(String::trim)
        .filter(name -> !name.isEmpty())
        .toList();
  }

  private static Optional<Boolean> flag(Map<String, String> given, String key) {
    return choice(given, key, "true", "false").map(Boolean::parseBoolean);
  }

  private static Optional<String> choice(Map<String, String> given, String key, String... known) {
    String value = given.get(key);
    if (value != null && Stream.of(known).noneMatch(value::equalsIgnoreCase)) {
      throw SourceErrors.invalid(
          "The option %s is '%s'. Give '%s'.".formatted(key, value, String.join("' or '", known)));
    }
    return Optional.ofNullable(value).map(each -> each.toUpperCase(Locale.ROOT));
  }
}
