package io.github.ndarrayspark.shell;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.testing.TestSpark;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jline.reader.Candidate;
import org.jline.reader.ParsedLine;
import org.jline.reader.Parser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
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
    "-x,Unknown option",
    "-e,Missing required parameter",
    "-d x,name=value",
    "--max-rows x,--max-rows",
    "--max-rows -1,a number",
    "--format xml,CSV",
    "@absent,no file",
    "a b,one FILE",
    "absent.sql,no file"
  })
  void refusesAWrongCommandLine(String arguments, String message) {
    Outcome outcome = run("", arguments.split(" "));

    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.err()).contains(message);
  }

  @Test
  void takesSqlThatStartsWithACommentAndValuesWithQuotes() {
    assertThat(run("", "-d", "q=\"a,b", "--format=csv", "-e", "-- first\nSELECT '${q}' AS q").out())
        .isEqualTo("q\n\"\"\"a,b\"\n");
    assertThat(run("", "--help").out()).contains("NAME=VALUE", "${NAME}", "--max-rows N");
  }

  @Test
  void csvIsReadBackBySpark(@TempDir Path folder) throws IOException {
    String query =
        """
    SELECT * FROM VALUES (1, 'a,"b"\\nc', 0.1D, TIMESTAMP '2020-02-29 01:02:03.000004'),
      (2, '', double('NaN'), NULL), (NULL, NULL, -0.0D, TIMESTAMP '1969-12-31') t(n, `s,t`, d, at)""";
    Path file = Files.writeString(folder.resolve("out.csv"), run(query, "--format", "csv").out());

    Dataset<Row> expected = TestSpark.session().sql(query);
    Dataset<Row> read =
        TestSpark.session()
            .read()
            .schema(expected.schema())
            .options(
                Map.of(
                    "header",
                    "true",
                    "multiLine",
                    "true",
                    "escape",
                    "\"",
                    "enforceSchema",
                    "false",
                    "nullValue",
                    "none"))
            .csv(file.toString());
    assertThat(TestSpark.rows(read.drop("s,t"))).isEqualTo(TestSpark.rows(expected.drop("s,t")));
    assertThat(read.first().getString(1)).isEqualTo("a,\"b\"\nc");
    assertThat(Files.readString(file)).contains("\n2,\"\",NaN,\n,,-0.0,");
  }

  @Test
  void jsonKeepsTypesAndNesting() {
    Outcome outcome =
        run(
            """
    SELECT 9007199254740993L AS n, array(array(0.1F, NULL), array(float('inf'))) AS a,
      map(1, named_struct('b', X'00FF', 't', true)) AS m, 0.00000001 AS d, 'é\\n' AS s,
      timestamp_seconds(0) AS at, DATE '2020-02-29' AS day""",
            "--format",
            "json",
            "--conf",
            "spark.sql.session.timeZone=+02:00");

    assertThat(outcome.out())
        .isEqualTo(
            """
    {"n":9007199254740993,"a":[[0.1,null],["Infinity"]],"m":{"1":{"b":"AP8=","t":true}},\
    "d":0.00000001,"s":"é\\n","at":"1970-01-01T02:00:00+02:00","day":"2020-02-29"}
    """);
  }

  @Test
  void csvHasEveryRowUnlessToldOtherwise() {
    assertThat(run("SELECT * FROM range(20000)", "--format", "csv").out())
        .hasLineCount(20_001)
        .endsWith("\n19999\n");
    assertThat(run("SELECT array(id, 1) AS a FROM range(3)", "--format", "csv", "--max-rows", "1"))
        .isEqualTo(
            new Outcome(
                0, "a\n\"[0,1]\"\n", "Printed the first 1 rows; --max-rows 0 prints all.\n"));
  }

  @Test
  @Timeout(60)
  void cancellingEndsTheScriptAndLeavesTheSessionUsable() throws Exception {
    SparkSession spark = TestSpark.newSession();
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    PrintStream both = new PrintStream(printed, true, StandardCharsets.UTF_8);
    StatementRunner runner =
        new StatementRunner(
            spark,
            Options.parse(List.of("--format", "csv")),
            new Streams(InputStream.nullInputStream(), both, both, true, false));
    CompletableFuture<Boolean> endless =
        CompletableFuture.supplyAsync(
            () ->
                runner.runScript(
                    "SELECT 1 AS one; SELECT max(hash(id)) FROM range(1000000000000000); SELECT 2",
                    Optional.empty()));
    while (printed.size() == 0) {
      Thread.sleep(10);
    }

    runner.cancel();

    assertThat(endless.get()).isFalse();
    assertThat(runner.runScript("SELECT sum(id) AS total FROM range(4)", Optional.empty()))
        .isTrue();
    assertThat(printed.toString(StandardCharsets.UTF_8))
        .isEqualTo("one\n1\nCancelled.\ntotal\n6\n");
  }

  @Test
  void completesArraysTheirColumnsAndFunctions() {
    SparkSession spark = TestSpark.newSession();
    Names names = new Names(spark);
    assertThat(completions(names, "SELECT * FROM oce")).isEmpty();
    spark.sql("CREATE ARRAY ocean DIMS (depth INT32) ATTRS (salinity DOUBLE) TILE_EXTENTS (9)");
    names.forget();

    assertThat(completions(names, "SELECT * FROM NDARRAY_SLICE('oc")).containsExactly("ocean");
    assertThat(completions(names, "SELECT * FROM ocean WHERE 1<sal")).containsExactly("salinity");
    assertThat(completions(names, "SELECT abs(rowwa")).containsExactly("rowWavg");
    assertThat(completions(names, "SELECT * FROM ndarray_sl")).containsExactly("NDARRAY_SLICE");
  }

  private static List<String> completions(Names names, String typed) {
    ParsedLine line = new Input().parse(typed, typed.length(), Parser.ParseContext.COMPLETE);
    List<Candidate> candidates = new ArrayList<>();
    names.complete(null, line, candidates);
    return candidates.stream()
        .map(Candidate::value)
        .filter(name -> name.regionMatches(true, 0, line.word(), 0, line.word().length()))
        .toList();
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
