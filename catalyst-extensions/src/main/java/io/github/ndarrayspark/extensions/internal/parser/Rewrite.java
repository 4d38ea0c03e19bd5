package io.github.ndarrayspark.extensions.internal.parser;

/** Respells one family of constructs in the SQL that Spark's own grammar accepts. */
@FunctionalInterface
public interface Rewrite {
  /** Records edits on the tokens it recognises. Text that stock Spark runs must stay as it is. */
  void apply(Tokens tokens);
}
