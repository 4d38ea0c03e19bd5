package io.github.ndarrayspark.benchmarks;

import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** A script of benchmarks/python, which answers each line of a command with one line. */
public final class Python implements AutoCloseable {
  private final Process process;
  private final BufferedWriter requests;
  private final BufferedReader replies;

  public Python(Bench bench, String script, String... arguments) throws IOException {
    process = start(bench, script, arguments);
    requests = process.outputWriter(StandardCharsets.UTF_8);
    replies = process.inputReader(StandardCharsets.UTF_8);
  }

  /** Runs a script that takes no commands to its end. */
  public static void run(Bench bench, String script, String... arguments)
      throws IOException, InterruptedException {
    if (start(bench, script, arguments).waitFor() != 0) {
      throw new IOException(script + " failed; its message is above");
    }
  }

  /** Whether the modules can be imported. If not, the report says what was left out, and why. */
  public static boolean hasPeers(Bench bench, String leftOut, String... modules)
      throws InterruptedException {
    String python = bench.options().python();
    boolean found;
    try {
      Process probe =
          new ProcessBuilder(python, "-c", "import " + String.join(", ", modules))
              .redirectError(ProcessBuilder.Redirect.DISCARD)
              .start();
      found = probe.waitFor() == 0;
    } catch (IOException e) {
      found = false;
    }
    if (!found) {
      bench.note(
          "Skipped %s: give --python an interpreter that has benchmarks/python/requirements.txt installed."
              .formatted(leftOut));
    }
    return found;
  }

  /** Sends a command and its arguments, and returns the numbers that come back. */
  public double[] ask(List<?> fields) throws IOException {
    requests.write(
        fields.stream().map(String::valueOf).collect(Collectors.joining("\t", "", "\n")));
    requests.flush();
    String reply = replies.readLine();
    if (reply == null) {
      throw new IOException("Python failed on " + fields + "; its message is above");
    }
    return reply.isEmpty()
        ? new double[0]
        : Arrays.stream(reply.split("\t")).mapToDouble(Double::parseDouble).toArray();
  }

  @Override
  public void close() {
    process.destroy();
  }

  private static Process start(Bench bench, String script, String... arguments) throws IOException {
    Path file = Path.of(System.getProperty("project.root", ""), "benchmarks", "python", script);
    List<String> command =
        new ArrayList<>(List.of(bench.options().python(), "-B", file.toString()));
    command.addAll(List.of(arguments));
    return new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
  }
}
