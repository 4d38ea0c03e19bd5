package io.github.ndarrayspark.extensions.internal;

import io.github.ndarrayspark.connector.NdArrayCatalog;
import io.github.ndarrayspark.connector.internal.catalog.ArrayNames;
import io.github.ndarrayspark.extensions.internal.rules.EarlyRules;
import io.github.ndarrayspark.extensions.internal.scan.RefreshCaches;
import io.github.ndarrayspark.extensions.internal.statement.BareNames;
import io.github.ndarrayspark.extensions.internal.statement.CellChanges;
import io.github.ndarrayspark.extensions.internal.statement.ChangeTargets;
import io.github.ndarrayspark.extensions.internal.statement.FullName;
import io.github.ndarrayspark.extensions.internal.statement.NamesakeDatabase;
import io.github.ndarrayspark.extensions.internal.statement.SessionTables;
import io.github.ndarrayspark.extensions.internal.statement.ShowCreate;
import io.github.ndarrayspark.extensions.internal.statement.UsersFunctions;
import io.github.ndarrayspark.extensions.internal.statement.WriteColumns;
import io.github.ndarrayspark.extensions.internal.tvf.ArrayFunctions;
import io.github.ndarrayspark.extensions.internal.tvf.JoinPruning;
import io.github.ndarrayspark.extensions.internal.tvf.RunProcedures;
import io.github.ndarrayspark.extensions.internal.tvf.SliceAliases;
import org.apache.spark.SparkEnv;
import org.apache.spark.sql.SparkSessionExtensions;

/** Installs all that SQL over stored arrays needs, but for its grammar. */
public final class StoredArrays {
  private StoredArrays() {}

  public static void injectInto(SparkSessionExtensions extensions) {
    // For calls such as setCurrentCatalog, which can come before the analyzer is built.
    if (SparkEnv.get() != null) {
      SparkEnv.get()
          .conf()
          .setIfMissing("spark.sql.catalog." + ArrayNames.CATALOG, NdArrayCatalog.class.getName());
    }
    ArrayFunctions.injectInto(extensions);
    FullName.injectInto(extensions);
    ParserOrder.injectInto(extensions);
    UsersFunctions.injectInto(extensions);
    extensions.injectResolutionRule(
        spark -> {
          ArrayNames.register(spark);
          JoinPruning.register(spark);
          return new BareNames(spark);
        });
    // Early as well, or Spark would take ndarray.t for a query on the files in t.
    EarlyRules.inject(extensions, NamesakeDatabase::new);
    extensions.injectResolutionRule(NamesakeDatabase::new);
    extensions.injectResolutionRule(SessionTables::new);
    extensions.injectResolutionRule(ShowCreate::new);
    extensions.injectResolutionRule(WriteColumns::new);
    extensions.injectResolutionRule(spark -> new SliceAliases());
    extensions.injectResolutionRule(spark -> new ChangeTargets());
    extensions.injectPostHocResolutionRule(CellChanges::new);
    extensions.injectPostHocResolutionRule(spark -> new RunProcedures());
    extensions.injectPlanNormalizationRule(RefreshCaches::new);
  }
}
