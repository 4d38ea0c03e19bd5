package io.github.ndarrayspark.format.internal.encoding.gaps;

import io.github.ndarrayspark.format.internal.encoding.Words;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.Vector;

/** Values that nobody needs, such as those under a null. */
public final class Gaps {
  private Gaps() {}

  /** Overwrites each with the needed value before it, or at the start with the first needed one. */
  public static void fill(Vector vector, long[] needed) {
    int first = 0;
    while (first < vector.length() && !Bits.get(needed, first)) {
      first++;
    }
    long word = first == vector.length() ? 0 : Words.get(vector, first);
    for (int i = 0; i < vector.length(); i++) {
      if (Bits.get(needed, i)) {
        word = Words.get(vector, i);
      } else {
        Words.set(vector, i, word);
      }
    }
  }
}
