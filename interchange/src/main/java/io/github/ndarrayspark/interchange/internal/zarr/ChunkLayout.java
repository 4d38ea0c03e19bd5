package io.github.ndarrayspark.interchange.internal.zarr;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.ndarrayspark.interchange.internal.base.Hyperslab;
import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import io.github.ndarrayspark.interchange.internal.codec.Blosc;
import io.github.ndarrayspark.interchange.internal.codec.ByteCodec;
import io.github.ndarrayspark.interchange.internal.codec.Checksum;
import io.github.ndarrayspark.interchange.internal.codec.Compressor;
import io.github.ndarrayspark.interchange.internal.codec.Shuffle;
import io.github.ndarrayspark.interchange.internal.grid.Element;
import io.github.ndarrayspark.interchange.internal.grid.Strides;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** How a chunk's cells became bytes: transposed, serialised, then compressed. */
final class ChunkLayout implements Serializable {
  private static final String STRINGS = "vlen-utf8";

  private final Element element;
  private final long[] shape;
  private final List<ByteCodec> codecs = new ArrayList<>();

  /** For each stored axis, slowest first, the axis of the array. */
  private int[] order;

  /** The type that the filters so far have made of the values. */
  private Element filtered;

  private ChunkLayout(Element element, long[] shape) {
    this.element = element;
    this.shape = shape;
    this.filtered = element;
    this.order = IntStream.range(0, shape.length).toArray();
  }

  static ChunkLayout version2(
      Object folder, Element element, long[] shape, boolean fortran, List<JsonNode> steps) {
    ChunkLayout layout = new ChunkLayout(element, shape);
    if (fortran) {
      Arrays.setAll(layout.order, axis -> shape.length - 1 - axis);
    }
    for (JsonNode step : steps) {
      if (!step.path("id").asText().equals(STRINGS)) {
        layout.add(folder, step.path("id").asText(), step, true);
      }
    }
    return layout;
  }

  static ChunkLayout version3(Object folder, Element element, long[] shape, JsonNode steps) {
    ChunkLayout layout = new ChunkLayout(element, shape);
    for (JsonNode step : steps) {
      String name = step.isObject() ? step.path("name").asText() : step.asText();
      JsonNode settings = step.path("configuration");
      switch (name) {
        case "bytes", STRINGS -> {}
        case "transpose" -> layout.transpose(folder, settings.path("order"));
        case "sharding_indexed" ->
            throw SourceErrors.unsupported(
                folder,
                "sharding_indexed inside or beside another codec",
                "Write it with one level of shards, and the other codecs inside them.");
        default -> layout.add(folder, name.replace("numcodecs.", ""), settings, false);
      }
    }
    if (steps.findValuesAsText("name").containsAll(List.of("transpose", "numcodecs.delta"))) {
      throw SourceErrors.unsupportedCodec(folder, "delta beside transpose");
    }
    return layout;
  }

  static boolean isBigEndian(JsonNode steps) {
    return steps.findValuesAsText("endian").contains("big");
  }

  Element element() {
    return element;
  }

  long[] shape() {
    return shape.clone();
  }

  /** The cells of a stored chunk, as an {@link Element} buffer in row-major order. */
  Object decode(byte[] stored, Object file) {
    Hyperslab region = Hyperslab.whole(shape);
    int cells = (int) region.cells();
    Object values =
        element.equals(Element.STRING)
            ? strings(ByteCodec.decodeAll(codecs, stored, -1, file), cells, file)
            : ByteCodec.decodeAll(codecs, stored, cells * element.width(), file);
    if (IntStream.range(0, order.length).allMatch(axis -> order[axis] == axis)) {
      return values;
    }
    int[] strides = new int[order.length];
    for (int axis = order.length - 1, stride = 1; axis >= 0; axis--) {
      strides[order[axis]] = stride;
      stride *= (int) shape[order[axis]];
    }
    int last = order.length - 1;
    int run = (int) shape[last];
    int[] rows = Strides.offsets(region.with(last, 0, 1), strides);
    Object transposed = element.allocate(cells);
    for (int row = 0; row < rows.length; row++) {
      for (int i = 0; i < run; i++) {
        element.copy(values, rows[row] + i * strides[last], transposed, row * run + i, 1);
      }
    }
    return transposed;
  }

  private void add(Object folder, String name, JsonNode settings, boolean version2) {
    Optional<NumberFilter> filter = NumberFilter.named(folder, name, settings, filtered, version2);
    if (filter.isPresent()) {
      codecs.add(filter.get());
      filtered = filter.get().stored();
    } else if (!name.equals("bitround")) { // Rounded numbers are read as they are.
      codecs.add(codec(folder, name, settings));
    }
  }

  private void transpose(Object folder, JsonNode permutation) {
    int[] axes = new int[permutation.size()];
    Arrays.setAll(axes, axis -> permutation.path(axis).asInt(-1));
    if (!Arrays.equals(
        Arrays.stream(axes).sorted().toArray(), IntStream.range(0, order.length).toArray())) {
      throw SourceErrors.damaged(folder, permutation + " is not an order of its axes");
    }
    int[] before = order;
    order = Arrays.stream(axes).map(axis -> before[axis]).toArray();
  }

  /** A count, then each string led by its length. */
  private static byte[][] strings(byte[] bytes, int cells, Object file) {
    ByteBuffer buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    if (bytes.length < 4L * cells + 4 || buffer.getInt() != cells) {
      throw SourceErrors.damaged(file, "a chunk does not hold " + cells + " strings");
    }
    byte[][] strings = new byte[cells][];
    for (int i = 0; i < cells; i++) {
      int length = buffer.remaining() < 4 ? -1 : buffer.getInt();
      if (length < 0 || length > buffer.remaining()) {
        throw SourceErrors.damaged(file, "a string reaches beyond its chunk");
      }
      strings[i] = new byte[length];
      buffer.get(strings[i]);
    }
    return strings;
  }

  private static ByteCodec codec(Object folder, String name, JsonNode settings) {
    return switch (name) {
      case "blosc" -> new Blosc();
      case "gzip" -> Compressor.GZIP;
      case "zlib" -> Compressor.ZLIB;
      case "zstd" -> Compressor.ZSTD;
      case "lz4" -> Compressor.LZ4;
      case "crc32c" -> Checksum.CRC32C;
      case "fletcher32" -> Checksum.FLETCHER32;
      case "shuffle" -> new Shuffle(Math.max(1, settings.path("elementsize").asInt(4)));
      default -> throw SourceErrors.unsupportedCodec(folder, name);
    };
  }
}
