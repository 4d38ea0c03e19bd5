package io.github.ndarrayspark.habits.twin;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** The tables and views of one run, and the ways to name them from the current namespace. */
final class World {
  /** The current namespace. */
  enum Place {
    DEFAULT("spark_catalog.default"),
    STAGING("spark_catalog.twin_staging"),
    LAB("ndarray.lab");

    final String sql;

    Place(String sql) {
      this.sql = sql;
    }
  }

  final Random random;
  final Twin a;
  final Twin b;
  final Twin lab;
  final Twin log;

  /** A Parquet table that is called {@code a} too, and never changes. */
  final Twin decoy = new Twin(Place.STAGING.sql + ".a", null, false);

  final List<Source> views = new ArrayList<>();

  /** Reads as of earlier commits. */
  final List<Source> past = new ArrayList<>();

  Place place = Place.DEFAULT;
  private int names;

  World(Random random, String warehouse, String elsewhere) {
    this.random = random;
    a = new Twin("ndarray.default.a", warehouse + "/default/a", true);
    b = new Twin("ndarray.default.b", warehouse + "/default/b", true);
    lab = new Twin("ndarray.lab.a", elsewhere + "/lab", true);
    log = new Twin(Place.STAGING.sql + ".log", elsewhere + "/log", false);
  }

  Twin table() {
    return pick(List.of(a, a, a, b, lab, log));
  }

  Twin array() {
    return pick(List.of(a, a, b, lab));
  }

  /** A name or a path for plain SQL. */
  String plainName(Twin table) {
    Map<Twin, String> bare =
        switch (place) {
          case DEFAULT -> Map.of(a, "a", b, "b", log, "twin_staging.log");
          case STAGING -> Map.of(decoy, "a", b, "b", log, "log");
          case LAB -> Map.of(lab, "a");
        };
    return switch (random.nextInt(table.path == null ? 3 : 4)) {
      case 0 -> table.fullName;
      case 3 -> "ndarray.`" + table.path + "`";
      default -> bare.getOrDefault(table, table.fullName);
    };
  }

  /** A name or a path for ARRAY statements and NDARRAY functions. */
  String arrayName(Twin table) {
    Map<Twin, String> bare =
        place == Place.LAB
            ? Map.of(lab, "a", a, "default.a")
            : Map.of(a, "a", b, "b", lab, "lab.a");
    return pick(List.of(table.fullName, table.path, bare.getOrDefault(table, table.fullName)));
  }

  String newName(String prefix) {
    return prefix + names++;
  }

  int coordinate() {
    return random.nextInt(Cell.SIDE);
  }

  /** A few cells, no two at one place. */
  List<Cell> cells(int most) {
    return random
        .ints(1 + random.nextInt(most), 0, Cell.SIDE * Cell.SIDE)
        .distinct()
        .mapToObj(
            at ->
                new Cell(
                    at / Cell.SIDE,
                    at % Cell.SIDE,
                    random.nextInt(6) == 0 ? null : (long) random.nextInt(10)))
        .toList();
  }

  <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
