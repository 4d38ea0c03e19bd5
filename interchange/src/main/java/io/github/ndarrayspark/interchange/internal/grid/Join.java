package io.github.ndarrayspark.interchange.internal.grid;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.interchange.internal.base.Hyperslab;
import io.github.ndarrayspark.interchange.internal.base.SourceAxis;
import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import io.github.ndarrayspark.interchange.internal.base.SourceOptions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/**
 * Lays files side by side by their coordinates. Their borders cut the whole grid into boxes, and in
 * each box each variable comes from one file, or from none.
 */
final class Join {
  private final List<GridFile> files;
  private final SourceOptions options;
  private final List<String> names;
  private final List<JoinedAxis> axes;
  private final Map<String, SharedField> fields = new LinkedHashMap<>();
  private final List<NavigableSet<Long>> cuts = new ArrayList<>();

  /** By each box's first position, and then by the variable's name. */
  private final Map<long[], Map<String, Supply>> boxes = new TreeMap<>(Arrays::compare);

  /**
   * A box: a region in the positions of one of its files, and where that file's first cell lies.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Part(List<GridColumn> columns, Hyperslab region, long[] origin) {}

  /** A file's variable, whose positions lie {@code shift} beyond those of the whole. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Supply(GridFile file, int column, long[] shift) {}

  Join(List<GridFile> given, SourceOptions options) {
    this.files = ScalarAxes.promote(given, options);
    this.options = options;
    GridFile widest = Collections.max(files, Comparator.comparingInt(file -> file.axes().size()));
    this.names = widest.axisNames();
    for (GridFile file : files) {
      if (!names.containsAll(file.axisNames())) {
        throw unlike(widest.file(), file.file(), "dimensions", names, file.axisNames());
      }
      for (Field field : file.fields()) {
        fields.putIfAbsent(field.name(), new SharedField(file.file(), field));
        fields.get(field.name()).add(file.file(), field);
      }
    }
    for (String name : options.joinAlong()) {
      if (names.stream().noneMatch(name::equalsIgnoreCase)) {
        throw SourceErrors.invalid(
            "join_along names `%s`, but %s has no such scalar coordinate and the dimensions %s."
                .formatted(name, widest.file(), names));
      }
    }
    this.axes = joinAxes(widest.timeAxis());
    for (JoinedAxis axis : axes) {
      NavigableSet<Long> borders = new TreeSet<>(List.of(axis.axis().length()));
      axis.runs().forEach(runs -> runs.forEach(run -> borders.add(run.start())));
      axis.runs().forEach(runs -> runs.forEach(run -> borders.add(run.stop())));
      cuts.add(borders);
    }
    for (int i = 0; i < files.size(); i++) {
      int file = options.overlap() == SourceOptions.Overlap.LAST ? files.size() - 1 - i : i;
      place(file, 0, new long[names.size()], new long[names.size()]);
    }
    checkNoHoles();
  }

  static ArrayException unlike(String first, String other, String what, Object left, Object right) {
    return SourceErrors.invalid(
        ("Cannot join %s and %s: they have different %s, %s and %s. Narrow the pattern, name"
                + " variables that go together, or name the dimension that joins them in join_along.")
            .formatted(first, other, what, left, right));
  }

  List<SourceAxis> axes() {
    return axes.stream().map(JoinedAxis::axis).toList();
  }

  List<Field> fields() {
    return fields.values().stream().map(SharedField::field).toList();
  }

  List<Part> parts() {
    List<Part> parts = new ArrayList<>();
    boxes.forEach((start, supplies) -> parts.add(part(start, supplies)));
    return parts;
  }

  /** Labels come first, since they tell which files form a series along a dimension without. */
  private List<JoinedAxis> joinAxes(int time) {
    JoinedAxis[] joined = new JoinedAxis[names.size()];
    for (int axis = 0; axis < joined.length; axis++) {
      String name = names.get(axis);
      List<GridFile> holders = JoinedAxis.having(files, name);
      boolean labelled = holders.get(0).axis(name).labels() != null;
      for (GridFile file : holders) {
        if (labelled != (file.axis(name).labels() != null)) {
          throw JoinedAxis.unlike(holders.get(0), file, name);
        }
      }
      if (labelled) {
        joined[axis] = JoinedAxis.labelled(files, name, axis == time || options.joinsAlong(name));
      }
    }
    IntFunction<Object> series =
        file ->
            List.of(
                files.get(file).mainNames(),
                Stream.of(joined).filter(Objects::nonNull).map(a -> a.runs().get(file)).toList());
    for (int axis = 0; axis < joined.length; axis++) {
      String name = names.get(axis);
      if (joined[axis] == null) {
        joined[axis] =
            (axis == time && options.joinAlong().isEmpty()) || options.joinsAlong(name)
                ? JoinedAxis.inSequence(files, name, series)
                : JoinedAxis.whole(files, name);
      }
    }
    return List.of(joined);
  }

