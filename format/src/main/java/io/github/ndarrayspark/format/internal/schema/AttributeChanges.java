package io.github.ndarrayspark.format.internal.schema;

import io.github.ndarrayspark.format.ArrayException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * Renames and drops attributes without touching data files. An attribute keeps the name under which
 * files hold it, and one that is added later is told from a dropped namesake by its version.
 */
public final class AttributeChanges {
  private static final String ADDED_IN = "stored.addedIn";

  private AttributeChanges() {}

  public static ArraySchema rename(ArraySchema schema, String name, String newName) {
    int attribute = attribute(schema, name, "rename");
    List<Field> all = new ArrayList<>(schema.attributes());
    Field old = all.get(attribute);
    all.set(
        attribute,
        new Field(newName, old.type(), old.nullable(), old.metadata())
            .withMetadata(Field.STORED_NAME, old.storedName()));
    return with(
        schema,
        all,
        schema.sortColumns().stream()
            .map(column -> column.equalsIgnoreCase(name) ? newName : column)
            .toList());
  }

  public static ArraySchema drop(ArraySchema schema, String name) {
    List<Field> all = new ArrayList<>(schema.attributes());
    all.remove(attribute(schema, name, "drop"));
    if (schema.sortColumns().stream().anyMatch(name::equalsIgnoreCase)) {
      throw refused("drop", name, "the rows are sorted by it");
    }
    return with(schema, all, schema.sortColumns());
  }

  /** Adds attributes, in the given version, to an array whose names may have been used before. */
  public static ArraySchema add(ArraySchema schema, List<Field> added, long version) {
    Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    schema.fields().forEach(field -> taken.add(field.storedName()));
    List<Field> stamped = new ArrayList<>();
    for (Field field : added) {
      String stored = field.name();
      while (!taken.add(stored)) {
        stored += "_" + version;
      }
      stamped.add(
          field
              .withMetadata(Field.STORED_NAME, stored)
              .withMetadata(ADDED_IN, Long.toString(version)));
    }
    return schema.withAddedAttributes(stamped);
  }

  /** The numbers of the columns that a later schema no longer has, highest first. */
  public static List<Integer> dropped(ArraySchema before, ArraySchema after) {
    List<Integer> dropped = new ArrayList<>();
    int next = after.rank();
    for (int column = before.rank(); column < before.columnCount(); column++) {
      if (next < after.columnCount() && isSame(before.field(column), after.field(next))) {
        next++;
      } else {
        dropped.add(0, column);
      }
    }
    return dropped;
  }

  /** Whether every attribute of one schema is in a later one, under the same name. */
  public static boolean keepsAll(ArraySchema before, ArraySchema after) {
    return dropped(before, after).isEmpty()
        && IntStream.range(before.rank(), before.columnCount())
            .allMatch(column -> before.field(column).name().equals(after.field(column).name()));
  }

  private static boolean isSame(Field one, Field other) {
    return one.storedName().equals(other.storedName())
        && Objects.equals(one.metadata().get(ADDED_IN), other.metadata().get(ADDED_IN));
  }

  private static int attribute(ArraySchema schema, String name, String action) {
    int column = schema.column(name);
    if (column < schema.rank()) {
      throw refused(action, name, "it is a dimension");
    }
    return column - schema.rank();
  }

  static ArraySchema with(ArraySchema schema, List<Field> attributes, List<String> sortColumns) {
    return new ArraySchema(
        schema.dimensions(),
        attributes,
        sortColumns,
        schema.cellOrder(),
        schema.allowsDuplicates(),
        schema.cellCapacity());
  }

  private static ArrayException refused(String action, String name, String cause) {
    return new ArrayException(
        ArrayException.Code.UNSUPPORTED,
        "Cannot %s `%s`: %s. Use CREATE OR REPLACE ARRAY ... AS SELECT with the columns that you want."
            .formatted(action, name, cause));
  }
}
