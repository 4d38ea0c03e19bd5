package io.github.ndarrayspark.connector.internal.grow;

import io.github.ndarrayspark.connector.internal.convert.Meaning;
import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.schema.Growth;
import java.util.List;
import java.util.Locale;

/** Checks that files continue an array: the same variables, grid, units and calendar. */
final class FileMatch {
  private static final String BY_QUERY =
      "If that is meant, convert them with INSERT INTO ... BY NAME SELECT ... FROM NDARRAY_READ(...)";

  private final String path;
  private final String name;
  private final Snapshot base;
  private final ArraySchema array;
  private final ArraySchema file;

  FileMatch(String path, String name, Snapshot base, ArraySchema file) {
    this.path = path;
    this.name = name;
    this.base = base;
    this.array = base.schema();
    this.file = file;
  }

  /** The attributes that came from a file's variables, which the next file must have too. */
  List<String> missing() {
    boolean matchesAny =
        file.attributes().stream().anyMatch(each -> array.indexOf(each.name()) >= 0);
    return array.attributes().stream()
        .filter(each -> file.indexOf(each.name()) < 0)
        .filter(each -> !matchesAny || new Meaning(Schemas.toStructField(each)).isImported())
        .map(Field::name)
        .toList();
  }

  /** Refuses files that lack variables, since a write replaces whole cells. */
  void checkVariables() {
    if (!missing().isEmpty()) {
      throw refused(
          "they lack the variables %s, and have %s".formatted(missing(), names(file.attributes())),
          "To leave those NULL, name the others with the option variables");
    }
  }

  void checkGrid(boolean overwrites) {
    for (int axis = 0; axis < array.rank(); axis++) {
      int own = file.indexOf(array.field(axis).name());
      if (own < 0) {
        throw otherDimensions();
      } else if (own < file.rank()) {
        checkAxis(
            axis,
            (Dimension.Discrete) file.dimensions().get(own),
            !overwrites && !base.files().isEmpty());
      }
    }
    if (file.dimensions().stream().anyMatch(axis -> array.indexOf(axis.name()) < 0)) {
      throw otherDimensions();
    }
  }

  /** Epochs may differ, and so may the types that packing gives. */
  void checkColumn(Field given) {
    Field stored = array.field(array.column(given.name()));
    Meaning from = new Meaning(Schemas.toStructField(given));
    Meaning to = new Meaning(Schemas.toStructField(stored));
    boolean counts = from.counts().isPresent() && to.counts().isPresent();
    if (file.rank() > 0
        && !counts
        && (from.isTimestamp() != to.isTimestamp()
            || (!to.units().isEmpty() && !from.hasUnitsOf(to)))) {
      throw refused(
          "`%s` has %s there, and %s in the array".formatted(given.name(), from, to), BY_QUERY);
    }
    if (!counts && given.type().isFloating() && stored.type().isInteger()) {
      throw refused(
          "`%s` is %s there, and %s in the array"
              .formatted(given.name(), given.type(), stored.type()),
          "Give the options that the array was imported with, such as mask_and_scale");
    }
  }

  private void checkAxis(int axis, Dimension.Discrete given, boolean keepsCells) {
    Dimension stored = array.dimensions().get(axis);
    boolean hasLabels = given instanceof Dimension.Labelled;
    if (!hasLabels && given.name().toLowerCase(Locale.ROOT).startsWith("time") && keepsCells) {
      throw refused(
          "`%s` only counts positions from 0, so they would overwrite the array's first steps"
              .formatted(given.name()),
          "Use ALTER ARRAY ... EXTEND, and shift it with INSERT ... SELECT ... FROM NDARRAY_READ(...)");
    }
    if (stored instanceof Dimension.Labelled && !hasLabels) {
      throw refused("`%s` has no labels there".formatted(given.name()), BY_QUERY);
    }
    boolean imported = array.dimensions().stream().anyMatch(Dimension.Labelled.class::isInstance);
    boolean grew = base.outgrown().stream().anyMatch(old -> old.axis() == axis);
    if (imported
        && !grew
        && axis != Growth.timeAxis(array)
        && stored instanceof Dimension.Discrete own
        && given.last() - given.first() < own.last() - own.first()) {
      throw refused(
          "their grid has %s for `%s`, and the array's has %s"
              .formatted(given.domain(), given.name(), stored.domain()),
          "To write a part of the grid, use INSERT INTO ... BY NAME SELECT * FROM NDARRAY_READ(...)");
    }
  }

  ArrayException timeless() {
    return refused(
        "they are of one time each, but the array has no time dimension, so they would overwrite it",
        "Create the array WITH (join_along = 'time'), or use INSERT OVERWRITE");
  }

  private ArrayException otherDimensions() {
    return refused(
        "they have the dimensions %s, and the array has %s"
            .formatted(
                names(file.fields().subList(0, file.rank())),
                names(array.fields().subList(0, array.rank()))),
        BY_QUERY);
  }

  private static List<String> names(List<Field> fields) {
    return fields.stream().map(Field::name).toList();
  }

  private ArrayException refused(String cause, String remedy) {
    return new ArrayException(
        ArrayException.Code.INVALID_ARGUMENT,
        "Cannot append the files %s to %s: %s. %s.".formatted(path, name, cause, remedy));
  }
}
