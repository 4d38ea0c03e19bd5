package io.github.ndarrayspark.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.execution.CommandExecutionMode;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;

/**
 * Runs a file of {@code cases/*.jsonl} three ways: as written, and with its values taken from
 * columns, in generated and in interpreted code.
 *
 * <p>Each case is parsed and analysed alone. Those that select from constants then share queries,
 * since planning and compiling cost far more than evaluating. {@code -Dcases=text} runs only the
 * cases whose id or topic holds the text.
 */
public final class Cases {
  private static final int CASES_PER_QUERY = 16;
  private static final String FOLDING_RULES =
      "org.apache.spark.sql.catalyst.optimizer.ConstantFolding,"
          + "org.apache.spark.sql.catalyst.optimizer.ConvertToLocalRelation";

  private enum Mode {
    AS_WRITTEN,
    GENERATED,
    INTERPRETED
  }

  private record Pending(Case source, ConstantQuery query) {}

  private final SparkSession spark = TestSpark.newSession();
  private final Map<String, String> marks = new HashMap<>();
  private final Map<String, String> failures = new TreeMap<>();
  private final List<Pending> batch = new ArrayList<>();

  private Cases() {}

  /** Asserts every case of a file, such as "questdb", in a dialect that a case may override. */
  public static void assertAllPass(String file, String dialect) {
    assertAllPass(file, dialect, 1);
  }

  /** The same for every n-th case. */
  public static void assertAllPass(String file, String dialect, int n) {
    List<Case> cases = load(file);
    assertThat(cases).isNotEmpty();
    Cases run = new Cases();
    String only = System.getProperty("cases", "");
    for (int i = 0; i < cases.size(); i += n) {
      Case next = cases.get(i);
      if (next.id().contains(only) || next.json().path("topic").asText().contains(only)) {
        run.add(next, next.json().path("dialect").asText(dialect));
      }
    }
    run.flush();
    assertNone(run.failures, file);
  }

  /** Asserts every case of a topic of {@code everyday.jsonl}, each in a session of its own. */
  public static void assertTopicPasses(String topic) {
    assertTopicPasses(topic, id -> true);
  }

  /** The same for the cases whose id is chosen. */
  public static void assertTopicPasses(String topic, Predicate<String> chosen) {
    List<Case> cases =
        load("everyday").stream()
            .filter(next -> next.json().get("topic").asText().equals(topic))
            .filter(next -> chosen.test(next.id()))
            .toList();
    assertThat(cases).isNotEmpty();
    Map<String, String> failures = new TreeMap<>();
    for (Case next : cases) {
      if (next.id().contains(System.getProperty("cases", ""))) {
        Cases run = new Cases();
        run.runAsUser(next);
        failures.putAll(run.failures);
      }
    }
    assertNone(failures, topic);
  }

  /** The folder of small files that cases call {@code ${INPUTS}}. */
  public static Path inputs() {
    return TestSpark.projectRoot().resolve("catalyst-extensions/src/test/resources/inputs");
  }

  private static void assertNone(Map<String, String> failures, String group) {
    assertThat(failures)
        .withFailMessage(
            "%d cases of %s fail:%n%s",
            failures.size(), group, String.join("\n", failures.values()))
        .isEmpty();
  }

