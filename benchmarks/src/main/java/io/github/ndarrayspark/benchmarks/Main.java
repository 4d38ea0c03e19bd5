package io.github.ndarrayspark.benchmarks;

import io.github.ndarrayspark.benchmarks.archive.AppendSuite;
import io.github.ndarrayspark.benchmarks.change.ChangeSuite;
import io.github.ndarrayspark.benchmarks.change.SmallChangeSuite;
import io.github.ndarrayspark.benchmarks.cube.ScanSuite;
import io.github.ndarrayspark.benchmarks.cube.WriteSuite;
import io.github.ndarrayspark.benchmarks.encoded.EncodedSuite;
import io.github.ndarrayspark.benchmarks.grids.CountsSuite;
import io.github.ndarrayspark.benchmarks.grids.GridGrowthSuite;
import io.github.ndarrayspark.benchmarks.grids.GridSuite;
import io.github.ndarrayspark.benchmarks.grids.InterchangeSuite;
import io.github.ndarrayspark.benchmarks.grids.ResamplingSuite;
import io.github.ndarrayspark.benchmarks.log.PlanningSuite;
import io.github.ndarrayspark.benchmarks.log.S3Suite;
import io.github.ndarrayspark.benchmarks.rows.FactorSuite;
import io.github.ndarrayspark.benchmarks.rows.ManyFactorsSuite;
import io.github.ndarrayspark.benchmarks.rows.RowSuite;
import io.github.ndarrayspark.benchmarks.sparse.LakehouseSuite;
import io.github.ndarrayspark.benchmarks.sparse.SparseSuite;
import io.github.ndarrayspark.benchmarks.storage.DecodeSuite;
import io.github.ndarrayspark.benchmarks.storage.JavaApiSuite;
import io.github.ndarrayspark.benchmarks.storage.SizeSuite;
import java.io.IOException;
import java.nio.file.Files;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.slf4j.LoggerFactory;

/** Runs the chosen suites and prints one table of ratios. */
public final class Main {
  private Main() {}

  private static Map<String, Suite> suites() {
    Map<String, Suite> suites = new LinkedHashMap<>();
    // One line a suite, in the order of the report.
    suites.put("functions", new FunctionSuite());
    suites.put("scan", new ScanSuite());
    suites.put("sparse", new SparseSuite());
    suites.put("lakehouse", new LakehouseSuite());
    suites.put("grids", new GridSuite());
    suites.put("grid-growth", new Forked(2048, GridGrowthSuite.class));
    suites.put("resampling", new ResamplingSuite());
    suites.put("counts", new CountsSuite());
    suites.put("interchange", new InterchangeSuite());
    suites.put("write", new WriteSuite());
    suites.put("appends", new AppendSuite());
    suites.put("changes", new ChangeSuite());
    suites.put("small-changes", new SmallChangeSuite());
    suites.put("planning", new PlanningSuite());
    suites.put("s3", new S3Suite());
    suites.put("rows", new RowSuite());
    suites.put("factors", new FactorSuite());
    suites.put("many-factors", new ManyFactorsSuite());
    suites.put("size", new SizeSuite());
    suites.put("java-api", new JavaApiSuite());
    suites.put("encoded", new EncodedSuite());
    suites.put("decode", new DecodeSuite());
    return suites;
  }

  public static void main(String[] args) throws Exception {
    Map<String, Suite> suites = suites();
    String usage = Options.USAGE + "Suites (default: all): " + String.join(", ", suites.keySet());
    if (List.of(args).contains("--help")) {
      System.out.println(usage);
      return;
    }
    Options options;
    try {
      options = Options.parse(args);
      for (String name : options.suites()) {
        if (!suites.containsKey(name)) {
          throw new IllegalArgumentException("There is no suite " + name + ".");
        }
      }
    } catch (IllegalArgumentException e) {
      System.err.println(e.getMessage() + "\n" + usage);
      System.exit(2);
      return;
    }
    if (!options.suites().isEmpty()) {
      suites.keySet().retainAll(options.suites());
    }
    System.exit(run(options, suites) ? 0 : 1);
  }

  /** Whether every suite ran to its end. One that fails does not cost the others' results. */
  private static boolean run(Options options, Map<String, Suite> suites) throws IOException {
    boolean complete = true;
    try (Bench bench = new Bench(options)) {
      for (Map.Entry<String, Suite> suite : suites.entrySet()) {
        try {
          suite.getValue().run(bench);
        } catch (Exception e) {
          LoggerFactory.getLogger(Main.class).error("Suite {} failed", suite.getKey(), e);
          bench.note("**Suite " + suite.getKey() + " failed:** " + e);
          complete = false;
        }
      }
      Report report = bench.finish();
      System.out.print("\n" + report.markdown());
      if (options.chart() != null) {
        Files.writeString(options.chart(), Chart.svg(report.results()));
      }
    }
    return complete;
  }
}
