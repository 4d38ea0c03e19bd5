package io.github.ndarrayspark.udfs.internal.base;

import java.util.Arrays;
import java.util.stream.Collectors;

/** The bounds beyond which work is refused before any memory is taken. */
public final class SizeLimits {
  /** The most axes that an array may have. */
  public static final int MAX_RANK = 32;

  /** The most elements that building, broadcasting or padding may produce in one value. */
  public static final int MAX_ELEMENTS = 1 << 24;

  private SizeLimits() {}

  /** Refuses, at analysis, a rank above the limit. */
  public static int checkRank(int rank) {
    if (rank > MAX_RANK) {
      throw ErrorClass.LIMIT_EXCEEDED.atAnalysis(
          "An array may have at most %d axes, but this one has %d. Merge some axes.",
          MAX_RANK, rank);
    }
    return rank;
  }

  /** Refuses a result of more elements than the limit. */
  public static int checkSize(long elements) {
    if (elements > MAX_ELEMENTS) {
      throw tooLarge(Long.toString(elements));
    }
    return (int) elements;
  }

  /** Returns the number of elements in a result of this shape, refusing one above the limit. */
  public static int checkShape(int... shape) {
    long elements = 1;
    for (int length : shape) {
      // Checked axis by axis, because empty sub-arrays take memory too.
      elements *= length;
      if (elements > MAX_ELEMENTS) {
        throw tooLarge(
            Arrays.stream(shape).mapToObj(Integer::toString).collect(Collectors.joining(" x ")));
      }
    }
    return (int) elements;
  }

  private static ArrayFunctionException tooLarge(String size) {
    return ErrorClass.LIMIT_EXCEEDED.atRuntime(
        "The result would hold %s elements, but the limit for one array is %d."
            + " Spread the data over several rows.",
        size, MAX_ELEMENTS);
  }
}
