package io.github.ndarrayspark.extensions.internal.labels;

import io.github.ndarrayspark.udfs.internal.base.Scala;
import org.apache.spark.sql.SparkSessionExtensions;
import org.apache.spark.sql.catalyst.FunctionIdentifier;
import org.apache.spark.sql.catalyst.expressions.ExpressionInfo;
import scala.Tuple3;

/** Installs what lets SQL speak of imported coordinates as their files mean them. */
public final class Labels {
  private Labels() {}

  public static void injectInto(SparkSessionExtensions extensions) {
    extensions.injectResolutionRule(session -> new ResolveLabels());
    extensions.injectFunction(
        new Tuple3<>(
            new FunctionIdentifier(CalendarField.FORMAT),
            new ExpressionInfo(
                Labels.class.getName(),
                null,
                CalendarField.FORMAT,
                "cf_format(time [, units, calendar]) - A time as text, in its own calendar.",
                "",
                "",
                "",
                "",
                "",
                "",
                "built-in"),
            arguments -> CalendarField.format(Scala.list(arguments))));
  }
}
