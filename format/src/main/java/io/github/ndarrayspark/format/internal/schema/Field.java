package io.github.ndarrayspark.format.internal.schema;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.ndarrayspark.format.internal.type.DType;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * A named column. Metadata holds what the format only carries, such as {@link #COMMENT}.
 *
 * @param type the type that users see; for a labelled dimension, the type of its labels
 */
public record Field(String name, DType type, boolean nullable, Map<String, String> metadata)
    implements Serializable {
  public static final String COMMENT = "comment";

  /** The name under which data files hold the column, where that is not its own. */
  static final String STORED_NAME = "stored.name";

  /** What cells that are older than the attribute hold in it, if not NULL. */
  public static final String INITIAL_VALUE = "initial.value";

  /** The metadata of Spark's column, as JSON. */
  public static final String SPARK_METADATA = "spark.metadata";

  private static final ObjectMapper JSON = new ObjectMapper();

  public Field {
    metadata = Map.copyOf(metadata);
  }

  public static Field of(String name, DType type) {
    return new Field(name, type, true, Map.of());
  }

  /** The column's name in data files, which never changes. */
  public String storedName() {
    return metadata.getOrDefault(STORED_NAME, name);
  }

  /**
   * A text among its metadata or that of its Spark column, where imports put a file's attributes.
   */
  public Optional<String> note(String key) {
    try {
      return metadata.containsKey(key) || !metadata.containsKey(SPARK_METADATA)
          ? Optional.ofNullable(metadata.get(key))
          : Optional.ofNullable(JSON.readTree(metadata.get(SPARK_METADATA)).get(key))
              .map(JsonNode::asText);
    } catch (JsonProcessingException e) {
      throw new IllegalStateException("The Spark metadata of `" + name + "` is not JSON", e);
    }
  }

  public boolean hasInitialValue() {
    return metadata.containsKey(INITIAL_VALUE);
  }

  public Field withoutMetadata(String key) {
    Map<String, String> rest = new HashMap<>(metadata);
    rest.remove(key);
    return new Field(name, type, nullable, rest);
  }

  public Field withMetadata(String key, String value) {
    Map<String, String> more = new HashMap<>(metadata);
    more.put(key, value);
    return new Field(name, type, nullable, more);
  }
}
