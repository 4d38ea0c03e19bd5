package io.github.ndarrayspark.format.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.format.internal.compute.Arithmetic;
import io.github.ndarrayspark.format.internal.compute.Measure;
import io.github.ndarrayspark.format.internal.compute.Pairing;
import io.github.ndarrayspark.format.internal.compute.PairingReader;
import io.github.ndarrayspark.format.internal.compute.Reducer;
import io.github.ndarrayspark.format.internal.compute.Reduction;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.scan.Query;
import io.github.ndarrayspark.format.internal.scan.ReadTime;
import io.github.ndarrayspark.format.internal.scan.ScanPlan;
import io.github.ndarrayspark.format.internal.scan.Selection;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.write.CompactionPlan;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Random histories of random arrays, against a naive list of versions. */
class EngineModelTest {
  private static final int SEEDS = Integer.getInteger("seeds", 30);

  @TempDir Path folder;

  @Test
  void readsAtAnyPairOfTimesEqualTheModel() {
    for (int seed = 0; seed < SEEDS; seed++) {
      Draws draws = new Draws(new Random(seed), true);
      ModelledArray array = new ModelledArray(folder.resolve("a" + seed), draws, draws.schema);
      array.write(false, false);
      for (int step = 0; step < 9; step++) {
        change(array, draws);
        for (int read = 0; read < 4; read++) {
          ReadTime time = array.anyTime();
          Draws.Condition condition = draws.condition(draws.schema.columnCount(), 2);
          assertThat(sorted(array.read(time, condition.filter())))
              .as("seed %d, step %d, at %s", seed, step, time)
              .isEqualTo(sorted(array.expected(time, condition)));
        }
      }
      array.purge();
      assertThat(array.log.latest().files().stream().mapToLong(DataFile::cells).sum())
          .as("versions left by a purge, seed %d", seed)
          .isEqualTo(array.neededVersions());
      assertThat(CompactionPlan.full(array.log.latest(), 0).groups())
          .as("work left by a compaction, seed %d", seed)
          .isEmpty();
    }
  }

  @Test
  void reductionsEqualTheModel() {
    for (int seed = 0; seed < SEEDS; seed++) {
      Draws draws = new Draws(new Random(1000 + seed), true);
      ModelledArray array = history(folder.resolve("r" + seed), draws, draws.schema);
      int v = draws.schema.rank();
      List<Measure> measures =
          new ArrayList<>(
              List.of(
                  new Measure(Measure.Kind.COUNT_ALL, 0), new Measure(Measure.Kind.COUNT, v + 2)));
      for (Measure.Kind kind :
          List.of(Measure.Kind.SUM, Measure.Kind.AVG, Measure.Kind.MIN, Measure.Kind.MAX)) {
        measures.addAll(List.of(new Measure(kind, v), new Measure(kind, v + 1)));
      }
      for (int read = 0; read < 8; read++) {
        List<Integer> axes =
            new ArrayList<>(
                IntStream.range(0, v).filter(axis -> draws.random.nextBoolean()).boxed().toList());
        Collections.shuffle(axes, draws.random);
        Reduction reduction = new Reduction(axes, measures);
        Draws.Condition condition = draws.condition(draws.schema.columnCount(), read % 2);
        Query query =
            new Query(draws.schema, array.anyTime(), condition.filter(), reduction.columns());
        Map<List<Object>, List<List<Object>>> groups =
            new HashMap<>(axes.isEmpty() ? Map.of(List.of(), new ArrayList<>()) : Map.of());
        array
            .expected(query.time(), condition)
            .forEach(
                row ->
                    groups
                        .computeIfAbsent(
                            axes.stream().map(row::get).toList(), key -> new ArrayList<>())
                        .add(row));
        List<List<Object>> expected =
            groups.entrySet().stream()
                .map(
                    group ->
                        Stream.concat(
                                group.getKey().stream(),
                                measures.stream().map(measure -> naive(measure, group.getValue())))
                            .toList())
                .toList();
        assertThat(sorted(reduce(array, query, reduction)))
            .as("seed %d, read %d", seed, read)
            .isEqualTo(sorted(expected));
      }
    }
  }

