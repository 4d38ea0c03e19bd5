package io.github.ndarrayspark.extensions.internal.statement;

import io.github.ndarrayspark.connector.internal.access.Frames;
import io.github.ndarrayspark.connector.internal.catalog.NamedArray;
import io.github.ndarrayspark.connector.internal.catalog.Relations;
import io.github.ndarrayspark.connector.internal.convert.Defaults;
import io.github.ndarrayspark.connector.internal.convert.Epochs;
import io.github.ndarrayspark.connector.internal.table.ArrayTable;
import io.github.ndarrayspark.engine.internal.plan.Trees;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.plans.logical.V2WriteCommand;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * Settles which columns a write has: the array's, and the two of valid time if the write names one.
 * Spark then checks and casts them as for any table.
 */
public final class WriteColumns extends Rule<LogicalPlan> {
  public WriteColumns(SparkSession spark) {
    spark.sessionState().conf().setConfString(NamedArray.ANALYZER_CHECKS_WRITES, "true");
  }

  @Override
  public LogicalPlan apply(LogicalPlan plan) {
    return Plans.resolveUp(
        plan,
        node ->
            node instanceof V2WriteCommand write
                    && write.table() instanceof DataSourceV2Relation target
                    && target.table() instanceof NamedArray array
                    && array.capabilities().contains(TableCapability.ACCEPT_ANY_SCHEMA)
                    && write.query().resolved()
                ? settle(inEpochOf(array, write), target, array)
                : node);
  }

  private static LogicalPlan settle(
      V2WriteCommand write, DataSourceV2Relation target, NamedArray array) {
    List<Attribute> given = Scala.list(write.query().output());
    boolean namesValidTime =
        write.isByName()
            && (has(given, ArraySchema.VALID_FROM) || has(given, ArraySchema.VALID_TO));
    ArrayTable table = namesValidTime ? array.withValidTimeColumns() : array.withFixedSchema();
    V2WriteCommand settled = write.withNewTable(Relations.inPlaceOf(target, table));
    List<NamedExpression> columns = new ArrayList<>(given);
    StructField[] fields = table.schema().fields();
    for (Attribute column : given) {
      if (write.isByName()
          && Arrays.stream(fields)
              .noneMatch(field -> field.name().equalsIgnoreCase(column.name()))) {
        throw new ArrayException(
            ArrayException.Code.INVALID_ARGUMENT,
            "Cannot write the column `%s` to %s, which has %s. Leave it out, or ALTER the array to add it."
                .formatted(column.name(), array.name(), List.of(array.schema().fieldNames())));
      }
    }
    for (StructField field : fields) {
      boolean isOptional = field.nullable() || field.getCurrentDefaultValue().isDefined();
      if (write.isByName() && isOptional && !has(given, field.name())) {
        columns.add(Trees.alias(Defaults.of(field), field.name()));
      }
    }
    boolean pads = columns.size() > given.size();
    return (LogicalPlan)
        (pads ? settled.withNewQuery(new Project(Scala.seq(columns), write.query())) : settled);
  }

  /** Spark's casts will drop the metadata that tells from when a column's times count. */
  private static V2WriteCommand inEpochOf(NamedArray array, V2WriteCommand write) {
    ArraySchema schema = array.snapshot().schema();
    StructType given = write.query().schema();
    IntUnaryOperator columnOf =
        at -> write.isByName() ? schema.indexOf(given.fields()[at].name()) : at;
    if (!Epochs.differ(given, schema, columnOf)) {
      return write;
    }
    Dataset<Row> rows = Frames.of(array.ref().spark(), write.query());
    return write.withNewQuery(Epochs.convert(rows, schema, columnOf).queryExecution().analyzed());
  }

  private static boolean has(List<Attribute> columns, String name) {
    return columns.stream().anyMatch(column -> column.name().equalsIgnoreCase(name));
  }
}
