package io.github.ndarrayspark.format.internal.log;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.github.ndarrayspark.format.internal.schema.SchemaJson;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;

/**
 * The file of one commit. It repeats every commit since its checkpoint, so that the newest entry
 * and that checkpoint are all a reader needs.
 *
 * @param features those of the array after the entry's own commit
 * @param isStub whether only the lines of history are left, after a scrub
 * @param written the bytes of the earlier entries on the same checkpoint
 * @param deltas the commits after the checkpoint, ending with the entry's own
 */
record Entry(
    UUID arrayId,
    Features features,
    boolean isStub,
    Checkpoint base,
    long written,
    List<Delta> deltas) {
  Delta own() {
    return deltas.get(deltas.size() - 1);
  }

  /** One of the commits after the checkpoint. */
  Delta delta(long version) {
    return after(version - 1).get(0);
  }

  /** The commits after a version, which must be the checkpoint's or a later one. */
  List<Delta> after(long version) {
    return deltas.subList((int) (version - base.version()), deltas.size());
  }

  Entry stub() {
    return new Entry(
        arrayId, features, true, base, written, deltas.stream().map(Delta::scrubbed).toList());
  }

  byte[] encode() {
    Header.Kind kind = isStub ? Header.Kind.STUB : Header.Kind.ENTRY;
    return BodyWriter.encode(
        new Header(Header.formatFor(features), kind, arrayId, own().version(), own().id()),
        features,
        body -> {
          body.number(base.version());
          body.number(base.size());
          body.number(written);
          for (Delta delta : deltas) {
            body.json(json(delta));
            body.files(delta.commit().added());
            body.paths(delta.superseded());
            body.paths(delta.retired());
          }
        });
  }

  static Entry decode(String file, byte[] bytes, long version) {
    return BodyReader.decode(
        file,
        bytes,
        (header, body) -> {
          boolean isStub = header.kind() == Header.Kind.STUB;
          BodyReader.require(
              (isStub || header.kind() == Header.Kind.ENTRY) && header.version() == version,
              "it is not the entry that its name says");
          Checkpoint base = new Checkpoint(body.number(), body.number());
          BodyReader.require(
              base.version() >= -1 && base.version() < version, "its checkpoint is out of range");
          long written = body.number();
          List<Delta> deltas = new ArrayList<>();
          for (long next = base.version() + 1; next <= version; next++) {
            Delta delta = delta(next, body);
            BodyReader.require(isStub || next > 0 || delta.schema() != null, "it has no schema");
            deltas.add(delta);
          }
          return new Entry(header.arrayId(), body.features(), isStub, base, written, deltas);
        });
  }

  private static ObjectNode json(Delta delta) {
    Commit commit = delta.commit();
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("id", delta.id().toString());
    json.put("systemTime", commit.systemTime()).put("operation", commit.operation());
    LogJson.putUnless(json, "cellsAdded", commit.cellsAdded(), 0);
    LogJson.putUnless(json, "cellsRemoved", commit.cellsRemoved(), 0);
    LogJson.putUnless(json, "filesAdded", commit.filesAdded(), 0);
    LogJson.putUnless(json, "filesRemoved", commit.filesRemoved(), 0);
    LogJson.putUnless(json, "horizon", delta.horizon(), Snapshot.NO_HORIZON);
    LogJson.putUnless(json, "droppedAt", delta.droppedAt(), DataFile.NEVER);
    LogJson.putUnless(json, "vacuumedThrough", delta.vacuumedThrough(), Long.MIN_VALUE);
    if (delta.redefines()) {
      json.put("redefines", true);
    }
    if (delta.overwrites()) {
      json.put("overwrites", true);
    }
    if (delta.schema() != null) {
      json.set("schema", SchemaJson.write(delta.schema()));
    }
    if (delta.properties() != null) {
      LogJson.putPairs(json, "properties", delta.properties());
    }
    if (!delta.growth().isEmpty()) {
      Growing.write(json, delta.growth());
    }
    if (delta.tags() != null) {
      Tag.write(json, delta.tags());
    }
    if (!delta.streamEpochs().isEmpty()) {
      LogJson.putPairs(json, "streamEpochs", delta.streamEpochs());
    }
    return json;
  }

  private static Delta delta(long version, BodyReader body) throws IOException {
    JsonNode json = body.json();
    Commit commit =
        new Commit(
            version,
            LogJson.number(json, "systemTime"),
            json.required("operation").asText(),
            LogJson.number(json, "cellsAdded", 0),
            LogJson.number(json, "cellsRemoved", 0),
            Math.toIntExact(LogJson.number(json, "filesAdded", 0)),
            Math.toIntExact(LogJson.number(json, "filesRemoved", 0)),
            body.files());

    return new Delta(
        LogJson.uuid(json, "id"),
        commit,
        json.path("redefines").asBoolean(),
        json.path("overwrites").asBoolean(),
        json.has("schema") ? SchemaJson.read(json.get("schema")) : null,
        json.has("properties") ? LogJson.pairs(json, "properties", JsonNode::asText) : null,
        Growing.read(json),
        json.has("tags") ? Tag.read(json) : null,
        LogJson.number(json, "horizon", Snapshot.NO_HORIZON),
        LogJson.number(json, "droppedAt", DataFile.NEVER),
        LogJson.number(json, "vacuumedThrough", Long.MIN_VALUE),
        LogJson.pairs(json, "streamEpochs", JsonNode::asLong),
        body.paths(),
        body.paths());
  }
}
