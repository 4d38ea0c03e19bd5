package io.github.ndarrayspark.udfs;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.base.ErrorClass;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import io.github.ndarrayspark.udfs.internal.registry.Definitions;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.SparkThrowable;
import org.apache.spark.sql.SparkSession;
import scala.runtime.BoxedUnit;

/** Runs SQL with our functions but stock syntax, once generated and once interpreted. */
public final class Sql {
  /** These rules would compute constants on the driver, and so hide generated code. */
  private static final String FOLDING =
      "org.apache.spark.sql.catalyst.optimizer.ConstantFolding,"
          + "org.apache.spark.sql.catalyst.optimizer.ConvertToLocalRelation";

  private static final SparkSession GENERATED =
      SparkSession.builder()
          .master("local[1]")
          .config("spark.ui.enabled", false)
          .config("spark.sql.shuffle.partitions", 2)
          .config("spark.sql.adaptive.enabled", false)
          .config("spark.sql.ansi.enabled", true)
          .config("spark.sql.codegen.fallback", false)
          .config("spark.sql.codegen.factoryMode", "CODEGEN_ONLY")
          .config("spark.sql.optimizer.excludedRules", FOLDING)
          .withExtensions(
              extensions -> {
                Definitions.injectInto(extensions);
                return BoxedUnit.UNIT;
              })
          .getOrCreate();

  private static final SparkSession INTERPRETED = GENERATED.newSession();

  static {
    INTERPRETED.conf().set("spark.sql.codegen.wholeStage", false);
    INTERPRETED.conf().set("spark.sql.codegen.factoryMode", "NO_CODEGEN");
  }

  private Sql() {}

  /** The session that generates code. */
  public static SparkSession spark() {
    return GENERATED;
  }

  /** Returns the printed rows of a query, on which both modes must agree. */
  public static List<List<String>> rows(String query) {
    List<List<String>> generated = run(GENERATED, query);
    assertThat(run(INTERPRETED, query)).as("interpreted %s", query).isEqualTo(generated);
    return generated;
  }

  /** Returns the printed value of {@code SELECT select}. */
  public static String value(String select) {
    return rows("SELECT " + select).get(0).get(0);
  }

  /** Checks lines of the form {@code expression => printed value}, many to a query. */
  public static void check(String lines) {
    check("", lines);
  }

  /** The same over one row, such as {@code FROM (SELECT array(1) a)}. */
  public static void check(String from, String lines) {
    List<String[]> cases =
        lines.lines().filter(line -> !line.isBlank()).map(line -> line.split(" => ", 2)).toList();
    List<String> actual = new ArrayList<>();
    for (int start = 0; start < cases.size(); start += 40) {
      List<String[]> batch = cases.subList(start, Math.min(cases.size(), start + 40));
      String select = batch.stream().map(each -> each[0]).collect(Collectors.joining(", "));
      for (String value : rows("SELECT " + select + " " + from).get(0)) {
        actual.add(cases.get(actual.size())[0] + " => " + value);
      }
    }
    assertThat(actual)
        .containsExactlyElementsOf(cases.stream().map(each -> each[0] + " => " + each[1]).toList());
  }

  /** Checks that both modes refuse {@code SELECT select} with this class and these words. */
  public static void refuses(String select, ErrorClass expected, String... mentions) {
    for (SparkSession session : List.of(GENERATED, INTERPRETED)) {
      Throwable error =
          org.assertj.core.api.Assertions.catchThrowable(() -> run(session, "SELECT " + select));
      assertThat(error).as(select).isNotNull();
      while (error.getCause() != null) {
        error = error.getCause();
      }
      assertThat(error)
          .as(select)
          .hasMessageStartingWith("[" + expected.condition() + "]")
          .hasMessageContainingAll(mentions)
          .isInstanceOf(SparkThrowable.class);
      assertThat(((SparkThrowable) error).getQueryContext())
          .as("position in %s", select)
          .isNotEmpty();
    }
  }

  /** Runs {@code body} with ANSI mode, which is otherwise on, turned off. */
  public static void withoutAnsi(Runnable body) {
    setAnsi(false);
    try {
      body.run();
    } finally {
      setAnsi(true);
    }
  }

  /** Runs {@code body} in a dialect. Without our parser, only named functions feel it. */
  public static void inDialect(Dialect dialect, Runnable body) {
    List<SparkSession> sessions = List.of(GENERATED, INTERPRETED);
    sessions.forEach(session -> session.conf().set(Dialect.SETTING, dialect.id()));
    try {
      body.run();
    } finally {
      sessions.forEach(session -> session.conf().unset(Dialect.SETTING));
    }
  }

  private static void setAnsi(boolean enabled) {
    GENERATED.conf().set("spark.sql.ansi.enabled", enabled);
    INTERPRETED.conf().set("spark.sql.ansi.enabled", enabled);
  }

  private static List<List<String>> run(SparkSession session, String query) {
    return session.sql(query).collectAsList().stream()
        .map(row -> IntStream.range(0, row.size()).mapToObj(i -> print(row.get(i))).toList())
        .toList();
  }

  /** Prints a collected value like {@code [1.5, null]}. */
  public static String print(Object value) {
    if (value instanceof scala.collection.Seq<?> items) {
      return Scala.list(items).stream().map(Sql::print).collect(Collectors.joining(", ", "[", "]"));
    }
    return value instanceof BigDecimal decimal ? decimal.toPlainString() : String.valueOf(value);
  }
}