  /** Offers a file's variables to the boxes that it covers, given their place on earlier axes. */
  private void place(int number, int axis, long[] start, long[] shift) {
    if (axis < names.size()) {
      for (JoinedAxis.Run run : axes.get(axis).runs().get(number)) {
        for (long cut : cuts.get(axis).subSet(run.start(), run.stop())) {
          start[axis] = cut;
          shift[axis] = run.shift();
          place(number, axis + 1, start, shift);
        }
      }
      return;
    }
    GridFile file = files.get(number);
    Map<String, Supply> box = boxes.computeIfAbsent(start.clone(), unused -> new HashMap<>());
    for (int column = 0; column < file.fields().size(); column++) {
      String name = file.fields().get(column).name();
      Supply earlier = box.putIfAbsent(name, new Supply(file, column, shift.clone()));
      if (earlier != null
          && options.overlap() == SourceOptions.Overlap.ERROR
          && file.mainNames().contains(name)
          && earlier.file().mainNames().contains(name)) {
        throw overlap(earlier.file(), file, name, start);
      }
    }
  }

  private ArrayException overlap(GridFile first, GridFile other, String variable, long[] start) {
    int time = first.timeAxis() < 0 ? -1 : names.indexOf(first.axisNames().get(first.timeAxis()));
    List<String> where = new ArrayList<>();
    for (int axis = 0; axis < names.size(); axis++) {
      Vector labels = axes.get(axis).axis().labels();
      if (axis == time || axes.get(axis).varies()) {
        int at = (int) start[axis];
        where.add("the " + names.get(axis) + " " + (labels == null ? at : Values.show(labels, at)));
      }
    }
    if (where.isEmpty()) {
      return SourceErrors.invalid(
          ("%s and %s both hold `%s`, and have no time or other coordinate that tells them apart."
                  + " Name one of their dimensions %s in join_along, or read them one by one.")
              .formatted(first.file(), other.file(), variable, names));
    }
    return new ArrayException(
        ArrayException.Code.DUPLICATE_COORDINATE,
        ("Both %s and %s hold %s of `%s`. Narrow the pattern to files that do not overlap, or set"
                + " overlap = 'first' or 'last' to say which, in the order of their names, wins.")
            .formatted(first.file(), other.file(), String.join(" and ", where), variable));
  }

  /** Files that differ along several dimensions without tiling them lie on different grids. */
  private void checkNoHoles() {
    double all = cuts.stream().mapToDouble(each -> each.size() - 1).reduce(1, (a, b) -> a * b);
    for (int axis = names.size() - 1; axis >= 0 && boxes.size() < all; axis--) {
      String name = names.get(axis);
      List<List<JoinedAxis.Run>> runs = axes.get(axis).runs();
      List<GridFile> holders = JoinedAxis.having(files, name);
      List<JoinedAxis.Run> first = runs.get(files.indexOf(holders.get(0)));
      for (int i = 0; i < files.size(); i++) {
        SourceAxis own = files.get(i).axis(name);
        boolean meant = own == null || GridFile.isTime(own) || options.joinsAlong(name);
        if (!meant && !runs.get(i).equals(first)) {
          throw JoinedAxis.unlike(holders.get(0), files.get(i), name);
        }
      }
    }
    if (boxes.size() < all) {
      Hyperslab grid = Hyperslab.whole(cuts.stream().mapToLong(each -> each.size() - 1).toArray());
      List<List<Long>> starts = cuts.stream().<List<Long>>map(List::copyOf).toList();
      long[] box = grid.origin();
      do {
        long[] start = new long[box.length];
        Arrays.setAll(start, axis -> starts.get(axis).get((int) box[axis]));
        boxes.putIfAbsent(start, Map.of());
      } while (grid.advance(box, box.length));
    }
  }

  private Part part(long[] start, Map<String, Supply> supplies) {
    long[] stop = new long[start.length];
    Arrays.setAll(stop, axis -> cuts.get(axis).higher(start[axis]));
    long[] lead =
        fields.keySet().stream()
            .filter(supplies::containsKey)
            .findFirst()
            .map(name -> supplies.get(name).shift())
            .orElse(new long[start.length]);
    List<GridColumn> columns = new ArrayList<>();
    fields.forEach(
        (name, shared) -> {
          Supply supply = supplies.get(name);
          if (supply == null) {
            columns.add(GridColumn.absent(shared.field().type()));
            return;
          }
          long[] shift = new long[start.length];
          Arrays.setAll(shift, axis -> supply.shift()[axis] - lead[axis]);
          GridFile file = supply.file();
          columns.add(
              file.columns()
                  .get(supply.column())
                  .moved(axis -> names.indexOf(file.axes().get(axis).name()))
                  .placed(shift, shared.conversion(file.fields().get(supply.column()))));
        });
    return new Part(
        columns,
        Hyperslab.of(start, stop).plus(lead),
        Arrays.stream(lead).map(by -> -by).toArray());
  }
}
