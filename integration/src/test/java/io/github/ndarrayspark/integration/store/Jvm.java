package io.github.ndarrayspark.integration.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Another JVM on this one's class path. Closing it kills it. */
public final class Jvm implements AutoCloseable {
  private static final Duration LIMIT = Duration.ofMinutes(15);

  private final Process process;
  private final BufferedReader output;

  private Jvm(Process process, Duration limit) {
    this.process = process;
    this.output = process.inputReader(StandardCharsets.UTF_8);
    CompletableFuture.delayedExecutor(limit.toSeconds(), TimeUnit.SECONDS)
        .execute(process::destroyForcibly);
  }

  public static Jvm start(Class<?> main, String... arguments) throws IOException {
    return start(new ProcessBuilder(command(main.getName(), List.of(arguments))));
  }

  public static Jvm start(ProcessBuilder builder) throws IOException {
    builder.environment().put("CLASSPATH", System.getProperty("java.class.path"));
    return start(builder, LIMIT);
  }

  /**
   * Starts a {@link #command} on the class path in its environment, and kills it if it outlasts the
   * limit.
   */
  public static Jvm start(ProcessBuilder builder, Duration limit) throws IOException {

    return new Jvm(builder.redirectErrorStream(true).start(), limit);
  }

  public static List<String> command(String main, List<String> arguments) {
    String root = System.getProperty("project.root");
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("@" + root + "/config/jvm.options");
    command.add("-Dlog4j2.configurationFile=" + root + "/config/log4j2-test.properties");
    command.addAll(List.of("-Xmx512m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", main));
    command.addAll(arguments);
    return command;
  }

  /** What the JVM prints before this line, which it must print. */
  public List<String> linesUntil(String last) throws IOException {
    List<String> lines = new ArrayList<>();
    for (String line = output.readLine(); !last.equals(line); line = output.readLine()) {
      if (line == null) {
        throw new AssertionError("No line '" + last + "' in:\n" + String.join("\n", lines));
      }
      lines.add(line);
    }
    return lines;
  }

  /** The rest of what the JVM prints. It must end with success. */
  public List<String> finish() throws InterruptedException {
    List<String> lines = output.lines().toList();
    assertThat(process.waitFor())
        .as(
            "exit status after:%n%s",
            String.join("\n", lines.stream().filter(line -> !line.startsWith("INFO: ")).toList()))
        .isZero();
    return lines;
  }

  /** Ends the JVM's standard input, which it may take as a signal. */
  public void signal() throws IOException {
    process.getOutputStream().close();
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
