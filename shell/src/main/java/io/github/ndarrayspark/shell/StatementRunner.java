package io.github.ndarrayspark.shell;

import io.github.ndarrayspark.extensions.internal.parser.SqlScript;
import java.time.ZoneId;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/** Runs statements and prints their results or failures. */
final class StatementRunner {
  /** Spark fills in the forms with a prefix, such as {@code ${env:HOME}}. */
  private static final Pattern VARIABLE = Pattern.compile("\\$\\{([\\w.]+)}");

  private static final int PRINTED_AT_ONCE = 1 << 16;

  private final SparkSession spark;
  private final Options options;
  private final Streams streams;
  private volatile Cancellation running;

  StatementRunner(SparkSession spark, Options options, Streams streams) {
    this.spark = spark;
    this.options = options;
    this.streams = streams;
  }

  /** Runs statements up to the first that fails, and tells whether none did. */
  boolean runScript(String script, Optional<String> file) {
    try (Cancellation cancellation = new Cancellation(spark.sparkContext())) {
      running = cancellation;
      return runEach(script, file, cancellation);
    }
  }

  /** Stops the running statement, from another thread. */
  void cancel() {
    Cancellation cancellation = running;
    if (cancellation != null) {
      cancellation.request();
    }
  }

  private boolean runEach(String script, Optional<String> file, Cancellation cancellation) {
    for (SqlScript.Statement statement : SqlScript.of(script).statements()) {
      try {
        cancellation.check();
        run(statement.text(), cancellation);
      } catch (Exception | StackOverflowError | OutOfMemoryError e) {
        if (cancellation.caused(e)) {
          streams.err().println("Cancelled.");
          return false;
        }
        long line = 1 + script.chars().limit(statement.start()).filter(c -> c == '\n').count();
        String heading =
            file.map(name -> "Error in the statement at " + name + ":" + line + "\n")
                .orElse("Error: ");
        Failures.report(e, heading, options.verbose(), streams.err());
        return false;
      }
    }
    return true;
  }

  private void run(String statement, Cancellation cancellation) {
    Progress progress = Progress.start(spark.sparkContext(), streams);
    try {
      Dataset<Row> result = spark.sql(VARIABLE.matcher(statement).replaceAll(this::valueOf));
      StructType schema = result.schema();
      ZoneId zone = ZoneId.of(spark.conf().get("spark.sql.session.timeZone"), ZoneId.SHORT_IDS);
      int most = options.maxRows();
      if (schema.isEmpty()) {
        result.collectAsList();
      } else if (options.format() == Options.Format.TABLE) {
        List<Row> rows = most == 0 ? result.collectAsList() : result.takeAsList(most + 1);
        progress.stop();
        new Table(schema, new ValueText(zone)).print(rows, most, streams.out());
      } else {
        JsonLines json = new JsonLines(zone);
        Lines lines = options.format() == Options.Format.CSV ? new CsvLines(schema, json) : json;
        stream(
            most == 0 ? result.toLocalIterator() : result.takeAsList(most + 1).iterator(),
            lines,
            progress,
            cancellation);
      }
    } finally {
      progress.stop();
    }
  }

  /** Prints rows as they come, so that a result may be larger than the heap. */
  private void stream(
      Iterator<Row> rows, Lines lines, Progress progress, Cancellation cancellation) {
    StringBuilder text = new StringBuilder(lines.header());
    long most = options.maxRows() == 0 ? Long.MAX_VALUE : options.maxRows();
    for (long count = 0; count < most && rows.hasNext(); count++) {
      text.append(lines.line(rows.next()));
      if (text.length() >= PRINTED_AT_ONCE) {
        print(text, progress);
        cancellation.check();
      }
    }
    print(text, progress);
    if (rows.hasNext()) {
      streams.err().println("Printed the first " + most + " rows; --max-rows 0 prints all.");
    }
  }

  private void print(StringBuilder text, Progress progress) {
    progress.print(text);
    text.setLength(0);
    if (streams.out().checkError()) {
      throw new IllegalStateException(
          "The output is closed or its disk is full, so the result is incomplete.");
    }
  }

  /** Spark would put an empty string in place of a variable that is not set. */
  private String valueOf(MatchResult variable) {
    String name = variable.group(1);
    String value =
        options.variables().containsKey(name)
            ? options.variables().get(name)
            : spark.conf().get(name, null);
    if (value == null) {
      throw new IllegalArgumentException(
          "${%s} has no value. Pass -d %s=VALUE.".formatted(name, name));
    }
    return Matcher.quoteReplacement(value);
  }
}
