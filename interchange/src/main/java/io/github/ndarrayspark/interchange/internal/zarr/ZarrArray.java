package io.github.ndarrayspark.interchange.internal.zarr;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import io.github.ndarrayspark.interchange.internal.cf.CfCalendar;
import io.github.ndarrayspark.interchange.internal.cf.TimeUnits;
import io.github.ndarrayspark.interchange.internal.grid.Attributes;
import io.github.ndarrayspark.interchange.internal.grid.ChunkStore;
import io.github.ndarrayspark.interchange.internal.grid.Descriptions;
import io.github.ndarrayspark.interchange.internal.grid.Variable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;

/** Reads one array's metadata. */
final class ZarrArray {
  private static final String XARRAY_DIMENSIONS = "_ARRAY_DIMENSIONS";
  private static final String SHARDING = "sharding_indexed";

  private final Path folder;
  private final String name;
  private final JsonNode metadata;
  private final long[] shape;

  private ZarrArray(Path folder, String name, JsonNode metadata, int version) {
    this.folder = folder;
    this.name = name;
    this.metadata = metadata;
    if (metadata.path("zarr_format").asInt() != version) {
      throw SourceErrors.unsupported(
          folder, "zarr_format " + metadata.get("zarr_format"), "Write it as version 2 or 3.");
    }
    this.shape = lengths(metadata.path("shape"), metadata.path("shape").size());
    SourceErrors.checkShape(folder, name, shape);
  }

  static Variable version2(Path folder, String name, JsonNode metadata, JsonNode declared) {
    ZarrArray array = new ZarrArray(folder, name, metadata, 2);
    Optional<ZarrType> type = ZarrType.version2(metadata.path("dtype"));
    List<String> dimensions = array.dimensions(declared.path(XARRAY_DIMENSIONS));
    Attributes attributes = attributes(declared, type);
    // Only xarray means "missing" by fill_value. To other writers the usual 0 is a number.
    if (declared.has(XARRAY_DIMENSIONS) && !dimensions.equals(List.of(name))) {
      attributes =
          attributes.withDefault(Attributes.FILL_VALUE, value(metadata.path("fill_value")));
    }
    return new Variable(
        name, dimensions, array.shape, attributes, () -> array.storage2(array.need(type, "dtype")));
  }

  static Variable version3(Path folder, String name, JsonNode metadata) {
    ZarrArray array = new ZarrArray(folder, name, metadata, 3);
    return new Variable(
        name,
        array.dimensions(metadata.path("dimension_names")),
        array.shape,
        attributes(
            metadata.path("attributes"), ZarrType.version3(metadata.path("data_type"), false)),
        array::storage3);
  }

  private ChunkStore storage2(ZarrType type) {
    List<JsonNode> steps = new ArrayList<>();
    metadata.path("filters").forEach(steps::add);
    if (metadata.hasNonNull("compressor")) {
      steps.add(metadata.get("compressor"));
    }
    boolean fortran = metadata.path("order").asText().equals("F");
    return new ZarrChunks(
        folder,
        new ChunkKeys("", metadata.path("dimension_separator").asText(".")),
        ChunkLayout.version2(
            folder, type.element(), lengths(metadata.path("chunks"), shape.length), fortran, steps),
        null,
        fill(type));
  }

  private ChunkStore storage3() {
    String grid = metadata.at("/chunk_grid/name").asText();
    if (!grid.equals("regular") || !metadata.path("storage_transformers").isEmpty()) {
      String what = grid.equals("regular") ? "storage_transformers" : "the chunk grid " + grid;
      throw SourceErrors.unsupported(folder, what, "Write it as plain, regular chunks.");
    }
    long[] stored = lengths(metadata.at("/chunk_grid/configuration/chunk_shape"), shape.length);
    JsonNode codecs = metadata.path("codecs");
    boolean sharded = codecs.size() == 1 && codecs.at("/0/name").asText().equals(SHARDING);
    JsonNode sharding = codecs.at("/0/configuration");
    long[] chunk = sharded ? lengths(sharding.path("chunk_shape"), shape.length) : stored;
    JsonNode steps = sharded ? sharding.path("codecs") : codecs;
    ZarrType type =
        need(
            ZarrType.version3(metadata.path("data_type"), ChunkLayout.isBigEndian(steps)),
            "data_type");
    return new ZarrChunks(
        folder,
        keys(metadata.path("chunk_key_encoding")),
        ChunkLayout.version3(folder, type.element(), chunk, steps),
        sharded ? new ShardIndex(folder, stored, chunk, sharding) : null,
        fill(type));
  }

