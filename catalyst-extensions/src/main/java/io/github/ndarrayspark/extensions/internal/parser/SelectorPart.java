package io.github.ndarrayspark.extensions.internal.parser;

import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * How selectors travel through Spark's grammar, which allows one expression in brackets: {@code
 * a[i, lo:]} becomes {@code a[named_struct('ndarray.index', i, 'ndarray.from', lo)]}, and an
 * analyzer rule reads the struct back.
 */
public enum SelectorPart {
  INDEX,
  /** {@code :} alone. The value means nothing. */
  ALL,
  /** {@code lo:}. */
  FROM,
  /** {@code :hi}. */
  TO,
  /** The first half of {@code lo:hi}; {@link #UPPER} follows. */
  LOWER,
  UPPER,
  /**
   * The UTF-8 text of the {@code lo:hi} that follows, which is a path if {@code lo} is a variant.
   */
  OR_PATH;

  /**
   * The field of {@code NOT named_struct(HIDDEN_NAME, 'array')}, which stands for the word before
   * {@code [x]} in a MERGE. Spark refuses an unknown name there before any rule can look at it, but
   * leaves this unresolved.
   */
  public static final String HIDDEN_NAME = "ndarray.name";

  private static final Map<String, SelectorPart> BY_LABEL =
      Arrays.stream(values()).collect(Collectors.toMap(SelectorPart::label, part -> part));

  public static Optional<SelectorPart> labelled(String label) {
    return Optional.ofNullable(BY_LABEL.get(label));
  }

  /** The name of the struct's field. */
  public String label() {
    return "ndarray." + name().toLowerCase(Locale.ROOT);
  }

  /** The text that goes before the value. */
  String prefix() {
    return "'" + label() + "', ";
  }
}
