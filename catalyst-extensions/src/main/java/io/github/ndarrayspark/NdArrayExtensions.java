package io.github.ndarrayspark;

import io.github.ndarrayspark.engine.internal.plan.PushThroughFullJoins;
import io.github.ndarrayspark.engine.internal.plan.TileStrategy;
import io.github.ndarrayspark.extensions.internal.BuiltIns;
import io.github.ndarrayspark.extensions.internal.Grammar;
import io.github.ndarrayspark.extensions.internal.StoredArrays;
import io.github.ndarrayspark.extensions.internal.labels.Labels;
import io.github.ndarrayspark.extensions.internal.rules.ArrayLanguage;
import io.github.ndarrayspark.extensions.internal.scan.PruneLevels;
import io.github.ndarrayspark.extensions.internal.scan.ReadParquetLists;
import io.github.ndarrayspark.udfs.internal.registry.Definitions;
import org.apache.spark.sql.SparkSessionExtensions;
import org.apache.spark.sql.SparkSessionExtensionsProvider;
import scala.runtime.BoxedUnit;

/**
 * The entry point: name this class in {@code spark.sql.extensions}.
 *
 * <p>It adds the array functions, the {@code NDARRAY_*} table functions, the rules behind array
 * operators and, unless {@code spark.ndarray.parser.enabled} is false, the array syntax.
 */
public final class NdArrayExtensions implements SparkSessionExtensionsProvider {
  @Override
  public BoxedUnit apply(SparkSessionExtensions extensions) {
    install(extensions);
    BuiltIns.declare(NdArrayExtensions::install, extensions);
    return BoxedUnit.UNIT;
  }

  private static void install(SparkSessionExtensions extensions) {
    Definitions.injectInto(extensions);
    StoredArrays.injectInto(extensions);

    ArrayLanguage.injectInto(extensions);
    Labels.injectInto(extensions);
    extensions.injectOptimizerRule(session -> new PushThroughFullJoins());
    extensions.injectPlannerStrategy(TileStrategy::new);
    extensions.injectPreCBORule(session -> new PruneLevels());
    extensions.injectPreCBORule(session -> new ReadParquetLists());

    // The parser's classes load only inside this call, so a Catalyst they do not fit never sees
    // them.
    extensions.injectParser(
        (session, delegate) ->
            session.sparkContext().getConf().getBoolean(Grammar.ENABLED, true)
                ? Grammar.extend(delegate)
                : delegate);
  }
}
