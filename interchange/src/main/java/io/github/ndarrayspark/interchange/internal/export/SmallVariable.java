package io.github.ndarrayspark.interchange.internal.export;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.interchange.internal.grid.Descriptions;
import io.github.ndarrayspark.interchange.internal.grid.Element;
import io.github.ndarrayspark.interchange.internal.grid.SideVariables;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;

/**
 * A variable that the driver holds whole: a coordinate, or one of the {@link SideVariables}.
 *
 * @param buffer the values, as {@link Element} describes
 */
public record SmallVariable(VariableHeader header, Object buffer) {
  /** The coordinate variable of a dimension. */
  public static SmallVariable coordinate(String name, Vector labels, ObjectNode attributes) {
    StoredValues values = new StoredValues(name, labels.type(), null);
    values.timeAttributes().forEach(attributes::put);
    Element element = values.isBoolean() ? Element.ofNumpyName("|b1") : values.element();
    return of(
        name,
        List.of(name),
        new long[] {labels.length()},
        element,
        attributes,
        values.encode(labels));
  }

  /** Reads the form that {@link SideVariables} are kept in. */
  public static SmallVariable read(String name, JsonNode json) {
    JsonNode data = json.path(SideVariables.DATA);
    List<String> dimensions =
        List.of(Descriptions.JSON.convertValue(json.path(Descriptions.DIMENSIONS), String[].class));
    long[] shape = Descriptions.JSON.convertValue(json.path(SideVariables.SHAPE), long[].class);
    ObjectNode attributes = json.get(Descriptions.ATTRIBUTES).deepCopy();
    if (data.isArray()) {
      byte[][] texts = new byte[data.size()][];
      Arrays.setAll(texts, i -> data.get(i).asText().getBytes(StandardCharsets.UTF_8));
      return of(name, dimensions, shape, Element.STRING, attributes, texts);
    }
    Element element = Element.ofNumpyName(json.path(SideVariables.TYPE).asText());
    return of(
        name, dimensions, shape, element, attributes, Base64.getDecoder().decode(data.asText()));
  }

  /** The form that {@link #read} takes. */
  public ObjectNode toJson() {
    return SideVariables.json(header.dimensions(), header.shape(), header.element(), buffer)
        .set(Descriptions.ATTRIBUTES, header.attributes());
  }

  private static SmallVariable of(
      String name,
      List<String> dimensions,
      long[] shape,
      Element element,
      ObjectNode attributes,
      Object buffer) {
    long[] chunks = Arrays.stream(shape).map(length -> Math.max(1, length)).toArray();
    return new SmallVariable(
        new VariableHeader(name, dimensions, shape, chunks, element, attributes), buffer);
  }
}
