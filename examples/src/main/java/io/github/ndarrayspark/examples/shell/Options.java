package io.github.ndarrayspark.examples.shell;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The command line. */
record Options(
    Optional<String> file,
    Optional<String> sql,
    Map<String, String> settings,
    Map<String, String> variables,
    int maxRows,
    boolean verbose,
    boolean help) {
  static final String USAGE =
      """
      Usage: ndarray-sql [OPTION...] [FILE | -e SQL]

      Runs SQL on an embedded local Spark, and stops at the first error. With neither FILE nor -e,
      it reads standard input, which on a terminal is an interactive shell.

        -e SQL             run these statements
        -d NAME=VALUE      put VALUE wherever the SQL has ${NAME}
        --conf KEY=VALUE   set a Spark option, such as spark.ndarray.dialect=questdb
        --max-rows N       print at most N rows of a result (default 1000; 0 prints all)
        --verbose          show Spark's log and stack traces
        -h, --help         show this text

      Arrays are kept under ./spark-warehouse/ndarray unless spark.ndarray.warehouse is set.
      JAVA_OPTS goes to the JVM, as in JAVA_OPTS=-Xmx8g.
      Exit status: 0 on success, 1 if a statement failed, 2 for a wrong command line.
      """;

  /** Throws {@link IllegalArgumentException}, worded for the user, on a wrong command line. */
  static Options parse(List<String> arguments) {
    List<String> files = new ArrayList<>();
    List<String> statements = new ArrayList<>();
    Map<String, String> settings = new LinkedHashMap<>();
    Map<String, String> variables = new HashMap<>();
    int maxRows = 1000;
    boolean verbose = false;
    boolean help = false;
    for (Iterator<String> rest = arguments.iterator(); rest.hasNext(); ) {
      String argument = rest.next();
      switch (argument) {
        case "-e" -> statements.add(value(argument, rest));
        case "-d" -> addPair(argument, value(argument, rest), variables);
        case "--conf" -> addPair(argument, value(argument, rest), settings);
        case "--max-rows" -> maxRows = count(value(argument, rest));
        case "--verbose" -> verbose = true;
        case "-h", "--help" -> help = true;
        default -> {
          if (argument.startsWith("-")) {
            throw new IllegalArgumentException("unknown option " + argument + ". See --help.");
          }
          files.add(argument);
        }
      }
    }
    if (files.size() + statements.size() > 1) {
      throw new IllegalArgumentException(
          "give one FILE or one -e, and put the SQL after -e in quotes.");
    }
    return new Options(
        files.stream().findAny(),
        statements.stream().findAny(),
        settings,
        variables,
        maxRows,
        verbose,
        help);
  }

  private static String value(String option, Iterator<String> rest) {
    if (!rest.hasNext()) {
      throw new IllegalArgumentException(option + " needs a value. See --help.");
    }
    return rest.next();
  }

  private static void addPair(String option, String pair, Map<String, String> pairs) {
    int equals = pair.indexOf('=');
    if (equals < 1) {
      throw new IllegalArgumentException(option + " takes name=value, not '" + pair + "'.");
    }
    pairs.put(pair.substring(0, equals), pair.substring(equals + 1));
  }

  private static int count(String text) {
    if (!text.matches("\\d{1,9}")) {
      throw new IllegalArgumentException("--max-rows takes a number, not '" + text + "'.");
    }
    return Integer.parseInt(text);
  }
}
