package io.github.ndarrayspark.format.internal.compute;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.scan.Query;
import io.github.ndarrayspark.format.internal.scan.ScanPlan;
import io.github.ndarrayspark.format.internal.scan.Split;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.vector.Values;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One task of an element-wise operation: the cells of one array's split, each with the other
 * array's cell at its coordinates. Tiles are paired by their bounds, so tilings may differ.
 *
 * @param mine the query of the array that the split belongs to; its first column is the operand
 * @param partners the other array's files that overlap the split
 * @param isLeft if not, only the cells that the left array lacks come out
 */
public record Pairing(Query mine, Split split, Query other, List<DataFile> partners, boolean isLeft)
    implements Serializable {

  /** The tasks that give every cell of either array once. */
  public static List<Pairing> plan(ScanPlan left, ScanPlan right, int parallelism) {
    List<Pairing> tasks = new ArrayList<>();
    for (Split split : left.splits(parallelism)) {
      tasks.add(
          new Pairing(left.query(), split, right.query(), right.overlapping(split.files()), true));
    }
    for (Split split : right.splits(parallelism)) {
      tasks.add(
          new Pairing(right.query(), split, left.query(), left.overlapping(split.files()), false));
    }
    return tasks;
  }

  /** Refuses arrays whose cells cannot be paired. */
  public static void check(String leftName, ArraySchema left, String rightName, ArraySchema right) {
    if (left.allowsDuplicates() || right.allowsDuplicates()) {
      throw new ArrayException(
          ArrayException.Code.INVALID_ARGUMENT,
          "Cannot pair cells of `%s`, which may hold a coordinate twice. Use a join instead."
              .formatted(left.allowsDuplicates() ? leftName : rightName));
    }
    if (left.rank() != right.rank()
        || !IntStream.range(0, left.rank())
            .allMatch(axis -> same(left.dimensions().get(axis), right.dimensions().get(axis)))) {
      throw new ArrayException(
          ArrayException.Code.INVALID_ARGUMENT,
          "Element-wise work needs equal dimensions and domains, but `%s` has %s and `%s` has %s. Use a join instead."
              .formatted(leftName, describe(left), rightName, describe(right)));
    }
  }

  private static boolean same(Dimension a, Dimension b) {
    if (!a.name().equalsIgnoreCase(b.name())
        || !a.field().type().equals(b.field().type())
        || !a.domain().equals(b.domain())) {
      return false;
    }
    return !(a instanceof Dimension.Labelled x && b instanceof Dimension.Labelled y)
        || IntStream.range(0, x.labels().length())
            .allMatch(i -> Values.compare(x.labels(), i, y.labels(), i) == 0);
  }

  private static String describe(ArraySchema schema) {
    return schema.dimensions().stream()
        .map(axis -> (axis.name() + " " + axis.field().type() + " " + axis.domain()).trim())
        .collect(Collectors.joining(", ", "(", ")"));
  }
}
