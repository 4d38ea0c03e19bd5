package io.github.ndarrayspark.connector.internal.export;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import io.github.ndarrayspark.interchange.internal.export.ChunkCodec;
import io.github.ndarrayspark.interchange.internal.export.ZarrFormat;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The options of an export to Zarr. Keys are in any case. */
final class ExportOptions {
  static final String FILL_VALUE = "fill_value";

  private static final String FORMAT = "zarr_format";
  private static final String CHUNKS = "chunks";
  private static final String COMPRESSION = "compression";
  private static final String DIMENSIONS = "dimensions";
  private static final String VARIABLES = "variables";
  private static final String OVERWRITE = "overwrite";
  private static final List<String> NAMES =
      List.of(FORMAT, CHUNKS, COMPRESSION, DIMENSIONS, VARIABLES, FILL_VALUE, OVERWRITE);
  private static final long CHUNK_CELLS = 1 << 20;
  private static final long MOST_CHUNK_CELLS = 1 << 27;

  private final Map<String, String> values = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  ExportOptions(Map<String, String> given) {
    values.putAll(given);
    for (String key : values.keySet()) {
      if (NAMES.stream().noneMatch(key::equalsIgnoreCase)) {
        throw SourceErrors.invalid(
            "`%s` is no option of an export. Use one of %s.".formatted(key, NAMES));
      }
    }
  }

  ZarrFormat format() {
    return new ZarrFormat(
        Integer.parseInt(choice(FORMAT, "3", "2")),
        ChunkCodec.valueOf(choice(COMPRESSION, "blosc", "zstd", "none").toUpperCase(Locale.ROOT)));
  }

  boolean overwrites() {
    return choice(OVERWRITE, "false", "true").equals("true");
  }

  List<String> dimensions() {
    return items(DIMENSIONS);
  }

  List<String> variables() {
    return items(VARIABLES);
  }

  /** The ordinary number that NULL and absent cells become, or null. */
  Number fill() {
    String text = values.get(FILL_VALUE);
    try {
      return text == null
          ? null
          : text.strip().matches("-?\\d{1,18}")
              ? (Number) Long.valueOf(text.strip())
              : (Number) Double.valueOf(text);
    } catch (NumberFormatException e) {
      throw wrong(FILL_VALUE, "a number");
    }
  }

  /** The chunk shape. Axes that the option leaves open grow from the tiles to a million cells. */
  long[] chunks(List<GridAxis> axes, long[] tile) {
    List<String> names = axes.stream().map(axis -> axis.name().toLowerCase(Locale.ROOT)).toList();
    String expected =
        "a length above 0, or -1 for all, for each of %s or as in '%s = 10'"
            .formatted(names, names.get(0));
    List<String> items = items(CHUNKS);
    long[] chunks = tile.clone();
    boolean[] given = new boolean[tile.length];
    for (int i = 0; i < items.size(); i++) {
      String[] parts = items.get(i).toLowerCase(Locale.ROOT).split("\\s*[=:]\\s*", 2);
      int axis = parts.length == 2 ? names.indexOf(parts[0]) : items.size() == tile.length ? i : -1;
      String length = parts[parts.length - 1];
      if (axis < 0 || !length.matches("-1|[1-9]\\d{0,17}")) {
        throw wrong(CHUNKS, expected);
      }
      chunks[axis] = length.equals("-1") ? Long.MAX_VALUE : Long.parseLong(length);
      given[axis] = true;
    }
    Arrays.setAll(chunks, axis -> Math.max(1, Math.min(chunks[axis], axes.get(axis).length())));
    for (int step = 0; step < Long.SIZE * chunks.length; step++) {
      int axis = chunks.length - 1 - step % chunks.length;
      if (!given[axis] && 2 * cells(chunks) <= CHUNK_CELLS) {
        chunks[axis] = Math.max(1, Math.min(2 * chunks[axis], axes.get(axis).length()));
      } else if (!given[axis] && cells(chunks) > 4 * CHUNK_CELLS) {
        chunks[axis] = (chunks[axis] + 1) / 2;
      }
    }
    if (cells(chunks) > MOST_CHUNK_CELLS) {
      throw wrong(CHUNKS, "chunks of at most %d cells".formatted(MOST_CHUNK_CELLS));
    }
    return chunks;
  }

  ArrayException wrong(String key, String expected) {
    return SourceErrors.invalid(
        "The option %s is '%s'. Give %s.".formatted(key, values.get(key), expected));
  }

  private static double cells(long[] shape) {
    return Arrays.stream(shape).asDoubleStream().reduce(1, (a, b) -> a * b);
  }

  private List<String> items(String key) {
    return Stream.of(values.getOrDefault(key, "").split(","))
        .map(String::strip)
        .filter(item -> !item.isEmpty())
        .toList();
  }

  /** The value in lower case; by default the first. */
  private String choice(String key, String... allowed) {
    String value = values.getOrDefault(key, allowed[0]).strip().toLowerCase(Locale.ROOT);
    if (!List.of(allowed).contains(value)) {
      throw wrong(key, "one of " + List.of(allowed));
    }
    return value;
  }
}
