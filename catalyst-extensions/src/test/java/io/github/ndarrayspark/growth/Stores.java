package io.github.ndarrayspark.growth;

import io.github.ndarrayspark.testing.TestSpark;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** Writes small Zarr stores of one variable over time and lat, as a daily delivery would bring. */
public final class Stores {
  private String timeUnits = "days since 2020-01-01";
  private String calendar = "standard";
  private String variable = "t";
  private String units = "K";
  private double[] lats = {10, 20};

  public Stores time(String since, String calendarName) {
    timeUnits = since;
    calendar = calendarName;
    return this;
  }

  public Stores variable(String name, String itsUnits) {
    variable = name;
    units = itsUnits;
    return this;
  }

  public Stores lats(double... values) {
    lats = values;
    return this;
  }

  /** A store whose value at each cell is the base, plus 100 times its step, plus its latitude. */
  public String write(double base, double... times) {
    Path store = TestSpark.temporaryDirectory().resolve("day.zarr");
    double[] values = new double[times.length * lats.length];
    Arrays.setAll(values, i -> base + 100 * Math.floorDiv(i, lats.length) + lats[i % lats.length]);
    try {
      Files.writeString(Files.createDirectory(store).resolve(".zgroup"), "{\"zarr_format\": 2}");
      String since = "%s', 'calendar': '%s".formatted(timeUnits, calendar);
      array(store.resolve("time"), "'time'", since, times, times.length);
      array(store.resolve("lat"), "'lat'", "degrees_north", lats, lats.length);
      array(store.resolve(variable), "'time', 'lat'", units, values, times.length, lats.length);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return store.toString();
  }

  private static void array(
      Path folder, String dimensions, String units, double[] values, int... shape)
      throws IOException {
    String layout =
        ("{'zarr_format': 2, 'shape': %1$s, 'chunks': %1$s, 'dtype': '<f8', 'order': 'C',"
                + " 'compressor': null, 'filters': null, 'fill_value': null}")
            .formatted(Arrays.toString(shape));
    String attributes = "{'_ARRAY_DIMENSIONS': [%s], 'units': '%s'}".formatted(dimensions, units);
    ByteBuffer bytes = ByteBuffer.allocate(8 * values.length).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asDoubleBuffer().put(values);
    Files.writeString(Files.createDirectory(folder).resolve(".zarray"), layout.replace('\'', '"'));
    Files.writeString(folder.resolve(".zattrs"), attributes.replace('\'', '"'));
    Files.write(folder.resolve(shape.length == 1 ? "0" : "0.0"), bytes.array());
  }
}
