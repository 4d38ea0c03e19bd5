package io.github.ndarrayspark.growth;

import io.github.ndarrayspark.connector.internal.catalog.ArrayNames;
import io.github.ndarrayspark.extensions.internal.statement.SqlSuite;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Random statements on an imported array, against a map of its cells for each version. */
class GrowthModelTest extends SqlSuite {
  private static final int SEEDS = Integer.getInteger("seeds", 1);
  private static final int STEPS = 30;

  private record Place(int day, double lat) {}

  /** The array from some system time on. */
  private record State(long since, Map<Place, Double> cells, Set<Integer> days) {}

  private final List<State> states = new ArrayList<>();
  private final Map<String, State> tags = new TreeMap<>();
  private final List<Double> lats = new ArrayList<>();
  private Map<Place, Double> cells;
  private Set<Integer> days;
  private Random random;

  /** Earlier states are purged. */
  private int oldest;

  @Test
  void everyRetainedTimeShowsItsCellsAndLabels() {
    for (int seed = 0; seed < SEEDS; seed++) {
      start(seed);
      for (int step = 0; step < STEPS; step++) {
        change();
        record();
        int index = random.nextInt(oldest, states.size());
        State state = states.get(index);
        long time =
            index + 1 < states.size() && random.nextBoolean()
                ? Math.max(state.since, states.get(index + 1).since - 1)
                : state.since;
        String what = "seed %d, step %d".formatted(seed, step);
        check(what, "a AS OF SYSTEM TIME " + time, state);
        rows("SELECT detail FROM NDARRAY_DESCRIBE('a', system_time => %d) LIMIT 1".formatted(time))
            .singleElement()
            .asString()
            .startsWith(state.days.size() + " labels");
      }
      check("seed " + seed, "a", states.get(states.size() - 1));
      tags.forEach((name, state) -> check(name, "a VERSION AS OF '%s'".formatted(name), state));
      run("DROP ARRAY a PURGE");
    }
  }

  private void start(int seed) {
    random = new Random(seed);
    Stream.of(states, lats).forEach(List::clear);
    tags.clear();
    oldest = 0;
    lats.addAll(List.of(10.0, 20.0));
    cells = new HashMap<>();
    days = new HashSet<>();
    run("CREATE ARRAY a FROM '%s'".formatted(delivery()));
    record();
  }

  private void change() {
    int day = random.nextInt(20);
    double lat = lats.get(random.nextInt(lats.size()));
    String time = "TIMESTAMP '2020-01-%02d'".formatted(day + 1);
    switch (random.nextInt(15)) {
      case 0, 1, 2 -> run("INSERT INTO ARRAY a FROM '%s'".formatted(delivery()));
      case 3 -> {
        run("INSERT INTO a VALUES (%s, %s, 1)".formatted(time, lat));
        put(day, lat, 1);
      }
      case 4 -> {
        run("INSERT OVERWRITE a SELECT %s, %s, 2 FROM range(1)".formatted(time, lat));
        cells.clear();
        put(day, lat, 2);
      }
      case 5 -> {
        lats.add(-1.5 * lats.size());
        run("ALTER ARRAY a ADD LABELS lat (%s)".formatted(lats.get(lats.size() - 1)));
      }
      case 6 -> {
        run("DELETE FROM a WHERE time >= %s AND lat = %s".formatted(time, lat));
        cells.keySet().removeIf(place -> place.day >= day && place.lat == lat);
      }
      case 7, 8 -> restore();
      case 9 -> {
        String name = "t" + random.nextInt(3);
        boolean drops = tags.remove(name) != null;
        run("ALTER ARRAY a %s TAG %s".formatted(drops ? "DROP" : "CREATE", name));
        if (!drops) {
          tags.put(name, states.get(states.size() - 1));
        }
      }
      case 10 -> {
        run(
            "ALTER ARRAY a SET (audit_retain_ms = 0)",
            "SELECT NDARRAY_COMPACT('a')",
            "ALTER TABLE a UNSET TBLPROPERTIES ('audit_retain_ms')");
        oldest = states.size();
      }
      case 11 -> {
        run("UPDATE a SET t = t + 1 WHERE time <= " + time);
        cells.replaceAll((place, value) -> place.day <= day ? value + 1 : value);
      }
      case 12 -> {
        run(
            ("MERGE INTO a USING (SELECT %s time, %s lat, 5 t) s ON a.time = s.time AND a.lat = s.lat"
                    + " WHEN MATCHED THEN UPDATE SET t = a.t + s.t WHEN NOT MATCHED THEN INSERT *")
                .formatted(time, lat));
        put(day, lat, cells.getOrDefault(new Place(day, lat), 0.0) + 5);
      }
      default -> run("SELECT NDARRAY_COMPACT('a')");
    }
  }

  private void restore() {
    State state = states.get(random.nextInt(oldest, states.size()));
    String target = "SYSTEM TIME AS OF " + state.since;
    if (!tags.isEmpty() && random.nextBoolean()) {
      String name = List.copyOf(tags.keySet()).get(random.nextInt(tags.size()));
      state = tags.get(name);
      target = "'" + name + "'";
    }
    run("RESTORE ARRAY a TO " + target);
    cells = new HashMap<>(state.cells);
  }

  /** Writes a store of up to three days, in any order, and takes them into the model. */
  private String delivery() {
    double[] times = random.ints(3, 0, 20).distinct().asDoubleStream().toArray();
    double base = 1000.0 * random.nextInt(100);
    for (int step = 0; step < times.length; step++) {
      for (double lat : lats) {
        put((int) times[step], lat, base + 100 * step + lat);
      }
    }
    return new Stores()
        .lats(lats.stream().mapToDouble(Double::doubleValue).toArray())
        .write(base, times);
  }

  private void put(int day, double lat, double value) {
    cells.put(new Place(day, lat), value);
    days.add(day);
  }

  private void record() {
    long since = ArrayNames.of(spark).open("a").snapshot().systemTime();
    states.add(new State(since, Map.copyOf(cells), Set.copyOf(days)));
  }

  private void check(String what, String from, State state) {
    rows("SELECT day(time) - 1, lat, t FROM " + from)
        .as("%s: %s", what, from)
        .containsExactlyInAnyOrderElementsOf(
            state.cells.entrySet().stream()
                .map(
                    cell -> cell.getKey().day + " | " + cell.getKey().lat + " | " + cell.getValue())
                .toList());
  }
}
