package io.github.ndarrayspark.connector.internal.catalog;

import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.CellOrder;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.spark.sql.types.StructType;

/** The table properties or write options that define an array. Keys are in any case. */
public final class ArrayOptions {
  public static final String DIMENSIONS = "dimensions";
  public static final String TILE_EXTENTS = "tile_extents";

  /** As the value of {@link #DIMENSIONS}: the columns that come from the dimensions of arrays. */
  public static final String OF_QUERY = "*";

  /** Declares, in DDL, the names and types that the rows of a new array are cast to. */
  public static final String COLUMNS = "columns";

  /** Names a file whose variables and cells a new array takes. */
  public static final String IMPORT_FROM = "import_from";

  private static final String SORT_COLUMNS = "sort_columns";
  private static final String CELL_ORDER = "cell_order";
  private static final String CELL_CAPACITY = "cell_capacity";
  private static final String DUPLICATES = "duplicates";

  /** Fixed for the life of an array. */
  static final List<String> LAYOUT =
      List.of(DIMENSIONS, TILE_EXTENTS, SORT_COLUMNS, CELL_ORDER, CELL_CAPACITY, DUPLICATES);

  /** What Spark itself puts among properties and options. */
  private static final Set<String> SPARKS =
      Set.of(
          "provider",
          "owner",
          "location",
          "external",
          "is_managed_location",
          "table_type",
          "path",
          "checkpointlocation",
          "queryname");

  private final Map<String, String> values;

  private ArrayOptions(Map<String, String> values) {
    this.values = values;
  }

  /** Takes a table's properties, those of its OPTIONS clause included. */
  public static ArrayOptions ofProperties(Map<String, String> properties) {
    Map<String, String> values = new TreeMap<>();
    properties.forEach(
        (key, value) -> values.put(normalize(OptionText.after("option.", key)), value));
    values.keySet().removeAll(SPARKS);
    Facts.KEYS.forEach(values::remove);
    return new ArrayOptions(values);
  }

  /** Takes a writer's options. Those with a dot are meant for others, and are not kept. */
  public static ArrayOptions ofWrite(Map<String, String> options) {
    ArrayOptions result = ofProperties(options);
    result.values.keySet().forEach(Settings::refuseCredentials);
    result.values.keySet().removeIf(key -> key.contains("."));
    for (String key : List.of("__partition_columns", "__clustering_columns")) {
      String columns = result.values.remove(key);
      if (columns != null && !columns.equals("[]")) {
        throw notPartitioned();
      }
    }
    return result;
  }

  /** The options that give this schema's layout. */
  public static Map<String, String> layoutOf(ArraySchema schema) {
    Map<String, String> layout = new LinkedHashMap<>();
    if (schema.rank() > 0) {
      layout.put(DIMENSIONS, Dimensions.show(schema.dimensions()));
      layout.put(
          TILE_EXTENTS,
          schema.dimensions().stream().map(Dimensions::extent).collect(Collectors.joining(", ")));
    }
    if (!schema.sortColumns().isEmpty()) {
      layout.put(
          SORT_COLUMNS,
          schema.sortColumns().stream()
              .map(OptionText::quoteName)
              .collect(Collectors.joining(", ")));
    }
    layout.put(CELL_ORDER, schema.cellOrder().toString());
    layout.put(CELL_CAPACITY, Integer.toString(schema.cellCapacity()));
    layout.put(DUPLICATES, schema.allowsDuplicates() ? "allow" : "replace");
    return layout;
  }

  static String normalize(String key) {
    return key.contains(".") ? key : key.toLowerCase(Locale.ROOT);
  }

  public static ArrayException notPartitioned() {
    return new ArrayException(
        ArrayException.Code.UNSUPPORTED,
        "An array is tiled, not partitioned or bucketed. Name those columns in the option"
            + " dimensions or sort_columns.");
  }

  static ArrayException unknown(String key) {
    return new ArrayException(
        ArrayException.Code.INVALID_ARGUMENT,
        "Unknown option '%s'. Use one of %s, %s or %s; a property of your own needs a dot in its name."
            .formatted(key, LAYOUT, EncodingOptions.KEYS, Settings.NAMES));
  }

  /** These options, with the other's on top. */
  ArrayOptions and(ArrayOptions other) {
    Map<String, String> both = new TreeMap<>(values);
    both.putAll(other.values);
    return new ArrayOptions(both);
  }

  /** These options over an array's settings and, unless they name other keys, over its layout. */
  ArrayOptions inheriting(Snapshot array) {
    Map<String, String> inherited = new HashMap<>(array.properties());
    inherited.putAll(EncodingOptions.of(array.schema()));
    if (!namesKeys()) {
      inherited.putAll(layoutOf(array.schema()));
    }
    return new ArrayOptions(inherited).and(this);
  }

  Optional<String> get(String key) {
    return Optional.ofNullable(values.get(key));
  }

  Map<String, String> only(Predicate<String> keys) {
    return without(keys.negate()).values;
  }

  ArrayOptions without(Predicate<String> keys) {
    Map<String, String> rest = new TreeMap<>(values);
    rest.keySet().removeIf(keys);
    return new ArrayOptions(rest);
  }

  /** Whether the options say which columns place a cell. */
  boolean namesKeys() {
    return get(DIMENSIONS).isPresent() || get(SORT_COLUMNS).isPresent();
  }

  /** Whether any option speaks of the layout. */
  public boolean hasLayout() {
    return LAYOUT.stream().anyMatch(values::containsKey);
  }

