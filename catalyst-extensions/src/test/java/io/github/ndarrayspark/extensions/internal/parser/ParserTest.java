package io.github.ndarrayspark.extensions.internal.parser;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.extensions.internal.Grammar;
import io.github.ndarrayspark.testing.TestSpark;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.parser.ParseException;
import org.apache.spark.sql.catalyst.parser.ParserInterface;
import org.apache.spark.sql.execution.SparkSqlParser;
import org.junit.jupiter.api.Test;

class ParserTest {
  private static final List<String> PIECES =
      List.of(
          "a",
          "a",
          "array",
          "ARRAY",
          "double",
          "date",
          "1",
          "2",
          "'s'",
          "'[:'",
          "`q`",
          "[",
          "[",
          "[",
          "]",
          "]",
          "]",
          "(",
          ")",
          ",",
          ":",
          "::",
          ".",
          "+",
          "-",
          ">",
          "<",
          " AND ",
          " AS ",
          " CASE ",
          " END ",
          "CAST(",
          "😀",
          "/*]*/",
          "/* /* ' */ */",
          "-- '\n",
          "r'\\'",
          "'\\''",
          "\"'\"",
          "`'`",
          "decimal(9,2)",
          "[2]",
          "\n",
          " ",
          "?");

  private final ParserInterface stock = new SparkSqlParser();
  private final ParserInterface parser = Grammar.extend(stock);

  @Test
  void theNextParserGetsOtherTextUntouchedAndOursInStandardSql() throws ParseException {
    List<Object> received = new ArrayList<>();
    ParserInterface next =
        (ParserInterface)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {ParserInterface.class},
                (self, method, arguments) -> {
                  received.add(arguments[0]);
                  return stock.parsePlan("SELECT 1");
                });

    Grammar.extend(next).parsePlan("OPTIMIZE  t ZORDER BY (array[0]) -- ${x}");
    Grammar.extend(next).parsePlan("CALL system.f(ids => ARRAY[1, 2])");

    assertThat(received)
        .containsExactly(
            "OPTIMIZE  t ZORDER BY (array[0]) -- ${x}", "CALL system.f(ids => nd_array(1, 2))");
  }

  @Test
  void aMergeTellsAnArrayOfOneElementFromAColumnCalledArray() throws ParseException {
    SparkSession spark = TestSpark.newSession();
    spark.sql("CREATE TEMP VIEW target AS SELECT array(1) a");
    String merge =
        "MERGE INTO target USING (SELECT array(array(2)) %s) ON true WHEN MATCHED THEN UPDATE SET a = ARRAY[0]";

    for (String column : List.of("b", "array")) {
      var plan =
          spark
              .sessionState()
              .analyzer()
              .execute(spark.sessionState().sqlParser().parsePlan(merge.formatted(column)));
      assertThat(plan.expressions().last().resolved()).isTrue();
      assertThat(plan.expressions().last().references().size())
          .isEqualTo(column.equals("b") ? 1 : 2);
    }
  }

  @Test
  void randomTextIsParsedOrRefusedAndWhatSparkParsesStillParses() {
    Random random = new Random(7);
    int accepted = 0;
    for (int i = 0; i < 4000; i++) {
      String sql = random(random);
      boolean ours = parses(parser, sql);
      assertThat(ours || !parses(stock, sql)).as(sql).isTrue();
      accepted += ours ? 1 : 0;
    }
    assertThat(accepted).isGreaterThan(100);
  }

  @Test
  void thePrescanMissesNothingThatWouldBeRewritten() {
    Random random = new Random(11);
    int skipped = 0;
    for (int i = 0; i < 20_000; i++) {
      String sql = random(random) + random(random);
      if (!Prescan.mayHoldArraySyntax(sql) && isBalanced(Tokens.of(sql))) {
        Tokens tokens = Tokens.of(sql);
        TypeNames.inStatement(tokens);
        Brackets.rewrite(tokens, name -> false);
        assertThat(tokens.isEdited()).as(sql).isFalse();
        skipped++;
      }
    }
    assertThat(skipped).isGreaterThan(100);
    assertThat(
            Prescan.mayHoldArraySyntax(
                "SELECT f(x, '[a-z:]')[n - g(1, 2)], m['a:b'], array(1) -- ARRAY["))
        .isFalse();
    assertThat(Prescan.mayHoldArraySyntax("CAST(x AS INTERVAL DAY TO SECOND /* */ [2])")).isTrue();
  }

  @Test
  void aScriptIsCutOnlyAtSemicolonsThatEndAStatement() {
    String block =
        "BEGIN IF a THEN SELECT CASE WHEN b THEN 1 END; END IF; BEGIN SELECT 2; END; END";
    SqlScript script =
        SqlScript.of("SELECT ';' /* ; */, `;`;; -- ;\n" + block + ";\nSELECT 'open; ");

    assertThat(script.complete())
        .extracting(SqlScript.Statement::text)
        .containsExactly("SELECT ';' /* ; */, `;`", block);
    assertThat(script.rest().orElseThrow().text()).isEqualTo("SELECT 'open;");
    assertThat(SqlScript.of("SELECT 1; -- done").rest()).isEmpty();
  }

  private static boolean isBalanced(Tokens tokens) {
    String brackets =
        IntStream.range(0, tokens.size())
            .mapToObj(i -> tokens.get(i).text())
            .filter(Set.of("[", "]", "(", ")", "'", "\"", "`")::contains)
            .collect(Collectors.joining());
    for (int pass = brackets.length(); pass > 0; pass--) {
      brackets = brackets.replace("[]", "").replace("()", "");
    }
    return brackets.isEmpty();
  }

  private static String random(Random random) {
    StringBuilder sql = new StringBuilder(PIECES.get(random.nextInt(6))).append('[');
    for (int n = 1 + random.nextInt(5); n > 0; n--) {
      sql.append(PIECES.get(random.nextInt(PIECES.size())));
    }
    return sql.append(']').toString();
  }

  private static boolean parses(ParserInterface parser, String sql) {
    try {
      parser.parseExpression(sql);
      return true;
    } catch (ParseException e) {
      return false;
    }
  }
}
