package io.github.ndarrayspark.format.internal.log;

import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Attachments;
import io.github.ndarrayspark.format.internal.schema.Field;

/**
 * Something that an array may hold beyond format 1. The log names it from the commit that first
 * needs it, so that a release which does not know it refuses the array instead of misreading it.
 *
 * <p>A commit declares one by {@link Change#require}, by adding a file that {@link DataFile#needing
 * needs} it, or by giving a schema that {@link #isNeededBy} recognises. List each in docs/log.md,
 * and keep a golden array that uses it.
 */
public enum Feature {
  /** Dimensions have gained labels or a wider domain since the array was defined. */
  GROWN_DIMENSIONS("grownDimensions", Scope.READERS),

  /** Versions have names, and must be kept from retention. */
  TAGS("tags", Scope.WRITERS),

  /** Cells are deleted by a {@link MarkFile}, and stay in their data file. */
  DELETION_MARKS("deletionMarks", Scope.READERS),

  /** Attributes were renamed or dropped, so files know them by other names and numbers. */
  CHANGED_ATTRIBUTES("changedAttributes", Scope.READERS),

  /** Cells that are older than an attribute hold its default, not NULL. */
  INITIAL_VALUES("initialValues", Scope.READERS),

  /** An attribute holds structs or maps. */
  STRUCTS("structs", Scope.READERS),

  /** An attribute carries WebAssembly modules, which may have encoded its tiles. */
  WASM_ENCODINGS("wasmEncodings", Scope.READERS),

  /** Tiles hold the encodings {@code predicted} or {@code scaled}. */
  GRID_ENCODINGS("gridEncodings", Scope.READERS),

  /** The array was renamed, so the name of its folder may be another array's. */
  RENAMED("renamed", Scope.READERS);

  /** Who must know a feature. */
  enum Scope {
    /** Readers, and so writers too. */
    READERS,
    /** Only those who commit, checkpoint or delete. */
    WRITERS
  }

  private final String stored;
  private final Scope scope;

  Feature(String stored, Scope scope) {
    this.stored = stored;
    this.scope = scope;
  }

  /** The name in the log. It never changes. */
  public String stored() {
    return stored;
  }

  Scope scope() {
    return scope;
  }

  /** Whether an array with this schema needs the feature, whichever statement made it. */
  boolean isNeededBy(ArraySchema schema) {
    if (this == INITIAL_VALUES) {
      return schema.attributes().stream().anyMatch(Field::hasInitialValue);
    }
    return switch (this) {
      case CHANGED_ATTRIBUTES ->
          schema.attributes().stream().anyMatch(field -> !field.storedName().equals(field.name()));
      case WASM_ENCODINGS -> schema.attributes().stream().anyMatch(Attachments::hasAny);
      case STRUCTS -> schema.attributes().stream().anyMatch(field -> field.type().hasStruct());
      default -> false;
    };
  }
}
