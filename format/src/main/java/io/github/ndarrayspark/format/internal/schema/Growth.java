package io.github.ndarrayspark.format.internal.schema;

import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * What one commit adds to one dimension. Stored coordinates keep their meaning, so no file changes.
 *
 * @param values the labels that follow the old ones, or else the two {@link #bounds} of the domain
 */
public record Growth(int axis, Vector values) {
  /** The labelled dimension to which any write may add labels, or -1 if there is none. */
  public static int timeAxis(ArraySchema schema) {
    int named = -1;
    for (int axis = 0; axis < schema.rank(); axis++) {
      if (schema.dimensions().get(axis) instanceof Dimension.Labelled labelled) {
        if (holdsTimes(labelled.field())) {
          return axis;
        }
        boolean isNamed = labelled.name().toLowerCase(Locale.ROOT).startsWith("time");
        named = named < 0 && isNamed ? axis : named;
      }
    }
    return named;
  }

  /** The labels of a labelled dimension. */
  public static Vector labels(ArraySchema schema, int axis) {
    return ((Dimension.Labelled) schema.dimensions().get(axis)).labels();
  }

  /** Those of the labels that a dimension lacks, each once, at the end of it. */
  public static Growth ofLabels(ArraySchema schema, int axis, Vector labels) {
    Vector known = labels(schema, axis);
    Set<Object> seen = new HashSet<>();
    IntStream.range(0, known.length()).forEach(i -> seen.add(Values.identity(known, i)));
    return new Growth(
        axis,
        labels.take(
            IntStream.range(0, labels.length())
                .filter(i -> seen.add(Values.identity(labels, i)))
                .toArray()));
  }

  /** The least domain that holds both the schema's and another of the same dimension. */
  public static Growth ofDomain(ArraySchema schema, int axis, Dimension other) {
    long[] own = bounds(schema.dimensions().get(axis));
    long[] more = bounds(other);
    long[] both = {Math.min(own[0], more[0]), Math.max(own[1], more[1])};
    return new Growth(axis, Values.ofKeys(DType.INT64, both, null));
  }

  /** The first and last stored coordinate, or the keys of a FLOAT64 domain's two ends. */
  public static long[] bounds(Dimension dimension) {
    if (dimension instanceof Dimension.Discrete axis) {
      return new long[] {axis.first(), axis.last()};
    }
    return dimension instanceof Dimension.Real axis
        ? new long[] {Values.key(axis.low()), Values.key(axis.high())}
        : new long[2];
  }

  /** A dimension under other {@link #bounds}. One with labels can only lose its last ones. */
  public static Dimension bounded(Dimension dimension, long low, long high) {
    if (dimension instanceof Dimension.Labelled axis) {
      return new Dimension.Labelled(
          axis.field(), axis.labels().slice(0, Math.toIntExact(high + 1)), axis.extent());
    } else if (dimension instanceof Dimension.Integral axis) {
      return new Dimension.Integral(axis.field(), low, high, axis.extent());
    }
    Dimension.Real axis = (Dimension.Real) dimension;
    return new Dimension.Real(
        axis.field(), Values.doubleOfKey(low), Values.doubleOfKey(high), axis.extent());
  }

  /** The schema with one dimension exchanged. */
  public static ArraySchema with(ArraySchema schema, int axis, Dimension dimension) {
    List<Dimension> dimensions = new ArrayList<>(schema.dimensions());
    dimensions.set(axis, dimension);
    return schema.withDimensions(dimensions);
  }

  public boolean changes(ArraySchema schema) {
    Dimension dimension = schema.dimensions().get(axis);
    return dimension instanceof Dimension.Labelled
        ? values.length() > 0
        : !Arrays.equals(bounds(dimension), Values.keys(values));
  }

  public ArraySchema applyTo(ArraySchema schema) {
    Dimension old = schema.dimensions().get(axis);
    return with(
        schema,
        axis,
        old instanceof Dimension.Labelled labelled
            ? new Dimension.Labelled(
                old.field(), Vectors.concat(List.of(labelled.labels(), values)), labelled.extent())
            : bounded(old, Values.key(values, 0), Values.key(values, 1)));
  }

  /** Times of a model calendar are numbers, whose units stand in their comment. */
  private static boolean holdsTimes(Field field) {
    return switch (field.type().kind()) {
      case DATE, TIMESTAMP, TIMESTAMP_NTZ -> true;
      default -> field.metadata().getOrDefault(Field.COMMENT, "").contains(" since ");
    };
  }
}
