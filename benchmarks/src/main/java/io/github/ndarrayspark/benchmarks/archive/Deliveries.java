package io.github.ndarrayspark.benchmarks.archive;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** One Zarr store a day of air temperature on a 2.5 degree grid, to 0.01 K, as reanalyses have. */
record Deliveries(Path folder) {
  private static final int LATS = 73;
  private static final int LONS = 144;

  Path day(int day) {
    return folder.resolve(String.format(Locale.ROOT, "%04d.zarr", day));
  }

  void write(int days) throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    for (int day = 0; day < days; day++) {
      Path store = Files.createDirectories(day(day));
      Files.writeString(store.resolve(".zgroup"), "{\"zarr_format\": 2}");
      int today = day;
      variable(store, "time", "days since 2015-01-01", List.of("time"), i -> today, 1);
      variable(store, "lat", "degrees_north", List.of("lat"), i -> 90 - 2.5 * i, LATS);
      variable(store, "lon", "degrees_east", List.of("lon"), i -> 2.5 * i, LONS);
      variable(
          store,
          "air",
          "K",
          List.of("time", "lat", "lon"),
          i ->
              Math.rint(100 * (weather(today, i / LONS, i % LONS) + random.nextGaussian(0, 0.4)))
                  / 100,
          1,
          LATS,
          LONS);
    }
  }

  /** Warm tropics, seasons and waves that travel east. */
  private static double weather(int day, int row, int column) {
    double lat = Math.toRadians(90 - 2.5 * row);
    double lon = Math.toRadians(2.5 * column);
    return 250
        + 50 * Math.cos(lat)
        - 15 * Math.sin(lat) * Math.cos(2 * Math.PI * day / 365)
        + 6 * Math.sin(2 * lat) * Math.sin(5 * lon - 0.9 * day)
        + 3 * Math.sin(7 * lat + 0.3 * day) * Math.cos(9 * lon - 1.7 * day);
  }

  private static void variable(
      Path store,
      String name,
      String units,
      List<String> dimensions,
      IntToDoubleFunction value,
      int... shape)
      throws IOException {
    int count = Arrays.stream(shape).reduce(1, Math::multiplyExact);
    ByteBuffer chunk = ByteBuffer.allocate(Float.BYTES * count).order(ByteOrder.LITTLE_ENDIAN);
    IntStream.range(0, count).forEach(i -> chunk.putFloat((float) value.applyAsDouble(i)));
    Path folder = Files.createDirectory(store.resolve(name));
    ObjectMapper json = new ObjectMapper();
    ObjectNode layout =
        json.createObjectNode().put("zarr_format", 2).put("dtype", "<f4").put("order", "C");
    layout
        .putPOJO("shape", shape)
        .putPOJO("chunks", shape)
        .putNull("compressor")
        .putNull("fill_value");
    json.writeValue(folder.resolve(".zarray").toFile(), layout);
    json.writeValue(
        folder.resolve(".zattrs").toFile(),
        Map.of("_ARRAY_DIMENSIONS", dimensions, "units", units));
    Files.write(
        folder.resolve(String.join(".", Collections.nCopies(shape.length, "0"))), chunk.array());
  }
}
