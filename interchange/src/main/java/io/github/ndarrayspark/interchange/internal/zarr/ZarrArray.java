package io.github.ndarrayspark.interchange.internal.zarr;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import io.github.ndarrayspark.interchange.internal.cf.CfCalendar;
import io.github.ndarrayspark.interchange.internal.cf.TimeUnits;
import io.github.ndarrayspark.interchange.internal.grid.Attributes;
import io.github.ndarrayspark.interchange.internal.grid.ChunkStore;
import io.github.ndarrayspark.interchange.internal.grid.Descriptions;
import io.github.ndarrayspark.interchange.internal.grid.Element;
import io.github.ndarrayspark.interchange.internal.grid.Variable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Reads one array's metadata. */
final class ZarrArray {
  private static final String XARRAY_DIMENSIONS = "_ARRAY_DIMENSIONS";
  private static final String SHARDING = "sharding_indexed";

  private final ZarrFiles storage;
  private final String key;
  private final String folder;
  private final String name;
  private final ZarrNodes.Node node;
  private final JsonNode metadata;
  private final long[] shape;

  /** The array under a key of a store, which is to be called {@code name}. */
  ZarrArray(ZarrFiles storage, String key, String name, ZarrNodes.Node node) {
    this.storage = storage;
    this.key = key;
    this.folder = storage.name(key);
    this.name = name;
    this.node = node;
    this.metadata = node.metadata();
    if (metadata.path("zarr_format").asInt() != node.version()) {
      throw SourceErrors.unsupported(
          folder, "zarr_format " + metadata.get("zarr_format"), "Write it as version 2 or 3.");
    }
    this.shape = lengths(metadata.path("shape"), metadata.path("shape").size());
    SourceErrors.checkShape(folder, name, shape);
  }

  /** The lengths of the dimensions that have names. */
  Map<String, Long> lengths() {
    Map<String, Long> lengths = new HashMap<>();
    IntStream.range(0, shape.length)
        .filter(axis -> dimensionNames().path(axis).isTextual())
        .forEach(axis -> lengths.put(dimensionNames().get(axis).asText(), shape[axis]));
    return lengths;
  }

  /** The variable, given the path of each named dimension. */
  Variable variable(UnaryOperator<String> paths) {
    JsonNode names = dimensionNames();
    List<String> dimensions =
        IntStream.range(0, shape.length)
            .mapToObj(
                axis ->
                    names.path(axis).isTextual()
                        ? paths.apply(names.get(axis).asText())
                        : Variable.unnamedDimension(axis))
            .toList();
    boolean old = node.version() == 2;
    Optional<ZarrType> type =
        old
            ? ZarrType.version2(metadata.path("dtype"))
            : ZarrType.version3(metadata.path("data_type"), false);
    Attributes attributes = attributes(node.attributes(), type);
    // Only xarray means "missing" by fill_value: any in version 2, and NaN in version 3. To other
    // writers the usual 0 is a number.
    JsonNode fill = metadata.path("fill_value");
    boolean meansMissing =
        old ? !names.isMissingNode() : !lengths().isEmpty() && fillsWithNaN(type);
    if (meansMissing && !dimensions.equals(List.of(name))) {
      attributes =
          attributes.withDefault(Attributes.FILL_VALUE, old ? value(fill) : List.of(Double.NaN));
    }
    return new Variable(
        name,
        dimensions,
        shape,
        attributes,
        () -> old ? storage2(need(type, "dtype")) : storage3());
  }

  private boolean fillsWithNaN(Optional<ZarrType> type) {
    return type.filter(each -> each.element().kind() == Element.Kind.FLOAT)
        .filter(each -> Double.isNaN(each.element().reals((byte[]) fill(each), 1)[0]))
        .isPresent();
  }

  private JsonNode dimensionNames() {
    return node.version() == 2
        ? node.attributes().path(XARRAY_DIMENSIONS)
        : metadata.path("dimension_names");
  }

  private ChunkStore storage2(ZarrType type) {
    List<JsonNode> steps = new ArrayList<>();
    metadata.path("filters").forEach(steps::add);
    if (metadata.hasNonNull("compressor")) {
      steps.add(metadata.get("compressor"));
    }
    boolean fortran = metadata.path("order").asText().equals("F");
    return new ZarrChunks(
        storage,
        key,
        shape,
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
        storage,
        key,
        shape,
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

  private ZarrType need(Optional<ZarrType> type, String field) {
    return type.orElseThrow(
        () -> SourceErrors.unsupportedType(folder, name, metadata.path(field).toString()));
  }

  private Object fill(ZarrType type) {
    try {
      return type.fill(metadata.path("fill_value"));
    } catch (IllegalArgumentException | ArithmeticException e) {
      throw SourceErrors.damaged(
          folder, "its fill_value " + metadata.get("fill_value") + " is not of its type");
    }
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
