package io.github.ndarrayspark.examples.shell;

import io.github.ndarrayspark.extensions.internal.parser.SqlScript;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Runs statements and prints their results or failures. */
final class StatementRunner {
  /** Spark fills in the forms with a prefix, such as {@code ${env:HOME}}. */
  private static final Pattern VARIABLE = Pattern.compile("\\$\\{([\\w.]+)}");

  private final SparkSession spark;
  private final Options options;
  private final Streams streams;

  StatementRunner(SparkSession spark, Options options, Streams streams) {
    this.spark = spark;
    this.options = options;
    this.streams = streams;
  }

  /** Runs statements up to the first that fails, and tells whether none did. */
  boolean runScript(String script, Optional<String> file) {
    for (SqlScript.Statement statement : SqlScript.of(script).statements()) {
      try {
        run(statement.text());
      } catch (Exception | StackOverflowError | OutOfMemoryError e) {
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

  /** Stops the jobs of the running statement, which then fails. */
  void cancel() {
    spark.sparkContext().cancelAllJobs();
  }

  private void run(String statement) {
    Dataset<Row> result;
    List<Row> rows;
    Progress progress = Progress.start(spark.sparkContext(), streams);
    try {
      result = spark.sql(VARIABLE.matcher(statement).replaceAll(this::valueOf));
      rows =
          options.maxRows() == 0
              ? result.collectAsList()
              : result.takeAsList(options.maxRows() + 1);
    } finally {
      progress.stop();
    }
    if (!result.schema().isEmpty()) {
      ZoneId zone = ZoneId.of(spark.conf().get("spark.sql.session.timeZone"), ZoneId.SHORT_IDS);
      new Table(result.schema(), new ValueText(zone)).print(rows, options.maxRows(), streams.out());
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
