package io.github.ndarrayspark.extensions.internal.tvf;

import io.github.ndarrayspark.connector.internal.access.ArrayRef;
import io.github.ndarrayspark.connector.internal.catalog.ArrayNames;
import io.github.ndarrayspark.connector.internal.catalog.Drops;
import io.github.ndarrayspark.connector.internal.catalog.NamedArray;
import io.github.ndarrayspark.connector.internal.maintain.Maintenance;
import io.github.ndarrayspark.format.internal.io.StoredFile;
import io.github.ndarrayspark.format.internal.log.Vacuum;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.types.DataTypes;

/** The functions that change an array. Names are looked up when they run. */
final class Procedures {
  private Procedures() {}

  static Expression flush(CallArguments call) {
    return action(call, () -> Maintenance.flush(call.array("array").ref()));
  }

  static Expression compact(CallArguments call) {
    return action(call, () -> Maintenance.compact(call.array("array").ref()));
  }

  static Expression vacuum(CallArguments call) {
    boolean dryRun = call.flag("dry_run");
    Duration grace = call.count("grace_ms").map(Duration::ofMillis).orElse(null);
    return Procedure.of(
        call,
        DataTypes.createArrayType(DataTypes.StringType),
        () -> {
          ArrayNames names = ArrayNames.of(SparkSession.active());
          ArrayNames.Qualified name = names.forExisting(call.string("array"));
          Optional<NamedArray> live = names.find(name);
          ArrayRef array =
              live.map(NamedArray::ref)
                  .orElseGet(() -> names.warehouse(name).folderOf(name.identifier()));
          if (array.log().find().isEmpty()) {
            throw NamedArray.notFound(array);
          }
          List<String> paths =
              live.isPresent()
                  ? Maintenance.vacuum(array, dryRun, grace).stream().map(StoredFile::path).toList()
                  : Drops.expire(array.log(), dryRun);
          return paths.stream().map(array.storage()::resolve).toArray(String[]::new);
        });
  }

  static Expression undrop(CallArguments call) {
    return action(
        call,
        () -> {
          ArrayNames names = ArrayNames.of(SparkSession.active());
          ArrayNames.Qualified name = names.forNew(call.string("array"));
          names.warehouse(name).undrop(name.identifier());
        });
  }

  static Expression purge(CallArguments call) {
    boolean ifExists = call.flag("if_exists");
    return action(
        call,
        () -> {
          SparkSession spark = SparkSession.active();
          ArrayNames names = ArrayNames.of(spark);
          ArrayNames.Qualified name = names.forExisting(call.string("array"));
          Optional<NamedArray> table =
              name.catalog().equalsIgnoreCase("spark_catalog")
                  ? names.find(name)
                  : Optional.empty();
          if (table.isPresent()) {
            spark.sql("DROP TABLE " + name.sql());
            Vacuum.of(table.get().ref().log()).destroy();
          } else if (!names.warehouse(name).purgeTable(name.identifier()) && !ifExists) {
            throw NamedArray.notFound(names.warehouse(name).folderOf(name.identifier()));
          }
        });
  }

  static Expression action(CallArguments call, Runnable work) {
    return Procedure.of(
        call,
        DataTypes.BooleanType,
        () -> {
          work.run();
          return true;
        });
  }
}
