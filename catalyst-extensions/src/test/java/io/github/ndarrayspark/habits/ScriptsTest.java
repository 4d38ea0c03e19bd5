package io.github.ndarrayspark.habits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import io.github.ndarrayspark.extensions.internal.parser.SqlScript;
import io.github.ndarrayspark.extensions.internal.statement.SqlSuite;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Array statements inside BEGIN ... END. */
class ScriptsTest extends SqlSuite {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "BEGIN END",
        "outer: BEGIN inner: BEGIN SHOW ARRAYS; END inner; SHOW ARRAYS; END outer",
        "BEGIN SELECT 1 end, 2 AS begin; SELECT CASE WHEN a THEN begin ELSE 0 END; SHOW ARRAYS; END",
        "BEGIN SELECT CASE WHEN a THEN end ELSE 0 END; SHOW ARRAYS; END",
        "BEGIN DECLARE EXIT HANDLER FOR SQLEXCEPTION BEGIN SHOW ARRAYS; END; SHOW ARRAYS; END",
        "BEGIN NOT ATOMIC CASE WHEN a THEN BEGIN SHOW ARRAYS; END; END CASE; SHOW ARRAYS; END",
        "BEGIN REPEAT IF a THEN SHOW ARRAYS; END IF; UNTIL b END REPEAT; BEGIN END; SHOW ARRAYS; END",
        "BEGIN l: LOOP LEAVE l; END LOOP; SHOW ARRAYS; END",
        "SELECT begin FROM t"
      })
  void aBlockIsOneStatement(String block) {
    assertThat(SqlScript.of("SELECT 0; " + block + "; SELECT 1;").complete())
        .extracting(SqlScript.Statement::text)
        .containsExactly("SELECT 0", block, "SELECT 1");
  }

  @Test
  void sparksOwnSplitterKeepsABlockWhole() throws ReflectiveOperationException {
    Object parser = spark.sessionState().sqlParser();
    Optional<Method> split =
        Arrays.stream(parser.getClass().getMethods())
            .filter(method -> method.getName().equals("splitStatements"))
            .findAny();
    assumeFalse(split.isEmpty(), "Spark's parser splits statements from 4.3");
    String block = "BEGIN SHOW ARRAYS; INSERT INTO ARRAY a VALUES (1); END";
    assertThat(split.get().invoke(parser, block + "; SELECT 1; BEGIN SHOW ARRAYS;").toString())
        .contains("(" + block + ";, SELECT 1;),BEGIN SHOW ARRAYS;,");
  }

  @Test
  void eachStatementLooksItsNamesUpWhenItRuns() {
    assumeFalse(spark.version().startsWith("3."), "Scripts came with Spark 4");
    spark.conf().set("spark.sql.scripting.enabled", true);
    run(
        "CREATE ARRAY a" + GRID + "AS VALUES (9, 9, 9)",
        "CREATE ARRAY b" + GRID,
        "BEGIN DROP TABLE b; CREATE NAMESPACE ndarray.lab; USE ndarray.lab; CREATE ARRAY a"
            + GRID
            + """
            ; INSERT INTO ARRAY a (x, y) VALUES (1, 1), (2, 2); DELETE FROM ARRAY a WHERE x > 1;
            ALTER ARRAY a ADD ATTRS (n INT); END""");
    rows("SELECT * FROM ndarray.lab.a").containsExactly("1 | 1 | NULL | NULL");
    rows("SELECT * FROM ndarray.default.a").containsExactly("9 | 9 | 9.0");
    rows("SELECT name FROM NDARRAY_LIST('default')").containsExactly("a");
  }
}
