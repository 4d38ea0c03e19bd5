package io.github.ndarrayspark.format.internal.log;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Growth;
import io.github.ndarrayspark.format.internal.schema.SchemaJson;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** How dimensions grow in the log: fitting a change to the latest ones, and the stored form. */
final class Growing {
  private Growing() {}

  /** What the latest schema lacks of a change's growth, which was worked out on the base. */
  static List<Growth> onto(Change change, Snapshot base, Snapshot latest, String location) {
    List<Growth> fitted = new ArrayList<>();
    for (Growth wanted : change.growth) {
      int axis = wanted.axis();
      Dimension old = base.schema().dimensions().get(axis);
      if (old instanceof Dimension.Labelled labelled) {
        Vector now = Growth.labels(latest.schema(), axis);
        int from = labelled.labels().length();
        boolean agree =
            IntStream.range(0, Math.min(wanted.values().length(), now.length() - from))
                .allMatch(i -> Values.compare(wanted.values(), i, now, from + i) == 0);
        if (!agree && !change.added.isEmpty()) {
          throw new LabelsTakenException(change.operation, location);
        }
        fitted.add(Growth.ofLabels(latest.schema(), axis, wanted.values()));
      } else {
        Dimension wider = wanted.applyTo(base.schema()).dimensions().get(axis);
        fitted.add(Growth.ofDomain(latest.schema(), axis, wider));
      }
    }
    fitted.removeIf(growth -> !growth.changes(latest.schema()));
    // Growth that no schema takes, such as a NULL label, would make the array unreadable.
    fitted.forEach(growth -> growth.applyTo(latest.schema()));
    return List.copyOf(fitted);
  }

  static void write(ObjectNode json, List<Growth> all) {
    ArrayNode items = json.putArray("growth");
    for (Growth growth : all) {
      ObjectNode item = items.addObject().put("axis", growth.axis());
      SchemaJson.writeLabels(growth.values(), item.put("type", growth.values().type().toString()));
    }
  }

  static List<Growth> read(JsonNode json) {
    List<Growth> all = new ArrayList<>();
    for (JsonNode item : json.path("growth")) {
      DType type = DType.parse(item.required("type").asText());
      all.add(new Growth(item.required("axis").asInt(), SchemaJson.readLabels(item, type)));
    }
    return List.copyOf(all);
  }
}
