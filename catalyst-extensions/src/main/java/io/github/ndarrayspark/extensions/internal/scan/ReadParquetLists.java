package io.github.ndarrayspark.extensions.internal.scan;

import io.github.ndarrayspark.connector.internal.parquet.ListParquetFormat;
import io.github.ndarrayspark.udfs.internal.call.JavaExpression;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.execution.datasources.LogicalRelation;
import org.apache.spark.sql.execution.datasources.parquet.ParquetFileFormat;
import scala.Tuple2;
import scala.runtime.BoxedUnit;

/**
 * Reads plain Parquet through {@link ListParquetFormat} where one of our functions takes a list
 * column of it. A query that stock Spark could run is never touched.
 */
public final class ReadParquetLists extends Rule<LogicalPlan> {
  /** Spark holds all Parquet formats equal, so without a new option it would keep the old node. */
  private static final Tuple2<String, String> MARK =
      new Tuple2<>(ListParquetFormat.ENABLED, "true");

  @Override
  public LogicalPlan apply(LogicalPlan plan) {
    if (!plan.exists(node -> files(node).isPresent())
        || conf()
            .getConfString(ListParquetFormat.ENABLED, "true")
            .trim()
            .equalsIgnoreCase("false")) {
      return plan;
    }
    Set<ExprId> lists = new HashSet<>();
    plan.foreach(
        node -> {
          ScanRules.forEachExpression(
              node,
              (expression, parent) -> {
                if (parent instanceof JavaExpression
                    && expression instanceof Attribute column
                    && ListParquetFormat.decodes(column.dataType())) {
                  lists.add(column.exprId());
                }
              });
          return BoxedUnit.UNIT;
        });
    return lists.isEmpty() ? plan : replace(plan, lists);
  }

  private static LogicalPlan replace(LogicalPlan node, Set<ExprId> lists) {
    Optional<HadoopFsRelation> files = files(node);
    if (files.isEmpty() || !node.output().exists(column -> lists.contains(column.exprId()))) {
      return node.mapChildren(child -> replace(child, lists));
    }
    HadoopFsRelation old = files.get();
    @SuppressWarnings("unchecked") // Scala 2.13 shows Java a raw map.
    scala.collection.immutable.Map<String, String> options = old.options().$plus(MARK);
    return ScanRules.withSource(
        node,
        new HadoopFsRelation(
            old.location(),
            old.partitionSchema(),
            old.dataSchema(),
            old.bucketSpec(),
            new ListParquetFormat(),
            options,
            old.sparkSession()));
  }

  /** Not a subclass of the format, such as Delta's, which may hide rows or rename columns. */
  private static Optional<HadoopFsRelation> files(LogicalPlan node) {
    return node instanceof LogicalRelation relation
            && relation.relation() instanceof HadoopFsRelation files
            && files.getClass() == HadoopFsRelation.class
            && files.fileFormat().getClass() == ParquetFileFormat.class
        ? Optional.of(files)
        : Optional.empty();
  }
}
