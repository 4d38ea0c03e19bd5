package io.github.ndarrayspark.connector.internal.stream;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.github.ndarrayspark.format.ArrayException;
import java.io.IOException;
import org.apache.spark.sql.execution.streaming.Offset;

/**
 * How far a stream has read: through one commit. Checkpoints keep it as JSON.
 *
 * <p>The first offset also says where the stream began, so that its batch can be made again.
 */
final class StreamOffset extends Offset {
  /** The start of a stream that begins with the array's cells as they are. */
  static final long FROM_SNAPSHOT = Long.MIN_VALUE;

  private final String array;
  private final long version;
  private final long time;
  private final long startTime;

  StreamOffset(String array, long version, long time, long startTime) {
    this.array = array;
    this.version = version;
    this.time = time;
    this.startTime = startTime;
  }

  static StreamOffset of(org.apache.spark.sql.connector.read.streaming.Offset offset) {
    try {
      JsonNode json = new ObjectMapper().readTree(offset.json());
      return new StreamOffset(
          json.required("array").asText(),
          json.required("version").asLong(),
          json.required("time").asLong(),
          json.path("after").asLong(FROM_SNAPSHOT));
    } catch (IOException | IllegalArgumentException e) {
      throw new ArrayException(
          ArrayException.Code.INVALID_ARGUMENT,
          "The offset %s is not that of an array. Give the stream a new checkpointLocation."
              .formatted(offset.json()),
          e);
    }
  }

  /** The array's id, which tells it from an earlier one in the same folder. */
  String array() {
    return array;
  }

  long version() {
    return version;
  }

  /** The commit's system time. */
  long time() {
    return time;
  }

  /** The stream has the cells written after this system time, or {@link #FROM_SNAPSHOT}. */
  long startTime() {
    return startTime;
  }

  @Override
  public String json() {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("array", array)
            .put("version", version)
            .put("time", time);
    return (startTime == FROM_SNAPSHOT ? json : json.put("after", startTime)).toString();
  }
}
