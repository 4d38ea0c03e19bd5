package io.github.ndarrayspark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ndarrayspark.extensions.internal.parser.SqlScript;
import io.github.ndarrayspark.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/**
 * Runs the {@code sql} blocks of the README and of every page under docs, in order, in one session
 * per page. {@code -Ddocs=text} picks the pages whose name holds the text.
 *
 * <p>After a statement, each {@code -- returns: a | b} comment gives one row, and {@code -- fails:
 * text} gives part of an error. A block under {@code <!-- not run: reason -->} is left out.
 */
class DocumentationTest {
  private static final Pattern BLOCK =
      Pattern.compile(
          "(<!-- not run: [^\\n]*-->\\s*)?^ *```sql\\n(.*?)^ *```",
          Pattern.DOTALL | Pattern.MULTILINE);
  private static final Pattern RETURNS = Pattern.compile("-- returns: (.*)");
  private static final Pattern FAILS = Pattern.compile("-- fails: (.*)");

  @TestFactory
  List<DynamicTest> examplesRunAndGiveTheResultsShown() throws IOException {
    Path root = TestSpark.projectRoot();
    try (Stream<Path> docs =
        Files.isDirectory(root.resolve("docs"))
            ? Files.list(root.resolve("docs"))
            : Stream.empty()) {
      return Stream.concat(Stream.of(root.resolve("README.md")), docs.sorted())
          .filter(page -> Files.exists(page) && page.toString().endsWith(".md"))
          .filter(page -> page.getFileName().toString().contains(System.getProperty("docs", "")))
          .map(page -> DynamicTest.dynamicTest(root.relativize(page).toString(), () -> run(page)))
          .toList();
    }
  }

  private static void run(Path page) throws IOException {
    SparkSession spark = TestSpark.newSession();
    Path scratch = TestSpark.temporaryDirectory();
    Matcher blocks = BLOCK.matcher(Files.readString(page));
    while (blocks.find()) {
      if (blocks.group(1) != null) {
        continue;
      }
      String block =
          blocks
              .group(2)
              .replace("'/tmp/", "'" + scratch + "/")
              .replaceAll(
                  "(?<=[' ])examples/",
                  Matcher.quoteReplacement(TestSpark.projectRoot() + "/examples/"));
      List<SqlScript.Statement> statements = SqlScript.of(block).statements();
      for (int i = 0; i < statements.size(); i++) {
        SqlScript.Statement statement = statements.get(i);
        int next = i + 1 < statements.size() ? statements.get(i + 1).start() : block.length();
        check(
            spark,
            statement.text(),
            block.substring(statement.start() + statement.text().length(), next));
      }
    }
  }

  private static void check(SparkSession spark, String sql, String comments) {
    List<String> error = captures(FAILS, comments);
    if (!error.isEmpty()) {
      assertThatThrownBy(() -> TestSpark.rows(spark, sql), "%s", sql)
          .hasMessageContaining(error.get(0));
      return;
    }
    List<String> rows;
    try {
      rows = TestSpark.rows(spark, sql);
    } catch (Exception e) {
      throw new AssertionError(sql + "\n" + e.getMessage(), e);
    }
    List<String> shown = captures(RETURNS, comments);
    if (!shown.isEmpty()) {
      assertThat(rows)
          .as("%s", sql)
          .isEqualTo(shown.equals(List.of("no rows")) ? List.of() : shown);
    }
  }

  private static List<String> captures(Pattern pattern, String comments) {
    return pattern.matcher(comments).results().map(match -> match.group(1).strip()).toList();
  }
}
