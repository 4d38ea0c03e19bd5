package io.github.ndarrayspark.format.internal.log;

import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Growth;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/**
 * A commit as the log records it: a {@link Change} with every choice made.
 *
 * @param redefines whether the array is created or replaced, which supersedes all earlier files
 * @param schema the whole new schema, or null if it stays
 * @param properties all the new properties, or null if they stay
 * @param growth what dimensions gain, after any new schema
 * @param tags all the tags, or null if they stay
 * @param superseded paths that leave the snapshot
 * @param retired paths that stay, and are removed at this commit's time
 */
record Delta(
    UUID id,
    Commit commit,
    boolean redefines,
    boolean overwrites,
    ArraySchema schema,
    Map<String, String> properties,
    List<Growth> growth,
    List<Tag> tags,
    long horizon,
    long droppedAt,
    long vacuumedThrough,
    Map<String, Long> streamEpochs,
    List<String> superseded,
    List<String> retired) {

  long version() {
    return commit.version();
  }

  /** Keeps only the line of history. */
  Delta scrubbed() {
    return new Delta(
        id,
        commit.withAdded(List.of()),
        false,
        false,
        null,
        null,
        List.of(),
        null,
        horizon,
        droppedAt,
        Long.MIN_VALUE,
        Map.of(),
        List.of(),
        List.of());
  }
}
