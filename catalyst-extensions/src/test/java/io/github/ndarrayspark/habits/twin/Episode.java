package io.github.ndarrayspark.habits.twin;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.connector.internal.catalog.ArrayNames;
import io.github.ndarrayspark.testing.TestSpark;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Random statements in a fresh session, each run on Spark and on the twins. */
final class Episode implements AutoCloseable {
  private static final String COLUMNS =
      " DIMS (x INT32 DOMAIN [0, 6), y INT32 DOMAIN [0, 6)) ATTRS (v INT64)";

  private final SparkSession spark = TestSpark.newSession();
  private final List<String> history = new ArrayList<>();
  private final World world;
  private final Queries queries;
  private final Random random;
  private int cached;

  Episode(long seed) {
    random = new Random(new SplittableRandom(seed).nextLong());
    world =
        new World(
            random,
            spark.conf().get("spark.ndarray.warehouse"),
            TestSpark.temporaryDirectory().toString());
    queries = new Queries(world);
    // Compiling each query takes most of its time, so only some episodes do.
    boolean compiles = seed % 8 == 7;
    spark.conf().set("spark.sql.codegen.wholeStage", compiles);
    spark.conf().set("spark.sql.codegen.factoryMode", compiles ? "FALLBACK" : "NO_CODEGEN");
    spark.conf().set("spark.sql.adaptive.enabled", seed % 4 == 1);
    spark.conf().set("spark.sql.shuffle.partitions", 1);
  }

  /** Runs at least this many statements after making the tables. A failure lists them all. */
  int run(int statements) {
    try {
      createTables();
      int start = history.size();
      while (history.size() - start < statements) {
        step();
      }
      for (Twin table : List.of(world.a, world.b, world.lab, world.log, world.decoy)) {
        check(new Source(table.fullName, false, table::rows));
      }
      return history.size() - start;
    } catch (Exception | AssertionError e) {
      throw new AssertionError(e.getMessage() + "\nafter\n" + String.join(";\n", history), e);
    }
  }

  @Override
  public void close() {
    spark.catalog().clearCache();
    spark.sql("USE " + World.Place.DEFAULT.sql);
    spark.sql("DROP DATABASE IF EXISTS twin_staging CASCADE");
  }

  private void createTables() {
    sql("CREATE DATABASE twin_staging");
    sql("CREATE NAMESPACE ndarray.lab");
    sql("CREATE ARRAY a" + COLUMNS + " TILE_EXTENTS (2, 3)");
    sql("CREATE ARRAY b" + COLUMNS + " TILE_EXTENTS (6, 6)");
    sql("CREATE ARRAY lab.a" + COLUMNS + " TILE_EXTENTS (4, 1) LOCATION '" + world.lab.path + "'");
    sql(
        "CREATE TABLE twin_staging.log (x INT, y INT, v BIGINT) USING ndarray LOCATION '"
            + world.log.path
            + "'");
    sql("CREATE TABLE twin_staging.a (x INT, y INT, v BIGINT) USING parquet");
    for (Twin table : List.of(world.a, world.b, world.lab, world.log, world.decoy)) {
      table.set(world.cells(60));
      sql("INSERT INTO " + table.fullName + " " + values(table.rows()));
    }
  }

  private void step() {
    Twin table = world.table();
    switch (random.nextInt(24)) {
      case 0, 1, 2 -> insert(table);
      case 3 -> insertQuery(table);
      case 4 -> delete(table);
      case 5 -> deleteThroughView(table);
      case 6, 7 -> view();
      case 8, 9 -> cache();
      case 10, 11 -> {
        world.place = world.pick(List.of(World.Place.values()));
        sql("USE " + world.place.sql);
      }
      case 12, 13 -> upkeep(table);
      case 14 -> update(table);
      case 15 -> merge(table);
      default -> check(queries.source(random.nextInt(3)));
    }
  }

  private void check(Source source) {
    assertThat(TestSpark.rows(sql(source.query())))
        .containsExactlyInAnyOrderElementsOf(source.rows().stream().map(Cell::toString).toList());
  }

  private void insert(Twin table) {
    List<Cell> cells = world.cells(12);
    if (random.nextInt(3) == 0) {
      history.add("-- save " + values(cells) + " to " + table.path);
      spark
          .sql(values(cells))
          .toDF("x", "y", "v")
          .write()
          .format("ndarray")
          .mode("append")
          .save(table.path);
    } else {
      sql("INSERT INTO " + target(table) + " " + values(cells));
    }
    table.insert(cells);
  }

  private void insertQuery(Twin table) {
    Source source = queries.perCell(queries.source(random.nextInt(2)));
    List<Cell> cells = source.rows();
    boolean overwrites = random.nextBoolean();
    sql("INSERT " + (overwrites ? "OVERWRITE " : "INTO ") + target(table) + " " + source.query());
    if (overwrites) {
      table.set(List.of());
    }
    table.insert(cells);
  }

  private void delete(Twin table) {
    Condition where = queries.condition("d", 1);
    sql("DELETE FROM " + target(table) + " d WHERE " + where.sql());
    remove(table, where);
  }