  private static List<Case> load(String file) {
    try (InputStream in = Cases.class.getResourceAsStream("/cases/" + file + ".jsonl")) {
      return new ObjectMapper()
          .readerFor(JsonNode.class).<JsonNode>readValues(in).readAll().stream()
              .map(Case::new)
              .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void add(Case next, String dialect) {
    spark.conf().set("spark.ndarray.dialect", dialect);
    configure(Mode.AS_WRITTEN);
    if (!setUp(next)) {
      return;
    }
    LogicalPlan plan;
    try {
      plan = spark.sql(withMarks(next.sql())).queryExecution().commandExecuted();
    } catch (Exception e) {
      report(next, "analysis", next.judge(e));
      return;
    }
    Optional<ConstantQuery> constant = ConstantQuery.of(plan);
    if (constant.isEmpty() || next.expectsError()) {
      for (Mode mode : Mode.values()) {
        runAlone(next, constant.map(query -> plan(List.of(query), mode)).orElse(plan), mode);
      }
      return;
    }
    batch.add(new Pending(next, constant.get()));
    if (batch.size() == CASES_PER_QUERY) {
      flush();
    }
  }

  /** Runs a case under Spark's default settings, and a query again in interpreted code. */
  private void runAsUser(Case next) {
    spark.conf().set("spark.ndarray.dialect", next.json().path("dialect").asText("spark"));
    marks.put("${INPUTS}", inputs().toString());
    if (!setUp(next)) {
      return;
    }
    LogicalPlan plan;
    try {
      plan = spark.sql(withMarks(next.sql())).queryExecution().commandExecuted();
      report(next, Mode.AS_WRITTEN.name(), next.judge(execute(plan)));
    } catch (Exception e) {
      report(next, Mode.AS_WRITTEN.name(), next.judge(e));
      return;
    }
    runAlone(next, plan, Mode.INTERPRETED);
  }

  private boolean setUp(Case next) {
    try {
      for (JsonNode statement : next.json().path("setup")) {
        setUp(statement.asText());
      }
      return true;
    } catch (Exception e) {
      report(next, "setup", Optional.of(e.toString()));
      return false;
    }
  }

  private void setUp(String statement) throws InterruptedException {
    if (statement.startsWith("@mark ")) {
      Thread.sleep(20);
      marks.put("${" + statement.substring(6) + "}", Long.toString(System.currentTimeMillis()));
      Thread.sleep(20);
    } else if (statement.startsWith("@try ")) {
      try {
        setUp(statement.substring(5));
      } catch (Exception e) {
        assertThat(Case.isRefusal(e)).as("a clear refusal: %s", e).isTrue();
      }
    } else {
      spark.sql(withMarks(statement)).collectAsList();
    }
  }

  private String withMarks(String sql) {
    String text = sql;
    for (var mark : marks.entrySet()) {
      text = text.replace(mark.getKey(), mark.getValue());
    }
    return text;
  }

  private void flush() {
    for (Mode mode : Mode.values()) {
      runTogether(batch, mode);
    }
    batch.clear();
  }

  private void runTogether(List<Pending> cases, Mode mode) {
    List<ConstantQuery> queries = cases.stream().map(Pending::query).toList();
    if (cases.size() < 2) {
      cases.forEach(only -> runAlone(only.source(), plan(queries, mode), mode));
      return;
    }
    List<Object> row;
    try {
      row = execute(plan(queries, mode), mode).get(0);
    } catch (Exception e) {
      // One of them failed, or together they outgrew a Java method.
      runTogether(cases.subList(0, cases.size() / 2), mode);
      runTogether(cases.subList(cases.size() / 2, cases.size()), mode);
      return;
    }
    int column = 0;
    for (Pending next : cases) {
      int end = column + next.query().results().size();
      report(next.source(), mode.name(), next.source().judge(List.of(row.subList(column, end))));
      column = end;
    }
  }

  private void runAlone(Case next, LogicalPlan plan, Mode mode) {
    try {
      report(next, mode.name(), next.judge(execute(plan, mode)));
    } catch (Exception e) {
      report(next, mode.name(), next.judge(e));
    }
  }

  private static LogicalPlan plan(List<ConstantQuery> queries, Mode mode) {
    return ConstantQuery.combine(queries, mode != Mode.AS_WRITTEN);
  }

  private List<List<Object>> execute(LogicalPlan plan, Mode mode) {
    configure(mode);
    return execute(plan);
  }

  private List<List<Object>> execute(LogicalPlan plan) {
    SparkSession.setActiveSession(spark);
    try {
      var execution = spark.sessionState().executePlan(plan, CommandExecutionMode.ALL());
      StructType schema = plan.schema();
      return Arrays.stream(execution.executedPlan().executeCollect())
          .map(row -> fields(row, schema))
          .toList();
    } finally {
      SparkSession.setActiveSession(TestSpark.session());
    }
  }

  private void configure(Mode mode) {
    boolean interpreted = mode == Mode.INTERPRETED;
    spark
        .conf()
        .set("spark.sql.optimizer.excludedRules", mode == Mode.AS_WRITTEN ? "" : FOLDING_RULES);
    spark.conf().set("spark.sql.codegen.wholeStage", !interpreted);
    spark.conf().set("spark.sql.codegen.factoryMode", interpreted ? "NO_CODEGEN" : "CODEGEN_ONLY");
    spark.conf().set("spark.sql.codegen.maxFields", 10_000);
    spark.conf().set("spark.sql.adaptive.enabled", false);
  }

  private void report(Case source, String stage, Optional<String> problem) {
    problem.ifPresent(
        text ->
            failures.putIfAbsent(
                source.id(),
                "%s (%s) %s%n    %s".formatted(source.id(), stage, source.sql(), text)));
  }

  private static List<Object> fields(InternalRow row, StructType type) {
    return IntStream.range(0, type.size())
        .mapToObj(
            i ->
                plain(
                    row.isNullAt(i) ? null : row.get(i, type.apply(i).dataType()),
                    type.apply(i).dataType()))
        .toList();
  }

  private static Object plain(Object value, DataType type) {
    if (value instanceof ArrayData array) {
      DataType element = ((ArrayType) type).elementType();
      return IntStream.range(0, array.numElements())
          .mapToObj(i -> array.isNullAt(i) ? null : plain(array.get(i, element), element))
          .toList();
    }
    if (value instanceof InternalRow struct) {
      return fields(struct, (StructType) type);
    }
    if (value instanceof Decimal decimal) {
      return decimal.toJavaBigDecimal();
    }
    return value instanceof UTF8String text ? text.toString() : value;
  }
}
