package io.github.ndarrayspark.format.internal.encoding;

import java.util.Arrays;

/** Stored positions that must rise. */
public final class Positions {
  private Positions() {}

  /** Decodes positions that rise strictly from at least {@code min} to at most {@code max}. */
  public static int[] read(EncodedArray stored, int min, int max, Scratch scratch) {
    int[] positions = stored.ints(scratch);
    boolean valid = positions[0] >= min && positions[stored.length() - 1] <= max;
    for (int i = 1; i < stored.length(); i++) {
      valid &= positions[i - 1] < positions[i];
    }
    NodeReader.check(valid, "positions are out of order or out of range");
    return positions;
  }

  /** How many of the first {@code count} positions are below a value. */
  public static int below(int[] positions, int count, int value) {
    int found = Arrays.binarySearch(positions, 0, count, value);
    return found < 0 ? ~found : found;
  }
}
