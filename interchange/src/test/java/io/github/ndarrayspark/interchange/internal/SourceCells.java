package io.github.ndarrayspark.interchange.internal;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.VectorBuilder;
import io.github.ndarrayspark.interchange.internal.base.ArraySource;
import io.github.ndarrayspark.interchange.internal.base.BatchReader;
import io.github.ndarrayspark.interchange.internal.base.SourceOptions;
import io.github.ndarrayspark.interchange.internal.base.SourceSplit;
import io.github.ndarrayspark.interchange.internal.grid.Descriptions;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.apache.hadoop.conf.Configuration;

/** Everything that a source's splits return, in row-major order and with labels applied. */
record SourceCells(ArraySchema schema, Map<String, List<Object>> columns, long bytesRead) {
  static final Configuration CONF = new Configuration();
  static final Path ROOT = Path.of(System.getProperty("project.root"));
  static final Path FIXTURES = ROOT.resolve("interchange/src/test/resources/sources");

  static ArraySource open(Object path, String... variables) {
    return Sources.open(CONF, path.toString(), SourceOptions.variables(variables));
  }

  static SourceCells fixture(String name, String... variables) {
    return read(FIXTURES + "/" + name, variables);
  }

  static SourceCells read(Object path, String... variables) {
    return of(open(path, variables), Filter.Constant.ALL);
  }

  static SourceCells of(ArraySource source, Filter filter) {
    ArraySchema schema = source.schema();
    int[] all = IntStream.range(0, schema.columnCount()).toArray();
    List<VectorBuilder> builders =
        Arrays.stream(all).mapToObj(each -> new VectorBuilder(schema.storedType(each))).toList();
    long bytesRead = 0;
    for (SourceSplit split : source.splits(filter, 4)) {
      try (BatchReader reader = split.open(CONF, all, filter)) {
        for (var batch = reader.next(); batch != null; batch = reader.next()) {
          for (int column : all) {
            builders.get(column).addRange(batch.columns().get(column), 0, batch.length());
          }
        }
        bytesRead += reader.bytesRead();
      }
    }
    List<Vector> stored = builders.stream().map(VectorBuilder::build).toList();
    int[] order = rowMajorOrder(schema, stored);
    Map<String, List<Object>> columns = new LinkedHashMap<>();
    for (int column : all) {
      Vector sorted = stored.get(column).take(order);
      Vector shown =
          column < schema.rank()
                  && schema.dimensions().get(column) instanceof Dimension.Labelled axis
              ? axis.labels().take(((IntVector) sorted).values())
              : sorted;
      columns.put(
          schema.field(column).name(),
          IntStream.range(0, order.length).mapToObj(row -> plain(shown, row)).toList());
    }
    return new SourceCells(schema, columns, bytesRead);
  }

  /** What a script recorded as gzipped JSON. */
  static JsonNode json(Path file) {
    try (InputStream json = new GZIPInputStream(Files.newInputStream(file))) {
      return Descriptions.JSON.readTree(json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A recorded list, with its values in the form that columns have here. */
  static List<Object> values(JsonNode list) {
    List<Object> values = new ArrayList<>();
    for (JsonNode value : list) {
      values.add(
          switch (value.getNodeType()) {
            case NULL -> null;
            case BOOLEAN -> value.asBoolean();
            case NUMBER -> value.isIntegralNumber() ? value.bigIntegerValue() : value.asDouble();
            default -> value.asText();
          });
    }
    return values;
  }

  List<Object> column(String name) {
    return columns.get(name);
  }

  Field field(String name) {
    return schema.field(schema.column(name));
  }

  private static int[] rowMajorOrder(ArraySchema schema, List<Vector> stored) {
    long[] places = new long[stored.get(0).length()];
    for (int axis = 0; axis < schema.rank(); axis++) {
      long length = ((Dimension.Discrete) schema.dimensions().get(axis)).last() + 1;
      long[] positions = Values.keys(stored.get(axis));
      Arrays.setAll(places, row -> places[row] * length + positions[row]);
    }
    return IntStream.range(0, places.length)
        .boxed()
        .sorted(Comparator.comparingLong(row -> places[row]))
        .mapToInt(row -> row)
        .toArray();
  }

  /** A value as a String, Boolean, Double or BigInteger. */
  private static Object plain(Vector vector, int row) {
    Object value = vector.get(row);
    if (value instanceof byte[] bytes) {
      return vector.type().equals(DType.STRING)
          ? new String(bytes, StandardCharsets.UTF_8)
          : new BigInteger(bytes);
    } else if (value instanceof Number number) {
      return vector.type().isFloating()
          ? (Object) number.doubleValue()
          : BigInteger.valueOf(number.longValue());
    }
    return value;
  }
}
