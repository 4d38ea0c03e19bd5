package io.github.ndarrayspark.format.internal.encoding;

/** Brings parts of a tile's bytes into memory, checked, as a reader comes to need them. */
@FunctionalInterface
public interface Loader {
  /** For bytes that are all there. */
  Loader NONE = (from, to) -> Integer.MAX_VALUE;

  /** Makes a range of the bytes readable, and returns an end up to which they then are. */
  int load(int from, int to);
}
