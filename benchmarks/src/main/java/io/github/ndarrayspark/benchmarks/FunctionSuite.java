package io.github.ndarrayspark.benchmarks;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.storage.StorageLevel;

/**
 * Array functions against the best of several spellings in stock Spark. Both sides read the same
 * table cached in memory, the cheapest scan that Spark has.
 */
final class FunctionSuite implements Suite {
  private static final double TARGET = 3;

  /** That scan takes about as long as our side's work, unless each row is used several times. */
  private static final String REPEATED = " FROM arrays LATERAL VIEW explode(sequence(0, 15)) AS k";

  private record Spelling(String name, String query) {}

  @Override
  public void run(Bench bench) throws Exception {
    sliceSum(bench);
    multiplyAdd(bench);
    matmul(bench);
    cellSums(bench, "DOUBLE", " FROM arrays", "");
    // Spark has a function of its own for floats, which is quick enough for the scan to hide it.
    cellSums(bench, "FLOAT", REPEATED, ", 16 times a row");
  }

  private static void sliceSum(Bench bench) throws Exception {
    String query = "SELECT sum(%s)" + REPEATED;
    String rows = "slice(m, k + 1, 240)";
    String row = "slice(r, k + 1, 240)";
    String add = "(s, x) -> s + x";
    race(
        bench,
        "Sum of a 2-D slice, 16 of 240 x 240 from each matrix",
        bench.scale(256, 4),
        matrix(256, 1) + " m",
        query.formatted("array_sum(m[k : k + 240, k : k + 240])"),
        new Spelling(
            "aggregate over slice",
            query.formatted(
                "aggregate(%s, 0D, (t, r) -> aggregate(%s, t, %s))".formatted(rows, row, add))),
        new Spelling(
            "aggregate over indexes",
            query.formatted(
                "aggregate(%s, 0D, (t, r) -> aggregate(sequence(k, k + 239), t, (s, j) -> s + r[j]))"
                    .formatted(rows))),
        new Spelling(
            "aggregate over flatten",
            query.formatted(
                "aggregate(flatten(transform(%s, r -> %s)), 0D, %s)".formatted(rows, row, add))),
        new Spelling(
            "explode",
            query.formatted("x")
                + " LATERAL VIEW explode(%s) AS r LATERAL VIEW explode(%s) AS x"
                    .formatted(rows, row)),
        new Spelling(
            "posexplode",
            query.formatted("x")
                + " LATERAL VIEW posexplode(m) AS i, r LATERAL VIEW posexplode(r) AS j, x"
                + " WHERE i >= k AND i < k + 240 AND j >= k AND j < k + 240"));
  }

  private static void multiplyAdd(Bench bench) throws Exception {
    String query = "SELECT sum((%s)[id + k])" + REPEATED;
    race(
        bench,
        "a * b + c on 4,096 doubles, 16 times a row",
        bench.scale(1024, 16),
        vector(4096, 1) + " a, " + vector(4096, 2) + " b, " + vector(4096, 3) + " c",
        query.formatted("a * b + c"),
        new Spelling("transform", query.formatted("transform(a, (x, i) -> x * b[i] + c[i])")),
        new Spelling(
            "zip_with",
            query.formatted("zip_with(zip_with(a, b, (x, y) -> x * y), c, (x, y) -> x + y)")),
        new Spelling(
            "arrays_zip", query.formatted("transform(arrays_zip(a, b, c), z -> z.a * z.b + z.c)")));
  }

