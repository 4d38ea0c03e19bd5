package io.github.ndarrayspark.benchmarks.log;

import io.github.ndarrayspark.benchmarks.Bench;
import io.github.ndarrayspark.benchmarks.Measure;
import io.github.ndarrayspark.benchmarks.Result;
import io.github.ndarrayspark.benchmarks.Suite;
import io.github.ndarrayspark.benchmarks.cube.Cube;
import io.github.ndarrayspark.benchmarks.cube.ScanSuite;
import io.github.ndarrayspark.format.internal.file.TileFiles;
import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.integration.s3.FaultProxy;
import io.github.ndarrayspark.integration.s3.S3ProxyServer;
import io.github.ndarrayspark.integration.s3.S3Server;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;

/** The cube's three slices from an S3 server on loopback, with 20 ms added to every request. */
public final class S3Suite implements Suite {
  private static final Duration DELAY = Duration.ofMillis(20);

  /**
   * The peer reads row groups by range, side by side. S3A's newer default stream would instead
   * serve a repeated query from memory, and so not measure S3.
   */
  private static final Map<String, String> PEER_SETTINGS =
      Map.of(
          "fs.s3a.input.stream.type", "classic",
          "fs.s3a.experimental.input.fadvise", "random",
          "parquet.hadoop.vectored.io.enabled", "true");

  @Override
  public void run(Bench bench) throws Exception {
    Cube cube = Cube.standard(bench);
    SparkSession spark = bench.spark();
    Map<String, Path> tables =
        Map.of(
            "tiled",
            cube.array(),
            "row_major",
            cube.rowMajorParquet(),
            "tile_sorted",
            cube.tileSortedParquet());
    try (S3Server server = S3ProxyServer.start(bench.fresh("s3"));
        FaultProxy proxy = new FaultProxy(server.port())) {
      Map<String, String> settings = new HashMap<>(S3Server.settings(proxy.port()));
      settings.putAll(PEER_SETTINGS);
      settings.forEach(spark.conf()::set);
      try {
        for (Map.Entry<String, Path> table : tables.entrySet()) {
          String folder = "s3a://" + S3Server.BUCKET + "/" + table.getKey();
          upload(table.getValue(), Storage.at(folder, spark.sessionState().newHadoopConf()));
          String format = table.getKey().equals("tiled") ? "ndarray" : "parquet";
          spark.read().format(format).load(folder).createOrReplaceTempView(table.getKey());
        }
        proxy.delay(DELAY);
        race(bench, cube, proxy);
      } finally {
        tables.keySet().forEach(spark.catalog()::dropTempView);
        settings.keySet().forEach(spark.conf()::unset);
      }
    }
  }

  private static void race(Bench bench, Cube cube, FaultProxy proxy) throws Exception {
    List<List<Result>> peers = new ArrayList<>();
    List<Measure> uncached = new ArrayList<>();
    for (Map.Entry<String, String> slice : cube.slices().entrySet()) {
      String query = Cube.scan(slice.getValue());
      Callable<?> ours = bench.sql(query.replace("@", "tiled"));
      List<Result> results =
          cube.race("S3: " + slice.getKey(), query)
              .peer(
                  "no index in memory",
                  () -> {
                    TileFiles.clearCache();
                    return ours.call();
                  })
              .target(1)
              .rounds(bench.scale(2, 1), bench.options().rounds())
              .measure();
      peers.add(results.subList(0, 2));
      uncached.add(results.get(2).peer());

      List<String> traffic = new ArrayList<>();
      for (String table : List.of("tiled", "row_major", "tile_sorted")) {
        proxy.reset();
        bench.sql(query.replace("@", table)).call();
        traffic.add(
            String.format(
                Locale.ROOT, "%d for %.1f MB", proxy.requests().size(), proxy.bytesServed() / 1e6));
      }
      bench.note(
          "S3 requests for %s: ours %s, row-major Parquet %s, tile-sorted %s."
              .formatted(slice.getKey(), traffic.get(0), traffic.get(1), traffic.get(2)));
    }
    List<Result> best = ScanSuite.bestLayout(peers);
    best.forEach(bench::report);
    Measure peer = geometricMean(best.stream().map(Result::peer).toList());
    Measure ours = geometricMean(best.stream().map(Result::ours).toList());
    String name = best.get(0).peerName();
    bench.report(new Result("S3: geometric mean", ours, name, peer, Result.Sense.SPEEDUP, 3));
    bench.report(
        new Result(
            "S3: the same with no tile index in memory",
            geometricMean(uncached),
            name,
            peer,
            Result.Sense.SPEEDUP,
            Double.NaN));
  }

  private static Measure geometricMean(List<Measure> times) {
    return Measure.exactly(
        Math.exp(
            times.stream().mapToDouble(time -> Math.log(time.median())).average().orElseThrow()),
        "ms");
  }

  private static void upload(Path folder, Storage storage) throws IOException {
    try (Stream<Path> paths = Files.walk(folder)) {
      for (Path file : paths.filter(Files::isRegularFile).toList()) {
        if (!file.toString().endsWith(".crc")) {
          try (OutputStream out = storage.create(folder.relativize(file).toString())) {
            Files.copy(file, out);
          }
        }
      }
    }
  }
}
