package io.github.ndarrayspark.extensions.internal.parser;

/** Bounds that keep Spark's recursive parser and analyzer inside their stacks. */
final class SyntaxLimits {
  /** Array constructors and selectors inside one another, and the axes of a type name. */
  static final int MAX_NESTING = 64;

  /** Angle brackets. Spark's own parser runs out of stack sooner, so no valid text meets this. */
  static final int MAX_TYPE_NESTING = 2000;

  private SyntaxLimits() {}

  static RuntimeException tooDeep(Tokens tokens, Token at) {
    return tokens.error(at, "array syntax nests at most " + MAX_NESTING + " levels deep");
  }
}
