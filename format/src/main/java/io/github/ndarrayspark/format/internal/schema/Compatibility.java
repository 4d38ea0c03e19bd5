package io.github.ndarrayspark.format.internal.schema;

/** Whether an array's writers keep to the encodings of format 1, so that older releases read it. */
public final class Compatibility {
  /** In the metadata of every attribute that there was when the choice was made. */
  public static final String KEY = "encodings.format";

  private Compatibility() {}

  public static boolean isFormat1(ArraySchema schema) {
    return schema.attributes().stream().anyMatch(field -> field.metadata().containsKey(KEY));
  }

  public static ArraySchema keepingToFormat1(ArraySchema schema, boolean keeps) {
    return AttributeChanges.with(
        schema,
        schema.attributes().stream()
            .map(field -> keeps ? field.withMetadata(KEY, "1") : field.withoutMetadata(KEY))
            .toList(),
        schema.sortColumns());
  }
}
