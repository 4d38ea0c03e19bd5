package io.github.ndarrayspark.sorted;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.engine.internal.EngineSettings;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Runs a query with and without the engine, and expects the same rows. */
final class Twins {
  private Twins() {}

  /** Rows must be told apart by their first column. Returns the plan that the engine ran. */
  static String assertSame(SparkSession spark, String sql, double tolerance) {
    Dataset<Row> ours = spark.sql(sql);
    List<Row> actual = sorted(ours);
    spark.conf().set(EngineSettings.ENABLED, false);
    List<Row> expected;
    try {
      expected = sorted(spark.sql(sql));
    } finally {
      spark.conf().unset(EngineSettings.ENABLED);
    }
    assertThat(actual.size()).as(sql).isEqualTo(expected.size()).isPositive();
    String[] names = ours.columns();
    for (int row = 0; row < actual.size(); row++) {
      for (int column = 0; column < names.length; column++) {
        Object found = actual.get(row).get(column);
        Object wanted = expected.get(row).get(column);
        if (!same(found, wanted, tolerance)) {
          assertThat(found).as("%s of %s", names[column], actual.get(row).get(0)).isEqualTo(wanted);
        }
      }
    }
    return ours.queryExecution().executedPlan().toString();
  }

  private static List<Row> sorted(Dataset<Row> query) {
    return query.collectAsList().stream()
        .sorted(Comparator.comparing(row -> String.valueOf(row.get(0))))
        .toList();
  }

  private static boolean same(Object found, Object wanted, double tolerance) {
    if (found instanceof scala.collection.Seq<?> a && wanted instanceof scala.collection.Seq<?> b) {
      return a.size() == b.size()
          && IntStream.range(0, a.size()).allMatch(i -> same(a.apply(i), b.apply(i), tolerance));
    }
    return Objects.equals(found, wanted)
        || (tolerance > 0
            && found instanceof Double a
            && wanted instanceof Double b
            && Math.abs(a - b) <= tolerance * Math.max(1, Math.abs(b)));
  }
}
