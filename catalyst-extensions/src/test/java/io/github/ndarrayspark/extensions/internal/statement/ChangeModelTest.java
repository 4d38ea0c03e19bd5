package io.github.ndarrayspark.extensions.internal.statement;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Random statements on an array and on a table, against a list of versions for each commit. */
@Tag("slow")
class ChangeModelTest extends SqlSuite {
  private static final int SEEDS = Integer.getInteger("seeds", 2);
  private static final int WIDTH = 40;

  /** A version of a cell, valid from a second on, or always if that is 0. */
  private record Cell(int x, Integer v, int from) {}

  private final Map<Long, List<Cell>> past = new TreeMap<>();
  private List<Cell> cells;
  private Random random;
  private boolean isTable;
  private String name;
  private String v;

  @Test
  void readsAtAnyPairOfTimesEqualTheModel() {
    for (int seed = 0; seed < SEEDS; seed++) {
      random = new Random(seed);
      isTable = seed % 2 == 1;
      name = "ndarray.default.change_model" + seed;
      v = "v";
      past.clear();
      cells = new ArrayList<>(IntStream.range(0, 30).mapToObj(x -> new Cell(x, x, 0)).toList());
      // So small a target makes deletes mark cells.
      run(
          "CREATE TABLE "
              + name
              + " OPTIONS (target_file_bytes '%d', %s) AS SELECT int(id) x, 0 spare, int(id) v FROM range(0, 30, 1, 1)"
                  .formatted(
                      seed % 6 < 4 ? 4096 : 1 << 26,
                      isTable ? "sort_columns 'x'" : "dimensions 'x [0, 64)', tile_extents '8'"));
      run("ALTER TABLE " + name + " DROP COLUMN spare");
      List<Integer> kinds = new ArrayList<>(IntStream.range(0, 11).boxed().toList());
      Collections.shuffle(kinds, random);
      past.put(version(), List.copyOf(cells));
      for (int kind : kinds) {
        run(step(kind).replace("@", name).replace("$v", v));
        long version = version();
        past.put(version, List.copyOf(cells));
        check(seed, version, -1);
        check(seed, anyVersion(), random.nextInt(4));
      }
    }
  }

  private long version() {
    return spark.sql("SELECT max(version) FROM NDARRAY_HISTORY('" + name + "')").first().getLong(0);
  }

  private long anyVersion() {
    return List.copyOf(past.keySet()).get(random.nextInt(past.size()));
  }

  private void check(int seed, long version, int second) {
    DataFrameReader reader = spark.read().option("versionAsOf", version);
    List<Cell> valid =
        past.get(version).stream().filter(cell -> second < 0 || cell.from() <= second).toList();
    assertThat(
            (second < 0 ? reader : reader.option("validTime", second * 1000L))
                .table(name)
                .collectAsList())
        .as("seed %d, version %d, second %d", seed, version, second)
        .containsExactlyInAnyOrderElementsOf(
            shown(valid).stream().map(cell -> RowFactory.create(cell.x(), cell.v())).toList());
  }

  private List<Cell> shown(List<Cell> versions) {
    Map<Integer, Cell> newest = new TreeMap<>();
    versions.forEach(cell -> newest.put(isTable ? newest.size() : cell.x(), cell));
    return List.copyOf(newest.values());
  }

  /** Changes the model, and returns the statement that is to do the same. */
  private String step(int kind) {
    int low = random.nextInt(WIDTH - 8);
    int rest = random.nextInt(3);
    String where = "x >= %d AND $v %% 3 = %d".formatted(low, rest);
    Predicate<Cell> passes = cell -> cell.x() >= low && cell.v() != null && cell.v() % 3 == rest;
    Map<Integer, Integer> source = new TreeMap<>();
    random.ints(6, 0, WIDTH).forEach(x -> source.put(x, random.nextInt(100)));
    String rows =
        source.entrySet().stream()
            .map(row -> "(" + row.getKey() + ", " + row.getValue() + ")")
            .collect(Collectors.joining(", ", "VALUES ", ""));
    String merge = "MERGE INTO @ t USING (" + rows + " AS v(x, $v)) s ON t.x = s.x ";
    Set<Integer> present = cells.stream().map(Cell::x).collect(Collectors.toSet());
    Runnable insertNew =
        () ->
            source.forEach(
                (x, value) -> {
                  if (!present.contains(x)) {
                    cells.add(new Cell(x, value, 0));
                  }
                });
    switch (kind) {
      case 0, 1 -> {
        source.forEach((x, value) -> cells.add(new Cell(x, value, kind * (rest + 1))));
        return "INSERT INTO @ (x, $v, _valid_from) SELECT *, %s FROM "
                .formatted(kind == 0 ? "NULL" : "timestamp_seconds(" + (rest + 1) + ")")
            + rows;
      }
      case 2 -> {
        shown(cells).stream().filter(passes).forEach(cell -> update(cell, cell.v() + 7));
        return "UPDATE @ SET $v = $v + 7 WHERE " + where;
      }
      case 3 -> {
        shown(cells).stream().filter(passes).forEach(this::delete);
        return "DELETE FROM @ WHERE " + where;
      }
      case 4 -> {
        shown(cells).stream().filter(passes).forEach(this::delete);
        source.forEach((x, value) -> cells.add(new Cell(x, value, 0)));
        return "INSERT INTO @ REPLACE WHERE " + where + " " + rows;
      }
      case 5 -> {
        shown(cells).stream()
            .filter(cell -> source.containsKey(cell.x()))
            .forEach(cell -> update(cell, source.get(cell.x())));
        insertNew.run();
        return merge + "WHEN MATCHED THEN UPDATE SET * WHEN NOT MATCHED THEN INSERT *";
      }
      case 6 -> {
        for (Cell cell : shown(cells)) {
          Integer value = source.get(cell.x());
          if (value == null ? cell.x() == low : value < 30) {
            delete(cell);
          } else if (value != null) {
            update(cell, cell.v() == null ? null : Integer.valueOf(cell.v() + value));
          } else if (cell.x() == low + 1) {
            update(cell, null);
          }
        }
        insertNew.run();
        return merge
            + "WHEN MATCHED AND s.$v < 30 THEN DELETE WHEN MATCHED THEN UPDATE SET $v = t.$v + s.$v WHEN NOT MATCHED THEN INSERT * WHEN NOT MATCHED BY SOURCE AND t.x = %d THEN DELETE WHEN NOT MATCHED BY SOURCE AND t.x = %d THEN UPDATE SET $v = NULL"
                .formatted(low, low + 1);
      }
      case 7 -> {
        v = "w";
        return "ALTER TABLE @ RENAME COLUMN v TO w";
      }
      case 8 -> {
        long version = anyVersion();
        cells = new ArrayList<>(past.get(version));
        return "RESTORE ARRAY @ TO VERSION AS OF " + version;
      }
      case 9 -> {
        shown(cells).stream().filter(cell -> source.containsKey(cell.x())).forEach(this::delete);
        return merge + "WHEN MATCHED THEN DELETE";
      }
      default -> {
        return "SELECT NDARRAY_COMPACT('@')";
      }
    }
  }

  private void update(Cell cell, Integer value) {
    if (isTable) {
      cells.remove(cell);
    }
    cells.add(new Cell(cell.x(), value, cell.from()));
  }

  private void delete(Cell cell) {
    if (isTable) {
      cells.remove(cell);
    } else {
      cells.removeIf(other -> other.x() == cell.x());
    }
  }
}
