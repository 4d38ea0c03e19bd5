package io.github.ndarrayspark.format.internal.codec;

import io.github.ndarrayspark.format.internal.encoding.Hints;
import io.github.ndarrayspark.format.internal.encoding.Lists;
import io.github.ndarrayspark.format.internal.encoding.Node;
import io.github.ndarrayspark.format.internal.encoding.Words;
import io.github.ndarrayspark.format.internal.encoding.nested.LevelsEncoding;
import io.github.ndarrayspark.format.internal.encoding.nested.ListEncoding;
import io.github.ndarrayspark.format.internal.vector.ListVector;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Chooses between storing lists one after another and level by level. */
final class ListCascade {
  /** Levels can be read apart, so lists in a row must be this much smaller to be chosen. */
  private static final double MARGIN = 0.9;

  private static final int TRIAL_ITEMS = 8192;
  private static final int MOST_LEVELS = 256;

  private ListCascade() {}

  static Node encode(ListVector lists, Hints hints) {
    int length = lists.length();
    int total = lists.offsets()[length];
    int[] shape = hints.shapeOf(lists);
    Node sizes =
        Cascade.encode(Words.ints(Lists.sizes(lists.offsets(), length)), hints.afresh(shape));
    if (total <= length
        || lists.type().hasStruct()
        || total / length > Math.min(length, MOST_LEVELS)) {
      // Long lists and those of structs are read whole, and turning them around would only slow
      // that down.
      return ListEncoding.write(total, sizes, inRows(lists, shape, hints));
    }
    if (lists.elements() instanceof ListVector || total > 2 * TRIAL_ITEMS) {
      return prefersLevels(lists, hints)
          ? LevelsEncoding.write(total, sizes, inLevels(lists, shape, hints))
          : ListEncoding.write(total, sizes, inRows(lists, shape, hints));
    }
    Node rows = inRows(lists, shape, hints);
    Node levels = inLevels(lists, shape, hints);
    return rows.cost() >= levels.cost() * MARGIN
        ? LevelsEncoding.write(total, sizes, levels)
        : ListEncoding.write(total, sizes, rows);
  }

  private static boolean prefersLevels(ListVector lists, Hints hints) {
    if (lists.elements() instanceof ListVector) {
      // Trials at every depth would multiply.
      return Lists.commonSize(lists.offsets(), lists.length()) >= 0;
    }
    ListVector trial = trialRows(lists);
    int[] shape = {trial.length()};
    return inRows(trial, shape, hints).cost() >= inLevels(trial, shape, hints).cost() * MARGIN;
  }

  /** Four stretches of rows, from all over the vector. */
  private static ListVector trialRows(ListVector lists) {
    int length = lists.length();
    long wanted = (long) length * TRIAL_ITEMS / lists.offsets()[length] / 4;
    int stretch = (int) Math.max(1, Math.min(length / 4, wanted));
    int[] rows = new int[Math.min(length, 4 * stretch)];
    Arrays.setAll(rows, i -> length < 4 ? i : i / stretch * (length / 4) + i % stretch);
    return lists.take(rows);
  }

  private static Node inRows(ListVector lists, int[] shape, Hints hints) {
    int width = Lists.commonSize(lists.offsets(), lists.length());
    int[] itemShape = IntStream.concat(IntStream.of(shape), IntStream.of(width)).toArray();
    return Cascade.encode(Lists.items(lists), hints.afresh(width < 0 ? null : itemShape));
  }

  private static Node inLevels(ListVector lists, int[] shape, Hints hints) {
    int width = Lists.commonSize(lists.offsets(), lists.length());
    int[] itemShape = IntStream.concat(IntStream.of(width), IntStream.of(shape)).toArray();
    return Cascade.encode(
        LevelsEncoding.byLevel(lists), hints.afresh(width < 0 ? null : itemShape));
  }
}
