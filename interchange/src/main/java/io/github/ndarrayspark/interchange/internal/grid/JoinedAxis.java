package io.github.ndarrayspark.interchange.internal.grid;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.interchange.internal.base.SourceAxis;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A dimension of several files together.
 *
 * @param runs for each file, where its positions lie on it
 * @param varies whether files cover different parts of it
 */
record JoinedAxis(SourceAxis axis, List<List<Run>> runs, boolean varies) {
  /**
   * Positions from {@code start} to {@code stop}, which lie {@code shift} further in their file.
   */
  record Run(long start, long stop, long shift) {}

  /** A dimension without labels that all files have whole. */
  static JoinedAxis whole(List<GridFile> files, String name) {
    GridFile first = having(files, name).get(0);
    for (GridFile file : having(files, name)) {
      if (file.axis(name).length() != first.axis(name).length()) {
        throw unlike(first, file, name);
      }
    }
    return of(first.axis(name), files, file -> everywhere(first.axis(name)));
  }

  /** A dimension without labels, along which the files of each series follow each other. */
  static JoinedAxis inSequence(List<GridFile> files, String name, IntFunction<Object> series) {
    Map<Object, Long> ends = new HashMap<>();
    IdentityHashMap<GridFile, List<Run>> runs = new IdentityHashMap<>();
    for (int i = 0; i < files.size(); i++) {
      SourceAxis own = files.get(i).axis(name);
      if (own != null) {
        long stop = ends.merge(series.apply(i), own.length(), Long::sum);
        runs.put(files.get(i), List.of(new Run(stop - own.length(), stop, own.length() - stop)));
      }
    }
    SourceAxis first = having(files, name).get(0).axis(name);
    long length = Collections.max(ends.values());
    return of(new SourceAxis(name, length, null, first.metadata()), files, runs::get);
  }

  /**
   * A dimension with the labels of all files.
   *
   * @param free whether files may share some labels or take turns; if not, that is a likely slip
   */
  static JoinedAxis labelled(List<GridFile> files, String name, boolean free) {
    List<GridFile> holders = having(files, name);
    SharedField shared = new SharedField(holders.get(0).file(), field(holders.get(0).axis(name)));
    holders.forEach(file -> shared.add(file.file(), field(file.axis(name))));
    boolean exact = GridFile.isTime(holders.get(0).axis(name));
    List<Vector> kinds = new ArrayList<>();
    List<GridFile> owners = new ArrayList<>();
    IdentityHashMap<GridFile, Integer> kindOf = new IdentityHashMap<>();
    for (GridFile file : holders) {
      SourceAxis own = file.axis(name);
      Vector labels = shared.conversion(field(own)).apply(own.labels());
      int kind = exact ? kinds.size() : 0;
      for (; kind < kinds.size() && LabelSets.difference(kinds.get(kind), labels) >= 0; kind++) {
        if (!free && !LabelSets.areApart(kinds.get(kind), labels)) {
          throw unlike(owners.get(kind), file, name);
        }
      }
      if (kind == kinds.size()) {
        kinds.add(labels);
        owners.add(file);
      } else if (own.labels().type().equals(labels.type())
          && !owners.get(kind).axis(name).labels().type().equals(labels.type())) {
        // Labels that were never rounded to a narrower type are the better ones.
        kinds.set(kind, labels);
        owners.set(kind, file);
      }
      kindOf.put(file, kind);
    }
    Vector union = LabelSets.union(kinds);
    Map<Object, Integer> positions = new HashMap<>();
    IntStream.range(0, union.length()).forEach(i -> positions.put(Values.identity(union, i), i));
    List<List<Run>> runs = kinds.stream().map(labels -> runs(labels, positions)).toList();
    return of(
        new SourceAxis(name, union.length(), union, shared.field().metadata()),
        files,
        file -> runs.get(kindOf.get(file)));
  }

  /** The error for two files whose forms of a dimension do not go together. */
  static ArrayException unlike(GridFile first, GridFile other, String name) {
    SourceAxis left = first.axis(name);
    SourceAxis right = other.axis(name);
    String what = "of `" + name + "`";
    if ((left.labels() == null) != (right.labels() == null)) {
      return Join.unlike(first.file(), other.file(), "kinds " + what, kind(left), kind(right));
    } else if (left.labels() == null || left.length() != right.length()) {
      return Join.unlike(
          first.file(), other.file(), "lengths " + what, left.length(), right.length());
    }
    int at = Math.max(0, LabelSets.difference(left.labels(), right.labels()));
    return Join.unlike(
        first.file(),
        other.file(),
        "values " + what,
        Values.show(left.labels(), at),
        Values.show(right.labels(), at));
  }

  static List<GridFile> having(List<GridFile> files, String name) {
    return files.stream().filter(file -> file.axis(name) != null).toList();
  }

  /** A file that lacks the dimension is repeated along it. */
  private static JoinedAxis of(
      SourceAxis axis, List<GridFile> files, Function<GridFile, List<Run>> placed) {
    List<List<Run>> runs =
        files.stream()
            .map(file -> file.axis(axis.name()) == null ? everywhere(axis) : placed.apply(file))
            .toList();
    return new JoinedAxis(axis, runs, !runs.stream().allMatch(everywhere(axis)::equals));
  }

  private static List<Run> everywhere(SourceAxis axis) {
    return List.of(new Run(0, axis.length(), 0));
  }

  private static List<Run> runs(Vector labels, Map<Object, Integer> positions) {
    List<Run> runs = new ArrayList<>();
    for (int i = 0; i < labels.length(); i++) {
      long position = positions.get(Values.identity(labels, i));
      boolean follows = i > 0 && runs.get(runs.size() - 1).stop() == position;
      long start = follows ? runs.remove(runs.size() - 1).start() : position;
      runs.add(new Run(start, position + 1, i - position));
    }
    return runs;
  }

  private static Field field(SourceAxis axis) {
    return new Field(axis.name(), axis.labels().type(), false, axis.metadata());
  }

  private static String kind(SourceAxis axis) {
    return axis.labels() == null ? "positions" : axis.labels().type().toString();
  }
}
