package io.github.ndarrayspark.engine;

import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.log.ArrayLog;
import io.github.ndarrayspark.format.internal.log.Change;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.CellOrder;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.testing.TestSpark;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;

/**
 * A session with random arrays: {@code one} and {@code two} on the same dimensions, {@code mask} on
 * all but time, and the small tables {@code seasons} and {@code regions}.
 */
final class GridWorld {
  /**
   * {@code f} has full precision; {@code d} and {@code i} are often 0; {@code u} tells cells apart;
   * {@code wild} has infinities, NaN and -0.0; a few of {@code big} overflow a sum; {@code note} is
   * a digit where {@code flag} holds.
   */
  private static final List<Field> ATTRIBUTES =
      List.of(
          Field.of("f", DType.FLOAT32),
          Field.of("d", DType.FLOAT64),
          Field.of("i", DType.INT32),
          Field.of("u", DType.FLOAT64),
          Field.of("wild", DType.FLOAT64),
          Field.of("big", DType.INT64),
          Field.of("tiny", DType.INT8),
          Field.of("price", DType.decimal(7, 2)),
          Field.of("flag", DType.BOOL),
          Field.of("note", DType.STRING));

  final SparkSession spark = TestSpark.newSession();
  final List<GridAxis> axes = new ArrayList<>();
  private final Dice dice;
  private final List<String> script = new ArrayList<>();
  private final boolean hasNulls;
  private final boolean hasNans;
  private int cells;

  GridWorld(long seed) {
    dice = new Dice(seed);
    hasNulls = !dice.oneIn(3);
    hasNans = dice.oneIn(3);
    axes.add(GridAxis.time(dice));
    if (dice.oneIn(6)) {
      axes.add(GridAxis.member(dice));
    }
    axes.add(GridAxis.place("lat", dice));
    if (!dice.oneIn(5)) {
      axes.add(GridAxis.place("lon", dice));
    }
    axes.replaceAll(axis -> axis.reordered(dice));
    List<GridAxis> layout = dice.oneIn(5) ? dice.shuffled(axes) : axes;
    long tiling = seed + 1;
    create("one", dice.oneIn(4) ? varied(layout) : layout, tiling);
    create("two", dice.oneIn(2) ? varied(layout) : layout, dice.oneIn(2) ? tiling : tiling + 1);
    create("mask", dice.oneIn(2) ? varied(places()) : places(), tiling + 2);
    lookups();
    run("SET spark.sql.session.timeZone = " + dice.of("UTC", "UTC", "America/New_York"));
    run("SET spark.sql.adaptive.enabled = " + !dice.oneIn(3));
  }

  /** The dimensions of the mask. */
  List<GridAxis> places() {
    return axes.subList(1, axes.size());
  }

  /** What built this world. Labels have no DDL, so the first statement of an array is a sketch. */
  String script() {
    return script.stream()
        .map(line -> line.length() > 1500 ? line.substring(0, 1500) + " ..." : line)
        .collect(Collectors.joining(";\n"));
  }

  private List<GridAxis> varied(List<GridAxis> layout) {
    List<GridAxis> others =
        layout.stream()
            .map(axis -> dice.oneIn(2) ? axis.thinned(dice).reordered(dice) : axis)
            .toList();
    return dice.oneIn(4) ? dice.shuffled(others) : others;
  }

  /** Version 1 is the first write; overwrites and deletes may follow. */
  private void create(String name, List<GridAxis> layout, long tiling) {
    Dice tiles = new Dice(tiling);
    List<Dimension> dimensions =
        layout.stream().map(axis -> axis.dimension(tiles.pick(List.of(1, 2, 3, 5, 20)))).toList();
    CellOrder order = tiles.pick(List.of(CellOrder.values()));
    int capacity = tiles.oneIn(5) ? 7 : ArraySchema.DEFAULT_CELL_CAPACITY;
    Path folder = Path.of(spark.conf().get("spark.ndarray.warehouse"), "default", name);
    ArraySchema schema = new ArraySchema(dimensions, ATTRIBUTES, List.of(), order, false, capacity);
    ArrayLog.at(Storage.at(folder.toString(), new Configuration()))
        .commit(null, Change.create(schema, Map.of("auto_compact", "false")));
    script.add(
        "CREATE ARRAY %s DIMS (%s) ATTRS (%s) WITH (cell_order = '%s', cell_capacity = %d)"
            .formatted(
                name,
                IntStream.range(0, layout.size())
                    .mapToObj(i -> declaration(layout.get(i), dimensions.get(i)))
                    .collect(Collectors.joining(", ")),
                ATTRIBUTES.stream()
                    .map(field -> field.name() + " " + field.type())
                    .collect(Collectors.joining(", ")),
                order,
                capacity));
    write(name, layout, dice.pick(List.of(100, 100, 100, 85, 25)));
    if (dice.oneIn(3)) {
      write(
          name, layout.stream().map(axis -> axis.thinned(dice)).toList(), dice.oneIn(2) ? 100 : 20);
    }
    if (dice.oneIn(4)) {
      GridAxis axis = dice.pick(layout);
      run(
          "DELETE FROM ARRAY %s WHERE %s"
              .formatted(name, dice.of("i = 1", axis.name() + " = " + dice.pick(axis.literals()))));
    }
  }

