package io.github.ndarrayspark.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.engine.internal.EngineSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.LocalTableScanExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.adaptive.AdaptiveSparkPlanExec;
import org.apache.spark.sql.execution.datasources.v2.BatchScanExec;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Random queries over random arrays, with the engine on against the engine off.
 *
 * <p>Each seed makes a world of arrays. {@code -Dgrids.seed} is the first seed, {@code
 * -Dgrids.worlds} their number and {@code -Dgrids.queries} the number of queries on each; {@code
 * -Dgrids.query} runs only that one.
 */
class GridQueriesTest {

  private static final String ENGINE = "spark.ndarray.engine.enabled";
  private static final int MOST_FAILURES = Integer.getInteger("grids.failures", 12);

  /** Any other error on rows means that the query is at fault. */
  private static final Set<String> ANSI_ERRORS =
      Set.of(
          "ARITHMETIC_OVERFLOW",
          "BINARY_ARITHMETIC_OVERFLOW",
          "CAST_INVALID_INPUT",
          "CAST_OVERFLOW",
          "DIVIDE_BY_ZERO",
          "REMAINDER_BY_ZERO");

  private final List<String> failures = new ArrayList<>();
  private final StringBuilder scripts = new StringBuilder();

  @Test
  void tilesAnswerAsRowsDo() {
    check(Long.getLong("grids.seed", 1), Integer.getInteger("grids.worlds", 2));
  }

  @Test
  @Tag("slow")
  void tilesAnswerAsRowsDoInMoreWorlds() {
    check(1000, 4);
  }

  private void check(long firstSeed, int worlds) {
    for (long seed = firstSeed; seed < firstSeed + worlds; seed++) {
      if (failures.size() < MOST_FAILURES) {
        checkWorld(seed);
      }
    }
    assertThat(failures)
        .withFailMessage(
            "%d failed:\n%s\n%s", failures.size(), String.join("\n", failures), scripts)
        .isEmpty();
  }

  private void checkWorld(long seed) {
    GridWorld world = new GridWorld(seed);
    int before = failures.size();
    int first = Integer.getInteger("grids.query", 0);
    int end =
        Integer.getInteger("grids.query") == null
            ? Integer.getInteger("grids.queries", 12)
            : first + 1;
    for (int index = first; index < end && failures.size() < MOST_FAILURES; index++) {
      Dice dice = new Dice(seed << 20 | index);
      GridQuery query = new GridQuery(world, dice);
      boolean ansi = !dice.oneIn(3);
      world.spark.conf().set("spark.sql.ansi.enabled", ansi);
      Optional<String> fault = fault(world.spark, query, dice.oneIn(4));
      if (fault.isPresent()) {
        failures.add(
            "-Dgrids.seed=%d -Dgrids.worlds=1 -Dgrids.query=%d (ANSI %s)\n  %s\n  %s"
                .formatted(seed, index, ansi ? "on" : "off", query.sql(), fault.get()));
      }
    }
    if (failures.size() > before) {
      scripts.append("-- seed ").append(seed).append('\n').append(world.script()).append('\n');
    }
  }

  private static Optional<String> fault(SparkSession spark, GridQuery query, boolean store) {
    spark.conf().set(ENGINE, false);
    GridOutcome onRows = GridOutcome.of(() -> spark.sql(query.sql()));
    if (onRows.error() != null && !ANSI_ERRORS.contains(onRows.condition().split("\\.", 2)[0])) {
      return Optional.of("on rows it fails with " + onRows.error());
    }
    spark.conf().set(ENGINE, true);
    // So small that these few cells take the paths of many: several tasks, pieces, partial groups.
    spark.conf().set(EngineSettings.TASK_VALUES, "8");
    spark.conf().set(EngineSettings.MEMORY, "8k");
    Optional<String> fault =
        GridOutcome.of(() -> spark.sql(query.sql()))
            .difference(onRows, false)
            .map("cut small, "::concat);
    if (fault.isEmpty() && store && query.belongsOnTiles() && query.givesAnArray()) {
      fault =
          stored(spark, query).difference(onRows, true).map("cut small, as a new array, "::concat);
    }
    spark.conf().unset(EngineSettings.TASK_VALUES);
    spark.conf().unset(EngineSettings.MEMORY);
    fault = fault.or(() -> GridOutcome.of(() -> spark.sql(query.sql())).difference(onRows, false));
    if (fault.isPresent() || !query.belongsOnTiles()) {
      return fault;
    }
    SparkPlan plan = spark.sql(query.sql()).queryExecution().executedPlan();
    if (!isOnTiles(plan)) {
      return Optional.of("it does not run on tiles:\n" + plan);
    }
    return store && query.givesAnArray()
        ? stored(spark, query).difference(onRows, true).map("as a new array, "::concat)
        : Optional.empty();
  }

  private static GridOutcome stored(SparkSession spark, GridQuery query) {
    return GridOutcome.of(
        () -> {
          spark.sql("CREATE OR REPLACE ARRAY result AS " + query.sql());
          return spark.table("result").selectExpr(spark.sql(query.sql()).columns());
        });
  }

  /** Only the small array {@code mask} may be read as rows. Spark may also find nothing to read. */
  private static boolean isOnTiles(SparkPlan plan) {
    List<SparkPlan> nodes = nodes(plan).toList();
    List<String> scanned =
        nodes.stream()
            .filter(BatchScanExec.class::isInstance)
            .map(scan -> ((BatchScanExec) scan).table().name())
            .toList();
    return scanned.stream().allMatch(name -> name.endsWith("mask"))
        && (nodes.stream().anyMatch(node -> node.nodeName().startsWith("OnTiles"))
            || nodes.stream()
                .filter(node -> node.children().isEmpty())
                .allMatch(LocalTableScanExec.class::isInstance));
  }

  private static Stream<SparkPlan> nodes(SparkPlan plan) {
    if (plan instanceof AdaptiveSparkPlanExec adaptive) {
      return nodes(adaptive.executedPlan());
    }
    List<SparkPlan> children = new ArrayList<>();
    plan.children().foreach(children::add);
    return Stream.concat(Stream.of(plan), children.stream().flatMap(GridQueriesTest::nodes));
  }
}
