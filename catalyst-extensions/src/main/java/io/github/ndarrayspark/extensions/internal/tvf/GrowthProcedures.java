package io.github.ndarrayspark.extensions.internal.tvf;

import io.github.ndarrayspark.connector.internal.catalog.NamedArray;
import io.github.ndarrayspark.connector.internal.grow.Axes;
import io.github.ndarrayspark.connector.internal.grow.FileAppend;
import io.github.ndarrayspark.connector.internal.grow.Versioning;
import io.github.ndarrayspark.connector.internal.table.ReadOptions;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;

/** The functions that grow an array, tag it and restore it. */
final class GrowthProcedures {
  private GrowthProcedures() {}

  static Expression append(CallArguments call) {
    return Procedures.action(
        call,
        () ->
            FileAppend.run(
                call.array("array"),
                call.string("path"),
                call.options("options"),
                call.flag("overwrite")));
  }

  static Expression addLabels(CallArguments call) {
    List<Literal> labels =
        call.optional("labels")
            .map(given -> Constants.items(given).orElse(List.of(given)))
            .orElseThrow(() -> call.wrong("labels", "a list, such as [925, 850]"));
    return Procedures.action(
        call, () -> Axes.addLabels(call.array("array"), call.string("dimension"), labels));
  }

  static Expression extend(CallArguments call) {
    return Procedures.action(
        call,
        () -> Axes.extend(call.array("array"), call.string("dimension"), call.string("domain")));
  }

  static Expression tag(CallArguments call) {
    return Procedures.action(
        call,
        () ->
            Versioning.tag(
                call.array("array"),
                call.string("tag"),
                version(call).orElse(null),
                call.flag("if_not_exists")));
  }

  static Expression dropTag(CallArguments call) {
    return Procedures.action(
        call,
        () -> Versioning.dropTag(call.array("array"), call.string("tag"), call.flag("if_exists")));
  }

  static Expression restore(CallArguments call) {
    Optional<String> version = version(call);
    OptionalLong time = call.systemMillis();
    if (version.isPresent() == time.isPresent() || call.optional(AsOf.VALID_TIME).isPresent()) {
      throw call.misuse("it takes either a version or a system_time");
    }
    return Procedures.action(
        call,
        () -> {
          NamedArray array = call.array("array");
          Versioning.restore(
              array,
              version.isPresent()
                  ? ReadOptions.systemTimeOf(array.ref(), version.get())
                  : time.getAsLong());
        });
  }

  private static Optional<String> version(CallArguments call) {
    return call.optional("version").map(given -> given.value().toString());
  }
}
