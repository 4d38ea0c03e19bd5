package io.github.ndarrayspark.examples.shell;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.testing.TestSpark;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SqlShellTest {
  private record Outcome(int status, String out, String err) {}

  @Test
  void printsAlignedTables() {
    Outcome outcome =
        run(
            "",
            "-e",
            "SELECT * FROM VALUES (7, 'a;b', ARRAY[1.5, NULL]), (1234, NULL, NULL) t(n, s, a)");

    assertThat(outcome)
        .isEqualTo(
            new Outcome(
                0,
                """
                    n | s    | a
                ------+------+-------------
                    7 | a;b  | [1.5, NULL]
                 1234 | NULL | NULL
                (2 rows)

                """,
                ""));
  }

  @Test
  void spellsEveryKindOfValue() {
    Outcome outcome =
        run(
            "SET TIME ZONE '+02:00'; SELECT timestamp_seconds(0), map('k', struct(X'0A', 0.00000001)), DATE '2020-02-29'");

    assertThat(outcome.out())
        .contains("1970-01-01 02:00:00", "{k -> {X'0A', 0.00000001}}", "2020-02-29");
  }

  @Test
  void saysWhenRowsAreLeftOut() {
    assertThat(run("", "--max-rows", "2", "-e", "SELECT * FROM range(3)").out())
        .contains("the first 2 rows");
    assertThat(run("", "--max-rows", "3", "-e", "SELECT * FROM range(3)").out())
        .contains("(3 rows)");
    assertThat(run("", "--max-rows", "0", "-e", "SELECT * FROM range(1001)").out())
        .contains("(1001 rows)");
  }

  @Test
  void stopsAtTheFirstErrorAndNamesItsLine(@TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("a.sql"),
            "\uFEFFSELECT 'first';\n-- a; comment\nSELECT array(1)[0:nope];\nSELECT 'last';");

    Outcome outcome = run("", file.toString());

    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.out()).contains("first").doesNotContain("last");
    assertThat(outcome.err())
        .contains("a.sql:3", "nope")
        .doesNotContain("\tat ", "Project", "named_struct");
  }

  @Test
  void reportsTheCauseOfAFailedTask() {
    Outcome outcome = run("SELECT array(1, 2)[id:][5, 1] FROM range(1);");
    assertThat(outcome.err()).startsWith("Error: [NDARRAY_RANK_MISMATCH]");

    outcome = run("SELECT array(array(1))[id, 5] FROM range(1);");
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.err())
        .startsWith("Error: [NDARRAY_INVALID_INDEX]")
        .doesNotContain("\tat ", "Job aborted");
  }

  @Test
  void fillsInVariablesAndSettings() {
    Outcome outcome =
        run(
            "SELECT ARRAY[10, 20][${i}] AS v, '${p}' AS p",
            "-d",
            "i=1",
            "-d",
            "p=$a=b",
            "--conf",
            "spark.ndarray.dialect=questdb");

    assertThat(outcome.out()).contains("10.0 | $a=b");
    assertThat(run("SELECT '${path}'").err()).contains("Pass -d path=VALUE");
  }

  @ParameterizedTest
  @CsvSource({
    "-x,unknown option",
    "-e,needs a value",
    "-d x,name=value",
    "--max-rows x,a number",
    "a b,one FILE",
    "absent.sql,no file"
  })
  void refusesAWrongCommandLine(String arguments, String message) {
    Outcome outcome = run("", arguments.split(" "));

    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.err()).contains(message);
  }

  @Test
  void progressShowsTheShareOfTasksDone() {
    assertThat(Progress.describe(1, 4, 9))
        .isEqualTo("[======                  ] 1 of 4 tasks, 9 s");
  }

  private static Outcome run(String input, String... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Streams streams =
        new Streams(
            new ByteArrayInputStream(input.getBytes(StandardCharsets.UTF_8)),
            new PrintStream(out, true, StandardCharsets.UTF_8),
            new PrintStream(err, true, StandardCharsets.UTF_8),
            false,
            false);
    int status =
        SqlShell.run(
            List.of(arguments),
            streams,
            options -> {
              SparkSession spark = TestSpark.newSession();
              options.settings().forEach(spark.conf()::set);
              return spark;
            });
    return new Outcome(
        status, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
  }
}
