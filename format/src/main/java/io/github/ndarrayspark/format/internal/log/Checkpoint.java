package io.github.ndarrayspark.format.internal.log;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.github.ndarrayspark.format.internal.schema.SchemaJson;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** A file that holds the whole snapshot of one version. */
record Checkpoint(long version, long size) {
  /** What the entries of an array start from until it has a checkpoint. */
  static final Checkpoint NONE = new Checkpoint(-1, 0);

  static byte[] encode(Snapshot snapshot) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("systemTime", snapshot.systemTime());
    json.put("createdAt", snapshot.createdAt()).put("definedIn", snapshot.definedIn());
    json.set("schema", SchemaJson.write(snapshot.schema()));
    LogJson.putPairs(json, "properties", snapshot.properties());
    LogJson.putUnless(json, "horizon", snapshot.horizon(), Snapshot.NO_HORIZON);
    LogJson.putUnless(json, "droppedAt", snapshot.droppedAt(), DataFile.NEVER);
    LogJson.putPairs(json, "streamEpochs", snapshot.streamEpochs());
    if (!snapshot.tags().isEmpty()) {
      Tag.write(json, snapshot.tags());
    }
    return BodyWriter.encode(
        Header.of(Header.Kind.CHECKPOINT, snapshot),
        snapshot.features(),
        body -> {
          body.json(json);
          body.files(snapshot.files());
          body.number(snapshot.superseded().size());
          for (Snapshot.Superseded file : snapshot.superseded()) {
            body.text(file.path());
            body.number(file.at());
          }
          if (snapshot.features().has(Feature.GROWN_DIMENSIONS)) {
            Outgrown.write(body, snapshot.outgrown());
          }
        });
  }

  static Snapshot decode(String file, byte[] bytes, long version) {
    return BodyReader.decode(
        file,
        bytes,
        (header, body) -> {
          BodyReader.require(
              header.kind() == Header.Kind.CHECKPOINT && header.version() == version,
              "it is not the checkpoint that its name says");
          JsonNode json = body.json();
          return new Snapshot(
              header.arrayId(),
              version,
              header.commitId(),
              body.features(),
              LogJson.number(json, "systemTime"),
              LogJson.number(json, "createdAt"),
              LogJson.number(json, "definedIn"),
              SchemaJson.read(json.required("schema")),
              LogJson.pairs(json, "properties", JsonNode::asText),
              LogJson.number(json, "horizon", Snapshot.NO_HORIZON),
              LogJson.number(json, "droppedAt", DataFile.NEVER),
              LogJson.pairs(json, "streamEpochs", JsonNode::asLong),
              body.files(),
              superseded(body),
              Tag.read(json),
              body.features().has(Feature.GROWN_DIMENSIONS) ? Outgrown.read(body) : List.of());
        });
  }

  private static List<Snapshot.Superseded> superseded(BodyReader body) throws IOException {
    List<Snapshot.Superseded> files = new ArrayList<>();
    for (int left = body.count(); left > 0; left--) {
      files.add(new Snapshot.Superseded(body.path(), body.number()));
    }
    return Collections.unmodifiableList(files);
  }
}
