package io.github.ndarrayspark.connector.internal.access;

import io.github.ndarrayspark.format.internal.log.Snapshot;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.QueryPlanningTracker;
import scala.Option;

/**
 * Gives all the scans of one query the same version of each array.
 *
 * <p>Spark builds scans while it optimizes, those of subqueries in nested runs. What they all share
 * is the query's planning tracker, so the versions are kept under that.
 */
public final class QueryVersions {
  private static final Map<QueryPlanningTracker, Map<String, Snapshot>> VERSIONS =
      Collections.synchronizedMap(new WeakHashMap<>());

  private QueryVersions() {}

  /** The version that the query being optimized has read before, or else the latest. */
  public static Snapshot of(ArrayRef array, Supplier<Snapshot> latest) {
    Option<QueryPlanningTracker> query = QueryPlanningTracker.get();
    return query.isEmpty()
        ? latest.get()
        : seenBy(query.get()).computeIfAbsent(array.storage().location(), folder -> latest.get());
  }

  /**
   * Has a query that is not yet planned read this version wherever it names the array. DataFrames
   * that are derived from it are other queries.
   */
  public static Dataset<Row> fix(Dataset<Row> query, ArrayRef array, Snapshot version) {
    seenBy(query.queryExecution().tracker()).put(array.storage().location(), version);
    return query;
  }

  private static Map<String, Snapshot> seenBy(QueryPlanningTracker query) {
    return VERSIONS.computeIfAbsent(query, unused -> new ConcurrentHashMap<>());
  }
}