  private static void matmul(Bench bench) throws Exception {
    String query = "SELECT sum(%s[id %% 64][id %% 61]) FROM arrays";
    String indexes = "sequence(0, 63)";
    String columns = "transform(%s, j -> transform(b, r -> r[j]))".formatted(indexes);
    race(
        bench,
        "matmul of 64 x 64 doubles",
        bench.scale(256, 4),
        matrix(64, 1) + " a, " + matrix(64, 2) + " b",
        query.formatted("matmul(a, b)"),
        new Spelling(
            "aggregate over indexes",
            query.formatted(
                "transform(a, r -> transform(%s, j -> aggregate(%s, 0D, (s, k) -> s + r[k] * b[k][j])))"
                    .formatted(indexes, indexes))),
        new Spelling(
            "aggregate over columns",
            query.formatted(
                "transform(array(%s), t -> transform(a, r -> transform(t, c -> aggregate(%s, 0D, (s, k) -> s + r[k] * c[k]))))[0]"
                    .formatted(columns, indexes))),
        new Spelling(
            "aggregate over rows",
            query.formatted(
                "transform(a, r -> aggregate(%s, array_repeat(0D, 64), (s, k) -> transform(b[k], (x, j) -> s[j] + r[k] * x)))"
                    .formatted(indexes))));
  }

  private static void cellSums(Bench bench, String type, String from, String remark)
      throws Exception {
    int length = bench.scale(1024, 32);
    String sums =
        IntStream.range(0, length)
            .mapToObj(i -> "sum(a[" + i + "])")
            .collect(Collectors.joining(", "));
    race(
        bench,
        String.format(
            Locale.ROOT,
            "array_elem_sum of %,d %ss%s",
            length,
            type.toLowerCase(Locale.ROOT),
            remark),
        bench.scale(49152, 64),
        "CAST(%s AS ARRAY<%s>) a".formatted(vector(length, 1), type),
        "SELECT array_elem_sum(a)" + from,
        new Spelling(
            "posexplode",
            "SELECT sort_array(collect_list(struct(i, s))).s FROM"
                + " (SELECT i, sum(x) s"
                + from
                + " LATERAL VIEW posexplode(a) AS i, x GROUP BY i)"),
        new Spelling("a sum for each cell", "SELECT array(" + sums + ")" + from),
        new Spelling("vector_sum", "SELECT vector_sum(CAST(a AS ARRAY<FLOAT>))" + from));
  }

  /** Small whole numbers, whose sums are exact in any order, and even as floats. */
  private static String vector(int length, int seed) {
    return "transform(sequence(1, %d), j -> double((id + j * %d) %% 17))".formatted(length, seed);
  }

  private static String matrix(int side, int seed) {
    return "transform(sequence(1, %d), i -> transform(sequence(1, %d), j -> double((id + i + j * %d) %% 17)))"
        .formatted(side, side, seed);
  }

  /** Tries every spelling on some rows, then races the fastest, and a close second, on all. */
  private static void race(
      Bench bench, String work, int rows, String columns, String ours, Spelling... spellings)
      throws Exception {
    Dataset<Row> all = cache(bench, rows, columns);
    try {
      all.where("id < " + Math.max(1, rows / 16)).createOrReplaceTempView("arrays");
      Race heat = bench.race(work).ours(bench.sql(ours)).rounds(1, 1);
      for (Spelling spelling : spellings) {
        heat.peer(spelling.name, bench.sql(spelling.query));
      }
      List<Result> times = heat.measure();
      all.createOrReplaceTempView("arrays");
      Race race = bench.race(work).ours(bench.sql(ours)).target(TARGET);
      double best = times.stream().mapToDouble(Result::advantage).min().orElseThrow();
      IntStream.range(0, spellings.length)
          .boxed()
          .filter(i -> times.get(i).advantage() <= 1.5 * best)
          .sorted(Comparator.comparingDouble(i -> times.get(i).advantage()))
          .limit(2)
          .forEach(i -> race.peer("Spark, " + spellings[i].name, bench.sql(spellings[i].query)));
      race.run();
    } finally {
      all.unpersist(true);
    }
  }

  private static Dataset<Row> cache(Bench bench, int rows, String columns) {
    String query = "SELECT int(id) id, %s FROM range(0, %d, 1, %d)";
    return bench
        .spark()
        .sql(query.formatted(columns, rows, bench.options().threads()))
        .persist(StorageLevel.MEMORY_ONLY());
  }
}
