package io.github.ndarrayspark.benchmarks.archive;

import io.github.ndarrayspark.benchmarks.Bench;
import io.github.ndarrayspark.benchmarks.Folders;
import io.github.ndarrayspark.benchmarks.Measure;
import io.github.ndarrayspark.benchmarks.Result;
import io.github.ndarrayspark.benchmarks.Suite;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** An archive of 2,000 daily appends, beside a new one and beside one import of the same days. */
public final class AppendSuite implements Suite {
  private static final double TARGET = 1.5;

  private Bench bench;
  private Deliveries deliveries;

  @Override
  public void run(Bench given) throws Exception {
    bench = given;
    int days = bench.scale(2000, 14);
    int more = bench.scale(128, 2);
    deliveries =
        new Deliveries(bench.cached("deliveries", path -> new Deliveries(path).write(days + more)));
    Path kept = bench.cachedArray("archive", path -> start(path, days));
    Path archive = bench.fresh("archive");
    org.apache.commons.io.FileUtils.copyDirectory(kept.toFile(), archive.toFile());
    Path bulk = bench.fresh("bulk");
    String all = bench.quick() ? "00{0?,1[0-3]}.zarr" : "[01]*.zarr";
    sql("CREATE ARRAY '%s' FROM '%s/%s'".formatted(bulk, deliveries.folder(), all));

    compareSizes(archive, bulk, days);
    compareSeries(archive, bulk, days);
    compareAppends(archive, days, more);
  }

  private void compareSizes(Path archive, Path bulk, int days) throws Exception {
    long unvacuumed = Folders.size(archive);
    sql("SELECT NDARRAY_VACUUM('%s', false, 0)".formatted(archive));
    bench.size(
        "Size after %,d appends, log included".formatted(days),
        Folders.size(archive),
        "one import",
        Folders.size(bulk),
        TARGET);
    List<Path> entries;
    try (Stream<Path> files = Files.walk(archive.resolve("_log"))) {
      entries = files.filter(file -> file.toString().endsWith(".commit")).sorted().toList();
    }
    long[] halves = new long[2];
    for (int i = 0; i < entries.size(); i++) {
      halves[2 * i / entries.size()] += Files.size(entries.get(i));
    }
    bench.size(
        "Log of the second half of the appends", halves[1], "the first half", halves[0], TARGET);
    bench.note(
        "With the compacted files that stay for file_grace_ms, the archive took %.1f times the import."
            .formatted((double) unvacuumed / (double) Folders.size(bulk)));
  }

  private void compareSeries(Path archive, Path bulk, int days) throws Exception {
    String series =
        "SELECT time, air FROM NDARRAY_SLICE('%s', {lat: [50, 51), lon: [10, 11)}) ORDER BY time";
    Result race =
        bench
            .race("A point's time series after %,d appends".formatted(days))
            .ours(bench.sql(series.formatted(archive)))
            .peer("one import", bench.sql(series.formatted(bulk)))
            .rounds(2, bench.scale(31, 1))
            .measure()
            .get(0);
    report(race.work(), race.ours(), race.peerName(), race.peer());
  }

  /** The two take turns, so that they meet the same JVM. A spare array warms it up. */
  private void compareAppends(Path archive, int days, int count) {
    start(bench.fresh("spare"), count);
    Path young = bench.fresh("young");
    start(young, 1);
    double[][] millis = new double[2][count];
    for (int i = 0; i < count; i++) {
      millis[0][i] = append(archive, days + i);
      millis[1][i] = append(young, 1 + i);
    }
    String peer = "the first " + count;
    String work = "An append after %,d".formatted(days);
    report(work, Measure.of(millis[0], "ms"), peer, Measure.of(millis[1], "ms"));
    report(work + ", mean with compaction", mean(millis[0]), peer, mean(millis[1]));
  }

  private void start(Path array, int days) {
    sql("CREATE ARRAY '%s' FROM '%s'".formatted(array, deliveries.day(0)));
    IntStream.range(1, days).forEach(day -> append(array, day));
  }

  private double append(Path array, int day) {
    long start = System.nanoTime();
    sql("INSERT INTO ARRAY '%s' FROM '%s'".formatted(array, deliveries.day(day)));
    return (double) (System.nanoTime() - start) / 1e6;
  }

  private void sql(String statement) {
    bench.spark().sql(statement).collect();
  }

  private static Measure mean(double[] millis) {
    return Measure.exactly(Arrays.stream(millis).average().orElseThrow(), "ms");
  }

  private void report(String work, Measure ours, String peerName, Measure peer) {
    bench.report(new Result(work, ours, peerName, peer, Result.Sense.SHARE, TARGET));
  }
}