  private void update(Twin table) {
    Condition where = queries.condition("d", 1);
    sql("UPDATE " + world.plainName(table) + " d SET v = d.x + d.v % 3 WHERE " + where.sql());
    Predicate<Cell> holds = where.holds();
    table.set(
        table.rows().stream()
            .map(
                cell ->
                    holds.test(cell) && cell.v() != null
                        ? cell.with(cell.x() + cell.v() % 3)
                        : cell)
            .toList());
  }

  private void merge(Twin table) {
    Source source = queries.perCell(queries.source(0));
    Condition goes = queries.condition("d", 0);
    List<Cell> given = source.rows();
    sql(
        """
        MERGE INTO %s d USING %s s ON d.x = s.x AND d.y = s.y
        WHEN MATCHED AND %s THEN DELETE WHEN MATCHED THEN UPDATE SET v = s.v WHEN NOT MATCHED THEN INSERT *"""
            .formatted(world.plainName(table), source.sql(), goes.sql()));
    List<Cell> merged = new ArrayList<>();
    for (Cell cell : table.rows()) {
      Optional<Cell> match = given.stream().filter(cell::isAt).findAny();
      if (match.isEmpty() || !goes.holds().test(cell)) {
        merged.add(match.orElse(cell));
      }
    }
    given.stream().filter(cell -> table.rows().stream().noneMatch(cell::isAt)).forEach(merged::add);
    table.set(merged);
  }

  private void deleteThroughView(Twin table) {
    Condition shown = queries.condition("d", 0);
    Condition where = queries.condition("d", 0);
    String name = world.newName("part");
    String definition =
        name + " AS (SELECT * FROM " + world.plainName(table) + " d WHERE " + shown.sql() + ")";
    boolean isCte = random.nextBoolean();
    if (!isCte) {
      sql("CREATE TEMP VIEW " + definition);
    }
    boolean whole = random.nextBoolean();
    sql(
        (isCte ? "WITH " + definition + " " : "")
            + "DELETE FROM "
            + name
            + (whole ? "" : " d WHERE " + where.sql()));
    remove(table, whole ? shown : shown.and(where));
  }

  private void view() {
    Source source = queries.source(random.nextInt(2));
    boolean isTemporary = source.isTemporary() || random.nextBoolean();
    String name = world.newName(isTemporary ? "view" : World.Place.STAGING.sql + ".view");
    sql("CREATE " + (isTemporary ? "TEMP " : "") + "VIEW " + name + " AS " + source.query());
    world.views.add(new Source(name, isTemporary, source.twin()));
  }

  private void cache() {
    if (++cached % 5 == 0) {
      sql("CLEAR CACHE");
    }
    Source source = queries.source(random.nextInt(2));
    String name = world.newName("cached");
    switch (random.nextInt(4)) {
      case 0 -> sql("CACHE LAZY TABLE " + name + " AS " + source.query());
      case 1 -> {
        sql(source.query()).cache().createOrReplaceTempView(name);
        history.add(history.remove(history.size() - 1) + " -- as the cached DataFrame " + name);
      }
      case 2 -> {
        Twin table = world.table();
        history.add("-- load and cache " + table.path + " as " + name);
        spark.read().format("ndarray").load(table.path).cache().createOrReplaceTempView(name);
        source = new Source(name, true, table::rows);
      }
      default -> {
        sql("CACHE LAZY TABLE " + world.plainName(world.table()));
        return;
      }
    }
    world.views.add(new Source(name, true, source.twin()));
    check(world.views.get(world.views.size() - 1));
  }

  /** Statements that change no table's rows. */
  private void upkeep(Twin table) {
    switch (random.nextInt(6)) {
      case 0 -> sql("SELECT NDARRAY_COMPACT('" + world.arrayName(table) + "')");
      case 1 -> sql("REFRESH TABLE " + world.plainName(table));
      case 2 -> sql("UNCACHE TABLE " + world.plainName(table));
      case 3 -> {
        long now = ArrayNames.resolve(spark, table.path).log().latest().systemTime();
        List<Cell> rows = table.rows();
        world.past.add(new Source(table.fullName + " AS OF SYSTEM TIME " + now, false, () -> rows));
      }
      default ->
          sql(
              "DROP TABLE IF EXISTS "
                  + (world.place == World.Place.DEFAULT ? "log" : "b")
                  + " PURGE");
    }
  }

  private String target(Twin table) {
    String name = world.arrayName(table);
    return random.nextBoolean()
        ? world.plainName(table)
        : "ARRAY " + (name.contains("/") ? "'" + name + "'" : name);
  }

  private static void remove(Twin table, Condition where) {
    table.set(table.rows().stream().filter(where.holds().negate()).toList());
  }

  private static String values(List<Cell> cells) {
    return cells.stream().map(Cell::sql).collect(Collectors.joining(", ", "VALUES ", ""));
  }

  private Dataset<Row> sql(String statement) {
    history.add(statement);
    return spark.sql(statement);
  }
}
