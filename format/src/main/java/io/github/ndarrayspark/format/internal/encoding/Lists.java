package io.github.ndarrayspark.format.internal.encoding;

import io.github.ndarrayspark.format.internal.vector.BytesVector;
import io.github.ndarrayspark.format.internal.vector.ListVector;
import io.github.ndarrayspark.format.internal.vector.StructVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.Arrays;

/** Arithmetic on the sizes of lists and strings. */
public final class Lists {
  private Lists() {}

  public static int[] sizes(int[] offsets, int length) {
    int[] sizes = new int[length];
    for (int i = 0; i < length; i++) {
      sizes[i] = offsets[i + 1] - offsets[i];
    }
    return sizes;
  }

  /** The offsets of stored sizes, which must add up to {@code total}. */
  public static int[] offsets(EncodedArray storedSizes, int total, Scratch scratch) {
    int length = storedSizes.length();
    int[] sizes = storedSizes.ints(scratch);
    int[] offsets = scratch.ints(length + 1);
    offsets[0] = 0;
    int end = 0;
    int signs = 0;
    for (int i = 0; i < length; i++) {
      end += sizes[i];
      signs |= sizes[i] | end;
      offsets[i + 1] = end;
    }
    NodeReader.check(signs >= 0 && end == total, "sizes do not add up to their total");
    return offsets;
  }

  /** The offsets of a range of values, moved to start at 0. */
  public static int[] rebase(int[] offsets, int from, int to) {
    if (from == 0) {
      return offsets;
    }
    int[] moved = new int[to - from + 1];
    Arrays.setAll(moved, i -> offsets[from + i] - offsets[from]);
    return moved;
  }

  /** The offsets of lists after each is cut to {@code count} items. */
  public static int[] cutOffsets(int[] offsets, int length, int count, Scratch scratch) {
    int[] cut = scratch.ints(length + 1);
    cut[0] = 0;
    for (int i = 0; i < length; i++) {
      cut[i + 1] = cut[i] + Math.min(count, offsets[i + 1] - offsets[i]);
    }
    return cut;
  }

  /** The lists with at most {@code count} items each. */
  public static ListVector cut(ListVector lists, int count, Scratch scratch) {
    int length = lists.length();
    int[] offsets = lists.offsets();
    int[] cut = cutOffsets(offsets, length, count, scratch);
    if (cut[length] == offsets[length]) {
      return lists;
    }
    int[] items = scratch.ints(cut[length]);
    for (int i = 0; i < length; i++) {
      for (int item = cut[i]; item < cut[i + 1]; item++) {
        items[item] = offsets[i] + item - cut[i];
      }
    }
    Vector elements = Gather.take(lists.elements(), items, cut[length], scratch);
    return new ListVector(cut, elements, length, lists.validity());
  }

  /** The size that all of at least one list have, or -1. */
  public static int commonSize(int[] offsets, int length) {
    int size = offsets[1];
    int differences = 0;
    for (int i = 1; i < length; i++) {
      differences |= (offsets[i + 1] - offsets[i]) ^ size;
    }
    return differences == 0 ? size : -1;
  }

  /** The items that belong to the lists, without any that lie beyond the last. */
  public static Vector items(ListVector lists) {
    int total = lists.offsets()[lists.length()];
    return lists.elements().length() == total ? lists.elements() : lists.elements().slice(0, total);
  }

  /** The list items at every depth and the string bytes that a vector holds. */
  public static long volume(Vector vector) {
    if (vector instanceof ListVector lists) {
      return lists.offsets()[lists.length()] + volume(lists.elements());
    } else if (vector instanceof StructVector structs) {
      return structs.members().stream()
          .mapToLong(member -> structs.length() + volume(member))
          .sum();
    }
    return vector instanceof BytesVector bytes ? bytes.offsets()[bytes.length()] : 0;
  }
}
