package io.github.ndarrayspark.format.internal.log;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Growth;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;

/**
 * An array after one commit. The latest snapshot serves reads at every retained time, since files
 * carry their own times. Times are system times, in epoch milliseconds.
 *
 * @param id differs between arrays that were made at one place
 * @param version the commit's number, from 0
 * @param systemTime the commit's time, later than that of every earlier commit
 * @param definedIn the version that created or last replaced the array
 * @param horizon reads before this time are refused; {@link #NO_HORIZON} if all history is there
 * @param droppedAt {@link DataFile#NEVER} unless the array is dropped
 * @param streamEpochs the last epoch that each streaming query committed
 * @param files in the order of their commits, those with a {@code removedAt} included
 * @param superseded files that no new read needs, and that may not have been deleted yet
 * @param outgrown what the dimensions were before each growth, oldest first
 */
public record Snapshot(
    UUID id,
    long version,
    UUID commitId,
    Features features,
    long systemTime,
    long createdAt,
    long definedIn,
    ArraySchema schema,
    Map<String, String> properties,
    long horizon,
    long droppedAt,
    Map<String, Long> streamEpochs,
    List<DataFile> files,
    List<Superseded> superseded,
    List<Tag> tags,
    List<Outgrown> outgrown) {
  public static final long NO_HORIZON = Long.MIN_VALUE;

  /** A file that left the snapshot, and when. */
  public record Superseded(String path, long at) {}

  public boolean isDropped() {
    return droppedAt != DataFile.NEVER;
  }

  /**
   * Today's columns with the labels and domains of a past time. It serves to list coordinates; a
   * scan needs {@link #schema}, since a tile may also hold cells that came later.
   */
  public ArraySchema schemaAt(long time) {
    ArraySchema then = schema;
    Set<Integer> done = new HashSet<>();
    for (Outgrown old : outgrown) {
      if (old.until() > time && done.add(old.axis())) {
        Dimension now = schema.dimensions().get(old.axis());
        then = Growth.with(then, old.axis(), Growth.bounded(now, old.low(), old.high()));
      }
    }
    return then;
  }

  /** The tag of this name, in any case. */
  public Optional<Tag> findTag(String name) {
    return tags.stream().filter(tag -> tag.name().equalsIgnoreCase(name)).findFirst();
  }

  /** As {@link #findTag}, but the tag must exist. */
  public Tag tag(String name) {
    return findTag(name)
        .orElseThrow(
            () ->
                new ArrayException(
                    ArrayException.Code.NOT_FOUND,
                    "The array has no tag '%s'. Its tags are %s; ALTER ARRAY ... CREATE TAG makes one."
                        .formatted(name, tags.stream().map(Tag::name).toList())));
  }

  /** Whether the query has committed this epoch or a later one. */
  public boolean hasEpoch(String queryId, long epoch) {
    Long last = streamEpochs.get(queryId);
    return last != null && last >= epoch;
  }

  /** Whether this change made the snapshot; not so when its commit repeated a stream's epoch. */
  public boolean madeBy(Change change) {
    return commitId.equals(change.id());
  }

  /** The same files, with no time refused. A read before the true horizon may miss cells. */
  public Snapshot withoutHorizon() {
    return new Snapshot(
        id,
        version,
        commitId,
        features,
        systemTime,
        createdAt,
        definedIn,
        schema,
        properties,
        NO_HORIZON,
        droppedAt,
        streamEpochs,
        files,
        superseded,
        tags,
        outgrown);
  }

  @Override
  public String toString() {
    return "version %d of array %s, with %d files".formatted(version, id, files.size());
  }
}
