package io.github.ndarrayspark.benchmarks;

import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Runs a suite in a JVM of its own, with a heap of the given size. */
record Forked(int heapMegabytes, Class<? extends Suite> suite) implements Suite {
  @Override
  public void run(Bench bench) throws Exception {
    Path results = bench.fresh("results");
    List<String> command =
        new ArrayList<>(List.of(ProcessHandle.current().info().command().orElseThrow()));
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    command.addAll(
        List.of(
            "-Xmx" + heapMegabytes + "m",
            "-cp",
            System.getProperty("java.class.path"),
            Forked.class.getName()));
    command.addAll(List.of(suite.getName(), results.toString()));
    command.addAll(bench.options().forFork());
    Process child = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(child.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    if (child.waitFor() != 0) {
      throw new IllegalStateException(
          "It failed in a heap of " + heapMegabytes + " MB:\n" + output);
    }
    for (String line : Files.readAllLines(results)) {
      String[] parts = line.split("\t", -1);
      bench.report(
          new Result(
              "%s, in a %d GB heap".formatted(parts[0], heapMegabytes >> 10),
              measure(parts[1]),
              parts[2],
              measure(parts[3]),
              Result.Sense.valueOf(parts[4]),
              Double.parseDouble(parts[5])));
    }
  }

  /** Takes the suite's class, the file for its results, and options. */
  public static void main(String[] args) throws Exception {
    try (Bench bench = new Bench(Options.parse(Arrays.copyOfRange(args, 2, args.length)))) {
      Class.forName(args[0]).asSubclass(Suite.class).getConstructor().newInstance().run(bench);
      Files.write(Path.of(args[1]), bench.finish().results().stream().map(Forked::line).toList());
    }
  }

  private static String line(Result result) {
    return String.join(
        "\t",
        result.work(),
        text(result.ours()),
        result.peerName(),
        text(result.peer()),
        result.sense().name(),
        "" + result.target());
  }

  private static String text(Measure measure) {
    return measure.median() + " " + measure.min() + " " + measure.max() + " " + measure.unit();
  }

  private static Measure measure(String text) {
    String[] parts = text.split(" ", 4);
    return new Measure(
        Double.parseDouble(parts[0]),
        Double.parseDouble(parts[1]),
        Double.parseDouble(parts[2]),
        parts[3]);
  }
}
