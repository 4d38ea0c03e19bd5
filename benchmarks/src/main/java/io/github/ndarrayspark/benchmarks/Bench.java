package io.github.ndarrayspark.benchmarks;

import io.github.ndarrayspark.format.ArrayException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** What a suite works with: Spark, a place for its data, and the report. */
public final class Bench implements AutoCloseable {
  /** Writes data at a path that does not exist yet. */
  @FunctionalInterface
  public interface Generator {
    void write(Path path) throws Exception;
  }

  private final Options options;
  private final Report report = new Report();
  private SparkSession spark;
  private Path temporary;

  Bench(Options options) {
    this.options = options;
  }

  public Options options() {
    return options;
  }

  public boolean quick() {
    return options.quick();
  }

  /** The first size in a full run and the second in a quick one. */
  public int scale(int full, int quick) {
    return quick() ? quick : full;
  }

  /** A local session with our extensions. Suites share it, so they restore what they set. */
  public SparkSession spark() {
    if (spark == null) {
      spark =
          SparkSession.builder()
              .master("local[" + options.threads() + "]")
              .appName("ndarray-bench")
              .config("spark.ui.enabled", false)
              .config("spark.driver.host", "127.0.0.1")
              .config("spark.sql.extensions", "io.github.ndarrayspark.NdArrayExtensions")
              .config("spark.sql.warehouse.dir", fresh("warehouse").toString())
              .config("spark.sql.session.timeZone", "UTC")
              .config("spark.sql.shuffle.partitions", 2L * options.threads())
              .config("spark.sql.parquet.compression.codec", "zstd")
              .getOrCreate();
    }
    return spark;
  }

  /** Work that plans and runs a query and collects its rows. */
  public Callable<List<Row>> sql(String query) {
    return () -> spark().sql(query).collectAsList();
  }

  /** Data that is generated once and kept between runs. Change the name when the data changes. */
  public Path cached(String name, Generator generator) throws Exception {
    return cached(name, "any", generator);
  }

  /** As {@link #cached}, for data in our format: it is written again when that code changes. */
  public Path cachedArray(String name, Generator generator) throws Exception {
    String version =
        options.reuse() ? "any" : Folders.fingerprint(locationOf(ArrayException.class));
    return cached(name, version, generator);
  }

  /** A path that does not exist yet and is deleted when the run ends. */
  public Path fresh(String name) {
    try {
      if (temporary == null) {
        temporary = Files.createTempDirectory(Files.createDirectories(options.scratch()), "run");
      }
      return Files.createTempDirectory(temporary, name).resolve(name);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public Race race(String work) {
    return new Race(this, work);
  }

  /** Reports our bytes as a share of a peer's, which should be at most the target (or NaN). */
  public void size(String work, long ours, String peerName, long peer, double target) {
    report(
        new Result(
            work,
            Measure.exactly((double) ours, "B"),
            peerName,
            Measure.exactly((double) peer, "B"),
            Result.Sense.SHARE,
            target));
  }

  public void report(Result result) {
    System.err.println(Report.line(result));
    report.add(result);
  }

  /** Adds a sentence below the table, such as a figure with no peer or a reason to skip. */
  public void note(String text) {
    System.err.println(text);
    report.note(text);
  }

  /** Ends the measuring. The empty job is timed last, when Spark is as warm as in the races. */
  Report finish() {
    if (spark != null) {
      double[] millis = new double[scale(21, 5)];
      for (int i = 0; i < millis.length; i++) {
        long start = System.nanoTime();
        spark.range(0, options.threads(), 1, options.threads()).collectAsList();
        millis[i] = (System.nanoTime() - start) / 1e6;
      }
      report.note(
          "An empty job on Spark %s takes %s; times through Spark include it."
              .formatted(spark.version(), Measure.of(millis, "ms")));
    }
    report.note(
        "%s, %d threads, Java %s on %s %s, %d MB of heap. Times are medians, with their range."
            .formatted(
                quick() ? "Quick sizes, at which targets do not apply" : "Full sizes",
                options.threads(),
                Runtime.version().feature(),
                System.getProperty("os.name"),
                System.getProperty("os.arch"),
                Runtime.getRuntime().maxMemory() >> 20));
    return report;
  }

  @Override
  public void close() throws IOException {
    if (spark != null) {
      spark.stop();
    }
    if (temporary != null) {
      Folders.delete(temporary);
    }
  }

  /** The jar or folder that a class came from. */
  static Path locationOf(Class<?> type) throws URISyntaxException {
    return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
  }

  private Path cached(String name, String version, Generator generator) throws Exception {
    Path folder = options.scratch().resolve(quick() ? "quick" : "full").resolve(name);
    Path complete = folder.resolve("complete-" + version);
    Path path = folder.resolve(name);
    if (!Files.exists(complete)) {
      System.err.println("Generating " + name);
      Folders.delete(folder);
      Files.createDirectories(folder);
      generator.write(path);
      Files.createFile(complete);
    }
    return path;
  }
}
