package io.github.ndarrayspark.interchange.internal.export;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.github.ndarrayspark.interchange.internal.grid.Attributes;
import io.github.ndarrayspark.interchange.internal.grid.Descriptions;
import io.github.ndarrayspark.interchange.internal.grid.Element;
import java.io.Serializable;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Spells chunks and metadata in one version of Zarr, as xarray reads them. */
public record ZarrFormat(int version, ChunkCodec codec) implements Serializable {
  private static final String STRINGS = "vlen-utf8";

  /** The file of a chunk. */
  public String key(String variable, long[] index) {
    Stream<String> steps = Arrays.stream(index).mapToObj(Long::toString);
    return version == 3
        ? Stream.concat(Stream.of(variable, "c"), steps).collect(Collectors.joining("/"))
        : variable + "/" + (index.length == 0 ? "0" : steps.collect(Collectors.joining(".")));
  }

  /** The content of a chunk, given as an {@link Element} buffer. */
  public byte[] chunk(Element element, Object buffer) {
    if (!(buffer instanceof byte[][] texts)) {
      return codec.encode((byte[]) buffer, element.width());
    }
    long bytes =
        4 + Arrays.stream(texts).mapToLong(text -> 4L + (text == null ? 0 : text.length)).sum();
    ByteBuffer joined = ByteBuffer.allocate(Math.toIntExact(bytes)).order(ByteOrder.LITTLE_ENDIAN);
    joined.putInt(texts.length);
    for (int i = 0; i < texts.length; i++) {
      byte[] text = element.text(texts, i);
      joined.putInt(text.length).put(text);
    }
    return codec.encode(joined.array(), 1);
  }

  /**
   * The metadata files of a group, in the order of writing: readers see no store before the last
   * ones, which repeat all the others so that one request opens it.
   */
  public Map<String, byte[]> metadata(ObjectNode attributes, List<VariableHeader> variables) {
    ObjectNode files = Descriptions.JSON.createObjectNode();
    ObjectNode group = Descriptions.JSON.createObjectNode().put("zarr_format", version);
    if (version == 3) {
      group.put("node_type", "group").set("attributes", attributes);
      ObjectNode members =
          group
              .putObject("consolidated_metadata")
              .put("kind", "inline")
              .put("must_understand", false)
              .putObject("metadata");
      for (VariableHeader variable : variables) {
        members.set(variable.name(), version3(variable));
        files.set(variable.name() + "/zarr.json", members.get(variable.name()));
      }
      files.set("zarr.json", group);
    } else {
      for (VariableHeader variable : variables) {
        ObjectNode own = variable.attributes().deepCopy();
        own.remove(Attributes.FILL_VALUE);
        own.set("_ARRAY_DIMENSIONS", Descriptions.JSON.valueToTree(variable.dimensions()));
        files.set(variable.name() + "/.zarray", version2(variable));
        files.set(variable.name() + "/.zattrs", own);
      }
      files.set(".zattrs", attributes);
      files.set(".zgroup", group);
      ObjectNode all = Descriptions.JSON.createObjectNode().put("zarr_consolidated_format", 1);
      files.set(".zmetadata", all.set("metadata", files.deepCopy()));
    }
    Map<String, byte[]> contents = new LinkedHashMap<>();
    files
        .fieldNames()
        .forEachRemaining(
            path ->
                contents.put(
                    path, Descriptions.print(files.get(path)).getBytes(StandardCharsets.UTF_8)));
    return contents;
  }

  /** The files by which readers know a store; of either version. */
  public static List<String> roots() {
    return List.of(".zmetadata", "zarr.json", ".zgroup", ".zarray");
  }

  private ObjectNode version2(VariableHeader variable) {
    Element element = variable.element();
    boolean isText = element.equals(Element.STRING);
    ObjectNode array = Descriptions.JSON.createObjectNode().put("zarr_format", 2).put("order", "C");
    array.put("dtype", isText ? "|O" : element.numpyName());
    array.set("shape", Descriptions.JSON.valueToTree(variable.shape()));
    array.set("chunks", Descriptions.JSON.valueToTree(variable.chunks()));
    array.set("fill_value", fill(element, variable.attributes().path(Attributes.FILL_VALUE)));
    array.set("compressor", codec.describe(2, element.width()));
    array.putNull("filters");
    if (isText) {
      array.putArray("filters").addObject().put("id", STRINGS);
    }
    return array;
  }

  private ObjectNode version3(VariableHeader variable) {
    Element element = variable.element();
    ObjectNode attributes = variable.attributes().deepCopy();
    JsonNode missing = attributes.path(Attributes.FILL_VALUE);
    JsonNode fill = fill(element, missing);
    if (fill == null) {
      attributes.remove(Attributes.FILL_VALUE);
    } else if (element.kind() == Element.Kind.FLOAT) {
      // xarray reads a floating-point fill only as the eight bytes of a double.
      byte[] bytes = new Element(Element.Kind.FLOAT, 8, false).ofReal(missing.asDouble());
      attributes.put(Attributes.FILL_VALUE, Base64.getEncoder().encodeToString(bytes));
    } else {
      attributes.set(Attributes.FILL_VALUE, fill);
    }
    ObjectNode array =
        Descriptions.JSON.createObjectNode().put("zarr_format", 3).put("node_type", "array");
    String kind = element.kind().name().toLowerCase(Locale.ROOT);
    ArrayNode codecs = array.putArray("codecs");
    switch (element.kind()) {
      case STRING -> array.put("data_type", kind).put("fill_value", "");
      case BOOL -> array.put("data_type", kind).put("fill_value", false);
      default ->
          array
              .put("data_type", kind + Byte.SIZE * element.width())
              .set("fill_value", fill == null ? array.numberNode(0) : fill);
    }
    if (element.equals(Element.STRING)) {
      codecs.addObject().put("name", STRINGS).putObject("configuration");
    } else {
      codecs
          .addObject()
          .put("name", "bytes")
          .putObject("configuration")
          .put("endian", element.bigEndian() ? "big" : "little");
    }
    Optional.ofNullable(codec.describe(3, element.width())).ifPresent(codecs::add);
    array
        .putObject("chunk_grid")
        .put("name", "regular")
        .putObject("configuration")
        .set("chunk_shape", Descriptions.JSON.valueToTree(variable.chunks()));
    array.putObject("chunk_key_encoding").put("name", "default");
    array.set("shape", Descriptions.JSON.valueToTree(variable.shape()));
    array.set("dimension_names", Descriptions.JSON.valueToTree(variable.dimensions()));
    return array.set("attributes", attributes);
  }

  /** A declared fill as Zarr spells it, or null. */
  private static JsonNode fill(Element element, JsonNode declared) {
    JsonNodeFactory json = Descriptions.JSON.getNodeFactory();
    if (!declared.isNumber()) {
      return null;
    } else if (element.kind() == Element.Kind.UINT) {
      long bits = element.integers(element.ofBits(declared.asLong()), 1)[0];
      return json.numberNode(new BigInteger(Long.toUnsignedString(bits)));
    } else if (element.isInteger()) {
      return json.numberNode(declared.asLong());
    } else if (element.kind() != Element.Kind.FLOAT) {
      return null;
    }
    double value = declared.asDouble();
    return Double.isFinite(value) ? json.numberNode(value) : json.textNode(Double.toString(value));
  }
}
