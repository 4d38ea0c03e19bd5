package io.github.ndarrayspark.interchange.internal.grid;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.Vectors;
import io.github.ndarrayspark.interchange.internal.base.SourceAxis;
import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Puts files one after another along their time axis. */
final class TimeJoin {
  private TimeJoin() {}

  /** The files in order of time, having checked that they agree in everything else. */
  static List<GridFile> order(List<GridFile> grids) {
    if (grids.size() == 1) {
      return grids;
    }
    GridFile first = grids.get(0);
    int time = first.timeAxis();
    if (time < 0) {
      throw SourceErrors.invalid(
          ("Several files join along time, but %s has no time among its dimensions %s."
                  + " Read the files one by one.")
              .formatted(first.file(), names(first)));
    }
    grids.forEach(grid -> checkAlike(first, grid));
    if (first.axes().get(time).labels() == null) {
      return grids;
    }
    Comparator<Vector> byFirstLabel = (left, right) -> Values.compare(left, 0, right, 0);
    return grids.stream()
        .sorted(Comparator.comparing(grid -> grid.axes().get(time).labels(), byFirstLabel))
        .toList();
  }

  /** The axes of the ordered files together. */
  static List<SourceAxis> axes(List<GridFile> grids) {
    List<SourceAxis> axes = new ArrayList<>(grids.get(0).axes());
    if (grids.size() > 1) {
      int time = grids.get(0).timeAxis();
      SourceAxis axis = axes.get(time);
      long length = grids.stream().mapToLong(grid -> grid.axes().get(time).length()).sum();
      Vector labels = axis.labels() == null ? null : labels(grids, time);
      axes.set(time, new SourceAxis(axis.name(), length, labels, axis.metadata()));
    }
    return axes;
  }

  private static Vector labels(List<GridFile> grids, int time) {
    Map<Object, String> files = new HashMap<>();
    List<Vector> parts = new ArrayList<>();
    for (GridFile grid : grids) {
      Vector labels = grid.axes().get(time).labels();
      parts.add(labels);
      for (int i = 0; i < labels.length(); i++) {
        String other = files.put(Values.identity(labels, i), grid.file());
        if (other != null) {
          throw new ArrayException(
              ArrayException.Code.DUPLICATE_COORDINATE,
              "Both %s and %s hold the time %s. Narrow the pattern to files that do not overlap."
                  .formatted(other, grid.file(), Values.show(labels, i)));
        }
      }
    }
    return Vectors.concat(parts);
  }

  private static void checkAlike(GridFile first, GridFile other) {
    if (!names(first).equals(names(other))) {
      throw unlike(first, other, "dimensions", names(first), names(other));
    }
    if (!columns(first).equals(columns(other))) {
      throw unlike(first, other, "variables", columns(first), columns(other));
    }
    for (int axis = 0; axis < first.axes().size(); axis++) {
      SourceAxis left = first.axes().get(axis);
      SourceAxis right = other.axes().get(axis);
      String what = "`" + left.name() + "`";
      if (!meaning(left).equals(meaning(right))) {
        throw unlike(first, other, "kinds of " + what, meaning(left), meaning(right));
      }
      if (axis != first.timeAxis() && left.length() != right.length()) {
        throw unlike(first, other, "lengths of " + what, left.length(), right.length());
      }
      boolean compared = axis != first.timeAxis() && left.labels() != null;
      for (int i = 0; compared && i < left.length(); i++) {
        if (Values.compare(left.labels(), i, right.labels(), i) != 0) {
          throw unlike(
              first,
              other,
              "values of " + what,
              Values.show(left.labels(), i),
              Values.show(right.labels(), i));
        }
      }
    }
  }

  private static List<String> names(GridFile grid) {
    return grid.axes().stream().map(SourceAxis::name).toList();
  }

  private static Set<String> columns(GridFile grid) {
    return grid.fields().stream()
        .map(field -> field.name() + " " + meaning(field.type(), field.metadata()))
        .collect(Collectors.toCollection(TreeSet::new));
  }

  private static String meaning(SourceAxis axis) {
    return axis.labels() == null ? "positions" : meaning(axis.labels().type(), axis.metadata());
  }

  private static String meaning(DType type, Map<String, String> metadata) {
    return (type + " " + metadata.getOrDefault(Field.COMMENT, "")).trim();
  }

  private static ArrayException unlike(
      GridFile first, GridFile other, String what, Object left, Object right) {
    return SourceErrors.invalid(
        ("Cannot join %s and %s along time: they have different %s, %s and %s."
                + " Narrow the pattern, or name variables that all files share.")
            .formatted(first.file(), other.file(), what, left, right));
  }
}
