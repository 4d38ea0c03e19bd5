package io.github.ndarrayspark.interchange.internal.base;

import java.util.List;

/**
 * What to read from a file, and how.
 *
 * @param variables the variables to read; none means all that the file holds
 * @param maskAndScale whether fill values become NULL and packed numbers are unpacked
 * @param decodeTimes whether numbers with CF time units become timestamps
 */
public record SourceOptions(List<String> variables, boolean maskAndScale, boolean decodeTimes) {
  public static final SourceOptions DEFAULT = new SourceOptions(List.of(), true, true);

  public SourceOptions {
    variables = List.copyOf(variables);
  }

  public static SourceOptions variables(String... names) {
    return new SourceOptions(List.of(names), true, true);
  }
}