  private static String declaration(GridAxis axis, Dimension dimension) {
    Object extent = dimension instanceof Dimension.Discrete whole ? whole.extent() : dimension;
    return "%s %s %s EXTENT %s"
        .formatted(
            axis.name(),
            axis.type(),
            axis.labelled() ? "LABELS " + axis.literals() : "DOMAIN " + dimension.domain(),
            extent);
  }

  private void write(String name, List<GridAxis> layout, int percent) {
    List<String> rows = new ArrayList<>();
    for (String place : product(layout)) {
      if (rows.isEmpty() || dice.below(100) < percent) {
        rows.add("(" + place + "'" + attributes() + "')");
      }
    }
    // One string a row: Spark is slow to analyze thousands of literals.
    String dimensions = layout.stream().map(GridAxis::name).collect(Collectors.joining(", "));
    run(
        ("INSERT INTO ARRAY %s SELECT %s, v.* FROM (SELECT *, from_csv(line, 'f FLOAT, d DOUBLE,"
                + " i INT, u DOUBLE, wild DOUBLE, big BIGINT, tiny TINYINT, price DECIMAL(7, 2),"
                + " flag BOOLEAN, note STRING') AS v FROM VALUES %s t(%2$s, line))")
            .formatted(name, dimensions, String.join(", ", rows)));
  }

  private String attributes() {
    boolean flag = dice.oneIn(2);
    return List.of(
            hasNans && dice.oneIn(40) ? "NaN" : (float) dice.real(-8, 8),
            dice.between(-12, 12) / 4.0,
            dice.between(-3, 3),
            ++cells * 7919 % 100_003 / 8.0,
            dice.oneIn(6) ? dice.of("NaN", "Inf", "-Inf", "-0.0", "0.0") : dice.between(-4, 4),
            dice.oneIn(25) ? (1L << 62) + dice.below(9) : dice.below(1000),
            dice.between(-128, 127),
            dice.between(-900, 900) / 100.0,
            flag,
            flag ? dice.below(10) : dice.of("a", "b", "fog"))
        .stream()
        .map(value -> hasNulls && dice.oneIn(9) ? "" : value.toString())
        .collect(Collectors.joining(","));
  }

  /** Each leaves some keys out. */
  private void lookups() {
    List<String> months =
        IntStream.rangeClosed(1, 12)
            .filter(month -> month == 12 || !dice.oneIn(8))
            .mapToObj(
                month ->
                    "(%d, '%s', %sD)"
                        .formatted(
                            month,
                            List.of("DJF", "MAM", "JJA", "SON").get(month % 12 / 3),
                            dice.between(1, 8) / 4.0))
            .toList();
    view("seasons", "month", months);
    List<String> regions = new ArrayList<>();
    for (String place : product(places())) {
      if (regions.isEmpty() || !dice.oneIn(5)) {
        String zone = dice.of("'land'", "'sea'", "'ice'", "CAST(NULL AS STRING)");
        regions.add("(%s%s, %sD)".formatted(place, zone, dice.between(0, 8) / 4.0));
      }
    }
    view(
        "regions",
        places().stream().map(GridAxis::name).collect(Collectors.joining(", ")),
        regions);
  }

  private void view(String name, String keys, List<String> rows) {
    run(
        "CREATE TEMPORARY VIEW %s AS SELECT * FROM VALUES %s t(%s, zone, weight)"
            .formatted(name, String.join(", ", rows), keys));
  }

  /** The coordinates of every cell, each followed by a comma. */
  private static List<String> product(List<GridAxis> layout) {
    List<String> places = List.of("");
    for (GridAxis axis : layout) {
      places =
          places.stream()
              .flatMap(place -> axis.literals().stream().map(at -> place + at + ", "))
              .toList();
    }
    return places;
  }

  private void run(String sql) {
    script.add(sql);
    spark.sql(sql);
  }
}
