package io.github.ndarrayspark.format.internal.schema;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.encoding.Words;
import io.github.ndarrayspark.format.internal.type.Physical;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Optional;

/**
 * The WebAssembly modules that an attribute carries in its metadata. They are numbered from 0 and
 * never removed, since stored tiles name them by number. At most one of them encodes new tiles.
 */
public final class Attachments {
  private static final String MODULE = "wasm.module.";
  private static final String NAME = "wasm.name.";
  private static final String WRITER = "wasm.writer";

  private Attachments() {}

  public static boolean hasAny(Field field) {
    return module(field, 0) != null;
  }

  /** A module in Base64, or null if there is none of that number. */
  public static String module(Field field, int number) {
    return field.metadata().get(MODULE + number);
  }

  /** What messages call a module. */
  public static String name(Field field, int number) {
    return field.metadata().get(NAME + number);
  }

  /** The number of the module that encodes new tiles, or -1. */
  public static int writer(Field field) {
    return Integer.parseInt(field.metadata().getOrDefault(WRITER, "-1"));
  }

  /** The name of the module that encodes new tiles. */
  public static Optional<String> writerName(Field field) {
    return Optional.ofNullable(name(field, writer(field)));
  }

  /** Has a module encode an attribute's new tiles. */
  public static ArraySchema attach(
      ArraySchema schema, String attribute, String name, byte[] module) {
    int column = schema.column(attribute);
    Field field = schema.field(column);
    Physical type = field.type().physical();
    if (column < schema.rank() || !(Words.isInteger(type) || Words.isFloating(type))) {
      throw new ArrayException(
          ArrayException.Code.UNSUPPORTED,
          "A module cannot encode `%s`. Choose an attribute that holds single numbers or times of at most 64 bits."
              .formatted(attribute));
    }
    String text = Base64.getEncoder().encodeToString(module);
    int number = 0;
    while (module(field, number) != null && !module(field, number).equals(text)) {
      number++;
    }
    List<Field> attributes = new ArrayList<>(schema.attributes());
    attributes.set(
        column - schema.rank(),
        field
            .withMetadata(MODULE + number, text)
            .withMetadata(NAME + number, name)
            .withMetadata(WRITER, Integer.toString(number)));
    return AttributeChanges.with(schema, attributes, schema.sortColumns());
  }

  /** Leaves all new tiles to the built-in encodings. */
  public static ArraySchema retireAll(ArraySchema schema) {
    List<Field> attributes =
        schema.attributes().stream()
            .map(field -> hasAny(field) ? field.withMetadata(WRITER, "-1") : field)
            .toList();
    return AttributeChanges.with(schema, attributes, schema.sortColumns());
  }
}