  private ChunkKeys keys(JsonNode encoding) {
    JsonNode separator = encoding.at("/configuration/separator");
    String kind = encoding.isObject() ? encoding.path("name").asText() : encoding.asText();
    return switch (kind) {
      case "default" -> new ChunkKeys("c", separator.asText("/"));
      case "v2" -> new ChunkKeys("", separator.asText("."));
      default ->
          throw SourceErrors.unsupported(
              folder, "the chunk key encoding " + kind, "Write it with the default one.");
    };
  }

  private ZarrType need(Optional<ZarrType> type, String key) {
    return type.orElseThrow(
        () -> SourceErrors.unsupportedType(folder, name, metadata.path(key).toString()));
  }

  private Object fill(ZarrType type) {
    try {
      return type.fill(metadata.path("fill_value"));
    } catch (IllegalArgumentException | ArithmeticException e) {
      throw SourceErrors.damaged(
          folder, "its fill_value " + metadata.get("fill_value") + " is not of its type");
    }
  }

  private List<String> dimensions(JsonNode names) {
    String group = name.substring(0, name.lastIndexOf('/') + 1);
    return IntStream.range(0, shape.length)
        .mapToObj(
            axis ->
                names.path(axis).isTextual()
                    ? group + names.get(axis).asText()
                    : Variable.unnamedDimension(axis))
        .toList();
  }

  private long[] lengths(JsonNode list, int rank) {
    long[] lengths = new long[list.size()];
    boolean valid = list.isArray() && list.size() == rank;
    for (int axis = 0; valid && axis < rank; axis++) {
      JsonNode length = list.get(axis);
      valid = length.canConvertToExactIntegral() && length.asDouble() >= 0;
      lengths[axis] = length.canConvertToLong() ? length.asLong() : Long.MAX_VALUE;
    }
    if (!valid) {
      throw SourceErrors.damaged(
          folder, "its metadata gives `%s` where %d lengths belong".formatted(list, rank));
    }
    return lengths;
  }

  private static Attributes attributes(JsonNode declared, Optional<ZarrType> type) {
    Map<String, Object> values = new HashMap<>();
    declared.fieldNames().forEachRemaining(key -> values.put(key, value(declared.get(key))));
    // In version 3, xarray writes a floating-point fill as the eight bytes of a double.
    if (values.get(Attributes.FILL_VALUE) instanceof String text && text.matches("[\\w+/]{11}=")) {
      ByteBuffer bytes = ByteBuffer.wrap(Base64.getMimeDecoder().decode(text));
      values.put(Attributes.FILL_VALUE, List.of(bytes.order(ByteOrder.LITTLE_ENDIAN).getDouble()));
    }
    type.map(ZarrType::timeUnits).ifPresent(units -> values.put(TimeUnits.UNITS, units));
    if (type.map(ZarrType::timeUnits).filter(TimeUnits::isTime).isPresent()) {
      values.put(TimeUnits.CALENDAR, CfCalendar.PROLEPTIC_GREGORIAN.cfName());
    }
    return new Attributes(values, declared.isObject() ? Descriptions.print(declared) : null);
  }

  private static Object value(JsonNode node) {
    if (node.isTextual()) {
      return node.asText();
    }
    List<Number> numbers = new ArrayList<>();
    Iterable<JsonNode> items = node.isArray() ? node : List.of(node);
    for (JsonNode item : items) {
      if (item.isIntegralNumber()) {
        numbers.add(item.longValue());
      } else if (item.isNumber()) {
        numbers.add(item.doubleValue());
      }
    }
    return numbers;
  }
}
