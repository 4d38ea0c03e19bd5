package io.github.ndarrayspark.extensions.internal.rules;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import java.util.Arrays;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.spark.sql.SparkSessionExtensions;
import org.apache.spark.sql.internal.SQLConf;

/** Installs the meaning of array expressions and dialects. None of it needs the added parser. */
public final class ArrayLanguage {
  static {
    // A view records the settings that Spark knows of, and is analysed under them ever after.
    if (!new SQLConf().isModifiable(Dialect.SETTING)) {
      Set<String> names =
          Arrays.stream(Dialect.values()).map(Dialect::id).collect(Collectors.toSet());
      SQLConf.buildConf(Dialect.SETTING)
          .doc("Whose rules array SQL follows where the source systems disagree.")
          .stringConf()
          .checkValue(
              name -> names.contains(name.trim().toLowerCase(Locale.ROOT)),
              "The dialect must be spark, questdb, dolphindb or druid.")
          .createWithDefault(Dialect.SPARK.id());
    }
  }

  private ArrayLanguage() {}

  public static void injectInto(SparkSessionExtensions extensions) {

    Unnesting.injectFunctions(extensions);

    EarlyRules.inject(extensions, new ApplyDialectToSubscripts());
    extensions.injectPostHocResolutionRule(session -> new ApplyDialectToDivision());
    extensions.injectResolutionRule(session -> new ResolveOpenRanges());
    extensions.injectResolutionRule(session -> new ApplyDialectToSubscripts());
    extensions.injectResolutionRule(
        session -> {
          // Runs as the session builds its analyzer, so before any function is looked up.
          ClashingNames.install(session.sessionState().functionRegistry());
          return new ResolveArraySyntax(session);
        });
  }
}
