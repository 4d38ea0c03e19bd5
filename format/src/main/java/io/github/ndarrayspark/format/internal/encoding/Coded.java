package io.github.ndarrayspark.format.internal.encoding;

import io.github.ndarrayspark.format.internal.vector.Vector;

/**
 * Values as their places in a dictionary.
 *
 * @param codes negative for null, which only {@code hasNulls} allows
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and copies would cost.
public record Coded(Vector dictionary, int[] codes, boolean hasNulls) {}