  /** The properties to store. Refuses unknown options. */
  public Map<String, String> settings() {
    Map<String, String> settings = new HashMap<>();
    values.forEach(
        (key, value) -> {
          if (Settings.has(key)) {
            Settings.check(key, value).ifPresent(checked -> settings.put(key, checked));
          } else if (key.equals(ModuleOption.KEY)) {
            throw Settings.invalid(key, value, "it to ALTER ARRAY ... SET, once the array exists");
          } else if (!LAYOUT.contains(key)
              && !EncodingOptions.KEYS.contains(key)
              && !key.equals(COLUMNS)) {
            throw key.equals(IMPORT_FROM)
                ? Settings.invalid(
                    key, value, "it only to CREATE TABLE, without columns or a query")
                : unknown(key);
          }
        });
    return settings;
  }

  /** The schema of a new array with these columns, its dimensions moved to the front. */
  public ArraySchema schemaOf(StructType columns) {
    List<Field> fields =
        Arrays.stream(columns.fields())
            .filter(column -> !DeclaredColumns.isValidTime(column.name()))
            .map(Schemas::toField)
            .toList();
    if (get(DIMENSIONS).orElse("").isBlank() && get(TILE_EXTENTS).isEmpty()) {
      return appliedTo(ArraySchema.table(fields, List.of()));
    }
    List<Dimension> dimensions =
        Dimensions.parse(get(DIMENSIONS).orElse(""), get(TILE_EXTENTS).orElse(""), fields);
    List<Field> attributes = new ArrayList<>(fields);
    for (Dimension dimension : dimensions) {
      attributes.stream()
          .filter(field -> field.name().equals(dimension.name()))
          .findFirst()
          .ifPresent(attributes::remove);
    }
    return appliedTo(ArraySchema.array(dimensions, attributes));
  }

  /** The schema with what these options say of all but its dimensions and domains. */
  ArraySchema appliedTo(ArraySchema base) {
    boolean allowsDuplicates =
        get(DUPLICATES).map(ArrayOptions::allowsDuplicates).orElse(base.allowsDuplicates());
    if (base.rank() == 0 && !allowsDuplicates) {
      throw Settings.invalid(
          DUPLICATES, values.get(DUPLICATES), "dimensions too, to tell cells apart");
    }
    ArraySchema schema =
        new ArraySchema(
            get(TILE_EXTENTS)
                .map(extents -> Dimensions.withExtents(base.dimensions(), extents))
                .orElse(base.dimensions()),
            base.attributes(),
            get(SORT_COLUMNS)
                .map(text -> OptionText.items(text).stream().map(OptionText::unquoteName).toList())
                .orElse(base.sortColumns()),
            get(CELL_ORDER).map(CellOrder::parse).orElse(base.cellOrder()),
            allowsDuplicates,
            get(CELL_CAPACITY)
                .map(
                    text ->
                        (int) Math.min(Settings.number(CELL_CAPACITY, text, 1), Integer.MAX_VALUE))
                .orElse(base.cellCapacity()));
    for (String key : EncodingOptions.KEYS) {
      schema =
          values.containsKey(key) ? EncodingOptions.apply(schema, key, values.get(key)) : schema;
    }
    return schema;
  }

  /** The first layout option that says something else than the schema does. */
  Optional<String> layoutConflict(ArraySchema schema) {
    Map<String, String> actual = layoutOf(schema);
    if (!hasLayout()) {
      return Optional.empty();
    }
    for (String key : List.of(DIMENSIONS, SORT_COLUMNS)) {
      if (!get(key).orElse("").isBlank() && !actual.containsKey(key)) {
        return Optional.of(key);
      }
    }
    ArrayOptions layout = without(EncodingOptions.KEYS::contains);
    Map<String, String> wanted =
        layoutOf(
            get(DIMENSIONS).isPresent()
                ? new ArrayOptions(actual).and(layout).schemaOf(Schemas.toStruct(schema))
                : layout.appliedTo(schema));
    return LAYOUT.stream()
        .filter(key -> !wanted.getOrDefault(key, "").equalsIgnoreCase(actual.getOrDefault(key, "")))
        .findFirst();
  }

  /** Refuses options that are unknown, or that a write to this array would have to ignore. */
  public void checkAgreeWith(String name, Snapshot array) {
    Map<String, String> actual = layoutOf(array.schema());
    actual.putAll(array.properties());
    actual.putAll(EncodingOptions.of(array.schema()));
    Map<String, String> settings = settings();
    Optional<String> conflict =
        layoutConflict(array.schema())
            // A job that gives the domains which it made the array with outlives an EXTEND.
            .filter(key -> layoutConflict(array.schemaAt(Long.MIN_VALUE)).isPresent())
            .or(
                () ->
                    settings.keySet().stream()
                        .filter(key -> !settings.get(key).equals(actual.get(key)))
                        .findFirst())
            .or(() -> encodingConflict(array.schema()));
    if (conflict.isPresent()) {
      String key = conflict.get();
      throw new ArrayException(
          ArrayException.Code.INVALID_ARGUMENT,
          "The option %s is '%s', but array %s has %s. Leave the option out, or %s the array."
              .formatted(
                  key,
                  values.get(key),
                  name,
                  actual.containsKey(key) ? "'" + actual.get(key) + "'" : "none",
                  LAYOUT.contains(key) ? "replace" : "ALTER"));
    }
  }

  private Optional<String> encodingConflict(ArraySchema schema) {
    return EncodingOptions.KEYS.stream()
        .filter(values::containsKey)
        .filter(
            key ->
                !EncodingOptions.of(EncodingOptions.apply(schema, key, values.get(key)))
                    .equals(EncodingOptions.of(schema)))
        .findFirst();
  }

  private static boolean allowsDuplicates(String value) {
    return switch (value.strip().toLowerCase(Locale.ROOT)) {
      case "allow" -> true;
      case "replace" -> false;
      default -> throw Settings.invalid(DUPLICATES, value, "'allow' or 'replace'");
    };
  }
}
