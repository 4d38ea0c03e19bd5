package io.github.ndarrayspark.shell;

import io.github.ndarrayspark.NdArrayExtensions;
import java.io.FileDescriptor;
import java.io.FileNotFoundException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.apache.spark.sql.SparkSession;

/** The program behind {@code ndarray-sql}: SQL on an embedded local Spark. */
public final class SqlShell {
  static final int SUCCESS = 0;
  static final int SQL_FAILED = 1;
  static final int BAD_USAGE = 2;

  private SqlShell() {}

  public static void main(String[] arguments) {
    boolean terminal = "terminal".equals(System.getProperty("ndarray.shell.errors"));
    Streams streams =
        new Streams(
            System.in,
            new PrintStream(new FileOutputStream(FileDescriptor.out), true, StandardCharsets.UTF_8),
            new PrintStream(errorStream(terminal), true, StandardCharsets.UTF_8),
            "terminal".equals(System.getProperty("ndarray.shell.input")),
            terminal);
    System.exit(run(List.of(arguments), streams, SqlShell::startSpark));
  }

  /**
   * The launcher filters standard error, and progress that lagged in the filter would garble a
   * table.
   */
  private static OutputStream errorStream(boolean terminal) {
    try {
      return terminal ? new FileOutputStream("/dev/tty") : System.err;
    } catch (FileNotFoundException e) {
      return System.err;
    }
  }

  /** Returns the exit status. */
  static int run(List<String> arguments, Streams streams, Function<Options, SparkSession> spark) {
    Options options;
    Optional<String> script;
    try {
      options = Options.parse(arguments);
      if (options.help()) {
        streams.out().print(Options.usage());
        return SUCCESS;
      }
      script = script(options, streams);
    } catch (IllegalArgumentException e) {
      streams.err().println("ndarray-sql: " + e.getMessage());
      return BAD_USAGE;
    }
    try {
      SparkSession session = spark.apply(options);
      StatementRunner runner = new StatementRunner(session, options, streams);
      if (script.isEmpty()) {
        Prompt.run(runner, new Names(session), streams);
        return SUCCESS;
      }
      return runner.runScript(script.get(), options.file()) ? SUCCESS : SQL_FAILED;
    } catch (Exception e) {
      Failures.report(e, "ndarray-sql: ", options.verbose(), streams.err());
      return SQL_FAILED;
    }
  }

  /** The text to run; none if a person is at the keyboard. */
  private static Optional<String> script(Options options, Streams streams) {
    String source = options.file().orElse("standard input");
    try {
      if (options.file().isPresent()) {
        // Some editors start a file with a byte-order mark.
        return Optional.of(Files.readString(Path.of(source)).replaceFirst("^\uFEFF", ""));
      }
      return options.sql().isPresent() || streams.interactive()
          ? options.sql()
          : Optional.of(new String(streams.in().readAllBytes(), StandardCharsets.UTF_8));
    } catch (NoSuchFileException e) {
      throw new IllegalArgumentException(
          "there is no file '" + source + "'. To run SQL text, put -e before it.", e);
    } catch (CharacterCodingException e) {
      throw new IllegalArgumentException(
          source + " is not UTF-8 text. Give a file of SQL statements.", e);
    } catch (IOException e) {
      throw new IllegalArgumentException("cannot read " + source + ": " + e.getMessage(), e);
    }
  }

  private static SparkSession startSpark(Options options) {
    System.getProperties()
        .putIfAbsent(
            "log4j2.configurationFile", "classpath:io/github/ndarrayspark/shell/log4j2.properties");
    if (options.verbose()) {
      System.setProperty("ndarray.shell.log", "info");
    }
    SparkSession.Builder builder =
        SparkSession.builder()
            .appName("ndarray-sql")
            .master("local[*]")
            .withExtensions(new NdArrayExtensions())
            .config("spark.ui.enabled", "false")
            .config("spark.sql.datetime.java8API.enabled", "true")
            .config(
                "spark.sql.shuffle.partitions", 2L * Runtime.getRuntime().availableProcessors());
    options.settings().forEach(builder::config);
    return builder.getOrCreate();
  }
}
