package io.github.ndarrayspark.udfs.internal.call;

/**
 * Generated Java that gives a call's result without its kernel.
 *
 * @param condition when it applies
 * @param isNull whether the result is then NULL
 * @param value the result, evaluated only if it is not NULL
 */
public record Shortcut(String condition, String isNull, String value) {}
