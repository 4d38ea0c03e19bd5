package io.github.ndarrayspark.shell;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;

/** The command line. */
@Command(
    name = "ndarray-sql",
    customSynopsis = "ndarray-sql [OPTION...] [FILE | -e SQL]",
    separator = " ",
    sortOptions = false,
    usageHelpWidth = 100,
    description = {
      "",
      "Runs SQL on an embedded local Spark, and stops at the first error. With neither FILE nor -e,"
          + " it reads standard input, which on a terminal is an interactive shell.",
      ""
    },
    footer = {
      "",
      "Arrays are kept under ./spark-warehouse/ndarray unless spark.ndarray.warehouse is set.",
      "JAVA_OPTS goes to the JVM, as in JAVA_OPTS=-Xmx8g.",
      "Exit status: 0 on success, 1 if a statement failed, 2 for a wrong command line."
    })
final class Options {
  private static final int TABLE_ROWS = 1000;

  /** How results are printed. */
  enum Format {
    TABLE,
    CSV,
    JSON
  }

  @Parameters(paramLabel = "FILE", hidden = true)
  private List<String> files = new ArrayList<>();

  @Option(names = "-e", paramLabel = "SQL", description = "run these statements")
  private List<String> statements = new ArrayList<>();

  @Option(
      names = "-d",
      paramLabel = "NAME=VALUE",
      description = "put VALUE wherever the SQL has $${NAME}")
  private List<String> variables = new ArrayList<>();

  @Option(
      names = "--conf",
      paramLabel = "KEY=VALUE",
      description = "set a Spark option, such as spark.ndarray.dialect=questdb")
  private List<String> settings = new ArrayList<>();

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "table (default), csv, or json with one object a line")
  private Format format = Format.TABLE;

  @Option(
      names = "--max-rows",
      paramLabel = "N",
      description = "print at most N rows of a result, or all if 0 (default: 1000 in a table)")
  private Integer maxRows;

  @Option(names = "--verbose", description = "show Spark's log and stack traces")
  private boolean verbose;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "show this text")
  private boolean help;

  private Options() {}

  /** Throws {@link IllegalArgumentException}, worded for the user, on a wrong command line. */
  static Options parse(List<String> arguments) {
    Options options = new Options();
    try {
      new CommandLine(options)
          .setSeparator("=")
          .setExpandAtFiles(false)
          .setOverwrittenOptionsAllowed(true)
          .setCaseInsensitiveEnumValuesAllowed(true)
          .parseArgs(arguments.toArray(String[]::new));
    } catch (ParameterException e) {
      throw new IllegalArgumentException(e.getMessage() + ". See --help.", e);
    }
    if (options.files.size() + options.statements.size() > 1) {
      throw new IllegalArgumentException(
          "give one FILE or one -e, and put the SQL after -e in quotes.");
    }
    if (options.maxRows() < 0) {
      throw new IllegalArgumentException(
          "--max-rows takes a number from 0, not " + options.maxRows + ".");
    }
    for (List<String> pairs : List.of(options.variables, options.settings)) {
      for (String pair : pairs) {
        if (pair.indexOf('=') < 1) {
          throw new IllegalArgumentException("-d and --conf take name=value, not '" + pair + "'.");
        }
      }
    }
    return options;
  }

  static String usage() {
    return new CommandLine(new Options()).getUsageMessage(CommandLine.Help.Ansi.OFF);
  }

  Optional<String> file() {
    return files.stream().findAny();
  }

  Optional<String> sql() {
    return statements.stream().findAny();
  }

  Map<String, String> variables() {
    return pairs(variables);
  }

  Map<String, String> settings() {
    return pairs(settings);
  }

  Format format() {
    return format;
  }

  /** The most rows to print of a result, or 0 for all. */
  int maxRows() {
    if (maxRows != null) {
      return Math.min(maxRows, Integer.MAX_VALUE - 1);
    }
    return format == Format.TABLE ? TABLE_ROWS : 0;
  }

  boolean verbose() {
    return verbose;
  }

  boolean help() {
    return help;
  }

  /** A value is taken as it is; picocli's own maps would read quotes in it. */
  private static Map<String, String> pairs(List<String> given) {
    Map<String, String> pairs = new LinkedHashMap<>();
    given.stream().map(pair -> pair.split("=", 2)).forEach(pair -> pairs.put(pair[0], pair[1]));
    return pairs;
  }
}
