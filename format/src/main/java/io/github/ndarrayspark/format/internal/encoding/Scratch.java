package io.github.ndarrayspark.format.internal.encoding;

/** Arrays that one thread lends to one decode after another. */
public final class Scratch {}
