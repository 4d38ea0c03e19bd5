package io.github.ndarrayspark.connector.internal.access;

import io.github.ndarrayspark.format.internal.log.Snapshot;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.CacheManager;
import org.apache.spark.sql.execution.CachedData;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import scala.Function1;

/**
 * Keeps what Spark has cached of an array at the array's latest version. Spark itself refreshes
 * only the plans that spell a table as the write did, and does not look into subqueries.
 */
public final class Caches {
  private static final Logger LOG = LoggerFactory.getLogger(Caches.class);

  /** For each cache, and the folder of each array in it, the commit that it has caught up with. */
  private static final Map<CacheManager, Map<String, Optional<UUID>>> CAUGHT_UP =
      Collections.synchronizedMap(new WeakHashMap<>());

  private Caches() {}

  /**
   * Drops the cached rows of every plan that reads the array, to be read again when next needed.
   * Every commit is followed by this.
   */
  public static void refresh(ArrayRef array) {
    List<CachedData> entries = entriesOf(array);
    if (!entries.isEmpty()) {
      rebuild(array, array.log().cached().map(Snapshot::commitId), entries);
    }
  }

  /** Refreshes those of a query's arrays that another application has changed. */
  public static void catchUp(SparkSession spark, LogicalPlan query) {
    for (ArrayRef array : arraysIn(query)) {
      Map<String, Optional<UUID>> caughtUp = caughtUp(spark.sharedState().cacheManager());
      List<CachedData> entries = entriesOf(array);
      if (entries.isEmpty()) {
        // This may be the query that is about to be cached.
        caughtUp.put(array.storage().location(), array.log().cached().map(Snapshot::commitId));
        continue;
      }
      Optional<UUID> latest = array.log().find().map(Snapshot::commitId);
      if (!latest.equals(caughtUp.get(array.storage().location()))) {
        rebuild(array, latest, entries);
      }
    }
  }

  private static List<CachedData> entriesOf(ArrayRef array) {
    List<CachedData> entries = new ArrayList<>();
    if (!array.spark().sharedState().cacheManager().isEmpty()) {
      // Spark shows its entries to nothing but a condition.
      recache(
          array.spark(),
          entry -> {
            if (arraysIn(entry.plan()).contains(array)) {
              entries.add(entry);
            }
            return false;
          });
    }
    return entries;
  }

  /** All at once, since an entry that is planned anew may be built on another. */
  private static void rebuild(ArrayRef array, Optional<UUID> commit, List<CachedData> entries) {
    caughtUp(array.spark().sharedState().cacheManager()).put(array.storage().location(), commit);
    try {
      recache(array.spark(), entries::contains);
    } catch (Exception e) {
      // Spark has taken them all out by now. A dropped or replaced array's cannot be planned again.
      LOG.info("Results that read {} are no longer cached", array, e);
      entries.forEach(entry -> entry.cachedRepresentation().cacheBuilder().clearCache(false));
    }
  }

  private static void recache(SparkSession spark, Function1<CachedData, Object> condition) {
    CacheManager cache = spark.sharedState().cacheManager();
    Optional<Method> method =
        Arrays.stream(CacheManager.class.getDeclaredMethods())
            .filter(each -> each.getName().equals("recacheByCondition"))
            .filter(each -> each.getParameterCount() == 2 && each.trySetAccessible())
            .findAny();
    if (method.isEmpty()) {
      LOG.warn("This Spark cannot refresh single cached results, so all are dropped");
      cache.clearCache();
      return;
    }
    try {
      method.get().invoke(cache, spark, condition);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("Could not refresh Spark's cache", e);
    }
  }

  private static Map<String, Optional<UUID>> caughtUp(CacheManager cache) {
    return CAUGHT_UP.computeIfAbsent(cache, unused -> new ConcurrentHashMap<>());
  }

  private static Set<ArrayRef> arraysIn(LogicalPlan plan) {
    Set<ArrayRef> arrays = new HashSet<>();
    plan.foreach(
        node -> {
          if (node instanceof DataSourceV2Relation relation
              && relation.table() instanceof ArrayView array) {
            arrays.add(array.ref());
          }
          node.subqueries().foreach(subquery -> arrays.addAll(arraysIn(subquery)));
          return null;
        });
    return arrays;
  }
}
