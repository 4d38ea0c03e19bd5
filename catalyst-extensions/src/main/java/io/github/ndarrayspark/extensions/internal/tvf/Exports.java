package io.github.ndarrayspark.extensions.internal.tvf;

import io.github.ndarrayspark.connector.internal.access.Frames;
import io.github.ndarrayspark.connector.internal.catalog.Relations;
import io.github.ndarrayspark.connector.internal.export.DenseGrid;
import io.github.ndarrayspark.connector.internal.export.ZarrExport;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.types.DataTypes;

/** The functions that hand an array to other tools. */
final class Exports {
  private Exports() {}

  static Expression export(CallArguments call) {
    return Procedure.of(
        call,
        DataTypes.BooleanType,
        () -> {
          ZarrExport.run(
              Frames.of(SparkSession.active(), Relations.of(call.array("array"))),
              call.string("path"),
              SaveMode.ErrorIfExists,
              call.options("options"));
          return true;
        });
  }

  static Expression grid(CallArguments call) {
    return Procedure.of(call, DataTypes.StringType, () -> DenseGrid.describe(call.array("array")));
  }
}