  @Test
  void elementwiseEqualsAFullOuterJoinUnderAnyTilings() {
    for (int seed = 0; seed < SEEDS; seed++) {
      Draws draws = new Draws(new Random(2000 + seed), false);
      ModelledArray left = history(folder.resolve("left" + seed), draws, draws.schema);
      ModelledArray right =
          history(
              folder.resolve("right" + seed),
              draws,
              seed % 2 == 0 ? draws.schema : draws.retiled());
      int n = draws.schema.rank() + 1;
      for (int read = 0; read < 4; read++) {
        Long fill = read % 2 == 0 ? null : 5L;
        Draws.Condition condition = draws.condition(draws.schema.rank(), 1);
        Query first = new Query(left.schema, left.anyTime(), condition.filter(), List.of(n));
        Query second = new Query(right.schema, right.anyTime(), condition.filter(), List.of(n));
        Map<List<Object>, Number[]> pairs = new HashMap<>();
        left.expected(first.time(), condition)
            .forEach(
                row -> pairs.put(left.coordinates(row), new Number[] {(Number) row.get(n), fill}));
        right
            .expected(second.time(), condition)
            .forEach(
                row ->
                    pairs
                            .computeIfAbsent(
                                left.coordinates(row), key -> new Number[] {fill, null})[1] =
                        (Number) row.get(n));
        List<List<Object>> expected = new ArrayList<>();
        pairs.forEach(
            (place, pair) ->
                expected.add(
                    Stream.concat(
                            place.stream(),
                            Stream.of(
                                pair[0] == null || pair[1] == null
                                    ? null
                                    : (Object) (pair[0].longValue() - pair[1].longValue())))
                        .toList()));
        assertThat(sorted(subtract(left, first, right, second, fill)))
            .as("seed %d, read %d", seed, read)
            .isEqualTo(sorted(expected));
      }
    }
  }

  private static ModelledArray history(Path folder, Draws draws, ArraySchema schema) {
    ModelledArray array = new ModelledArray(folder, draws, schema);
    array.write(false, false);
    IntStream.range(0, draws.random.nextInt(4)).forEach(step -> change(array, draws));
    return array;
  }

  private static void change(ModelledArray array, Draws draws) {
    switch (draws.random.nextInt(14)) {
      case 0, 1 -> array.delete(draws.condition(draws.schema.columnCount(), 1));
      case 2 -> array.write(true, draws.random.nextBoolean());
      case 3, 4 -> array.compactSome();
      case 5 -> array.compact();
      case 6 -> array.purge();
      default -> array.write(false, draws.random.nextBoolean());
    }
  }

  private static List<List<Object>> reduce(ModelledArray array, Query query, Reduction reduction) {
    List<List<Object>> rows = new ArrayList<>();
    Reducer reducer =
        new Reducer(
            array.files(), query, ScanPlan.of(query, array.log.latest()).whole(), reduction, true);
    for (List<Vector> batch = reducer.next(); batch != null; batch = reducer.next()) {
      for (int i = 0; i < reduction.axes().size(); i++) {
        batch.set(i, array.schema.shown(reduction.axes().get(i), batch.get(i)));
      }
      rows.addAll(ModelledArray.rows(batch));
    }
    return rows;
  }

  private static List<List<Object>> subtract(
      ModelledArray left, Query first, ModelledArray right, Query second, Long fill) {
    Arithmetic arithmetic =
        new Arithmetic(Arithmetic.Operation.SUBTRACT, DType.INT32, DType.INT32, fill);
    List<List<Object>> rows = new ArrayList<>();
    for (Pairing task :
        Pairing.plan(
            ScanPlan.of(first, left.log.latest()), ScanPlan.of(second, right.log.latest()), 2)) {
      PairingReader reader =
          new PairingReader(
              task,
              arithmetic,
              (task.isLeft() ? left : right).files(),
              (task.isLeft() ? right : left).files());
      for (PairingReader.Result result = reader.next(); result != null; result = reader.next()) {
        Selection cells = result.cells();
        Stream<Vector> places =
            IntStream.range(0, left.schema.rank())
                .mapToObj(axis -> left.schema.shown(axis, cells.column(axis, new Scratch())));
        rows.addAll(ModelledArray.rows(Stream.concat(places, Stream.of(result.values())).toList()));
      }
    }
    return rows;
  }

  /** The values drawn add up exactly in any order. */
  private static Object naive(Measure measure, List<List<Object>> rows) {
    List<Object> values =
        rows.stream().map(row -> row.get(measure.column())).filter(Objects::nonNull).toList();
    if (measure.kind() == Measure.Kind.COUNT_ALL || measure.kind() == Measure.Kind.COUNT) {
      return (long) (measure.kind() == Measure.Kind.COUNT ? values : rows).size();
    } else if (values.isEmpty()) {
      return null;
    }
    boolean real = values.get(0) instanceof Double;
    double sum =
        values.stream().map(value -> ((Number) value).doubleValue()).reduce(0.0, Double::sum);
    Object extreme =
        measure.kind() == Measure.Kind.MIN
            ? Collections.min(values, Draws::compare)
            : Collections.max(values, Draws::compare);
    return switch (measure.kind()) {
      case SUM -> real ? (Object) sum : (Object) (long) sum;
      case AVG -> sum / values.size();
      default -> real ? (Object) ((Double) extreme + 0.0) : extreme;
    };
  }

  private static List<String> sorted(List<List<Object>> rows) {
    return rows.stream().map(Object::toString).sorted().toList();
  }
}
