package io.github.ndarrayspark.benchmarks;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/**
 * The command line.
 *
 * @param data the folder of real files, or null
 * @param chart where to write the chart, or null
 * @param python an interpreter that has the peers from PyPI
 * @param only the names of the queries to run, or none for all
 * @param peers whether the peers are timed too
 * @param reuse whether stored arrays outlive a change of the code that wrote them
 */
public record Options(
    boolean quick,
    int threads,
    int rounds,
    Path scratch,
    Path data,
    Path chart,
    String python,
    List<String> only,
    boolean peers,
    boolean reuse,
    List<String> suites) {

  static final String USAGE =
      """
      Usage: bin/ndarray-bench [option...] [suite...]
        --quick          small inputs, to check that everything runs
        --threads N      threads on both sides (default: all cores)
        --rounds N       timed rounds of each race (default: 5, or 2 with --quick)
        --scratch DIR    where generated data is kept between runs
        --data DIR       the folder of real files
        --chart FILE     also draw the ratios as SVG
        --python FILE    an interpreter with benchmarks/python/requirements.txt installed
        --reuse          keep stored arrays although the code that wrote them has changed
        --only A,B       in the suites of grids and factors: only the queries with these names
        --no-peers       in the suites of grids: time only our side; answers are still checked
      """;

  static Options parse(String... args) {
    boolean quick = false;
    int threads = Runtime.getRuntime().availableProcessors();
    int rounds = 0;
    Path scratch =
        Path.of(
            System.getProperty("java.io.tmpdir"),
            "ndarray-bench-" + System.getProperty("user.name"));
    Path data = null;
    Path chart = null;
    String python = "python3";
    List<String> only = List.of();
    boolean peers = true;
    boolean reuse = false;
    List<String> suites = new ArrayList<>();
    for (Iterator<String> rest = List.of(args).iterator(); rest.hasNext(); ) {
      String arg = rest.next();
      switch (arg) {
        case "--quick" -> quick = true;
        case "--threads" -> threads = count(arg, rest);
        case "--rounds" -> rounds = count(arg, rest);
        case "--scratch" -> scratch = Path.of(value(arg, rest));
        case "--data" -> data = folder(arg, rest);
        case "--chart" -> chart = Path.of(value(arg, rest));
        case "--python" -> python = value(arg, rest);
        case "--only" -> only = List.of(value(arg, rest).split(","));
        case "--no-peers" -> peers = false;
        case "--reuse" -> reuse = true;
        default -> {
          if (arg.startsWith("-")) {
            throw new IllegalArgumentException("There is no option " + arg + ".");
          }
          suites.add(arg);
        }
      }
    }
    if (rounds == 0) {
      rounds = quick ? 2 : 5;
    }
    return new Options(
        quick,
        threads,
        rounds,
        scratch.toAbsolutePath(),
        data,
        chart,
        python,
        only,
        peers,
        reuse,
        suites);
  }

  /** Whether the query with this name is to run. */
  public boolean wants(String query) {
    return only.isEmpty() || only.contains(query);
  }

  /** The arguments that make another JVM measure as this one does. */
  List<String> forFork() {
    List<String> args =
        new ArrayList<>(List.of("--scratch", scratch.toString(), "--python", python));
    args.addAll(List.of("--threads", "" + threads, "--rounds", "" + rounds));
    if (!only.isEmpty()) {
      args.addAll(List.of("--only", String.join(",", only)));
    }
    if (quick) {
      args.add("--quick");
    }
    if (!peers) {
      args.add("--no-peers");
    }
    if (reuse) {
      args.add("--reuse");
    }
    return args;
  }

  private static String value(String option, Iterator<String> rest) {
    if (!rest.hasNext()) {
      throw new IllegalArgumentException(option + " needs a value.");
    }
    return rest.next();
  }

  private static int count(String option, Iterator<String> rest) {
    String text = value(option, rest);
    if (!text.matches("[1-9][0-9]{0,5}")) {
      throw new IllegalArgumentException(option + " needs a positive number, got " + text + ".");
    }
    return Integer.parseInt(text);
  }

  private static Path folder(String option, Iterator<String> rest) {
    Path folder = Path.of(value(option, rest)).toAbsolutePath().normalize();
    if (!Files.isDirectory(folder)) {
      throw new IllegalArgumentException(option + " needs a folder, got " + folder + ".");
    }
    return folder;
  }
}
