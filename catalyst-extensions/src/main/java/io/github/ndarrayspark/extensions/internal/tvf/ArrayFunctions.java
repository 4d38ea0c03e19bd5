package io.github.ndarrayspark.extensions.internal.tvf;

import io.github.ndarrayspark.connector.internal.catalog.Relations;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSessionExtensions;
import org.apache.spark.sql.catalyst.FunctionIdentifier;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.ExpressionInfo;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import scala.Tuple3;

/** The table of the NDARRAY functions. */
public final class ArrayFunctions {
  private record Entry<T>(Signature signature, Function<CallArguments, T> builder) {
    T build(List<Expression> arguments) {
      return builder.apply(new CallArguments(signature, arguments));
    }
  }

  private static final List<Entry<LogicalPlan>> TABLES =
      List.of(
          reader(
              "NDARRAY_SLICE(array, bounds [, attrs, limit, fill])",
              "The cells inside half-open bounds.",
              Readers::slice),
          reader(
              "NDARRAY_PROJECT(array [, attrs])",
              "The dimensions and the given attributes.",
              Readers::slice),
          reader(
              "NDARRAY_AGG(array, attr, reducer, dims [, fill])",
              "An attribute reduced along dimensions.",
              Readers::aggregate),
          reader(
              "NDARRAY_ELEMENTWISE(left, right, operation, attr [, fill])",
              "An attribute of two arrays, combined cell by cell.",
              ElementwiseJoin::plan),
          reader(
              "NDARRAY_WINDOW(array, attr, reducer, offsets [, wrap])",
              "Each cell's neighbours, reduced.",
              GridFunctions::window),
          reader(
              "NDARRAY_REGRID(array, attr, grid, method [, wrap])",
              "Attributes carried to other labels.",
              GridFunctions::regrid),
          reader(
              "NDARRAY_SAMPLE(array, attr, points, method [, wrap])",
              "Attributes at the points of a table.",
              GridFunctions::sample),
          reader(
              "NDARRAY_AS_OF(table)",
              "The array that plain SQL knows by a name, at the given times.",
              call -> Relations.of(call.arrayAsOf(AsOf.TABLE))),
          reader("NDARRAY_TILES(array [, attr])", "The stored tiles.", Readers::tiles),
          reader("NDARRAY_HISTORY(array)", "The commits, oldest first.", Listings::history),
          plain("NDARRAY_READ(path [, variables, options])", "The cells of a file.", Readers::file),
          reader(
              "NDARRAY_DESCRIBE(array)",
              "The dimensions, attributes, options and tags.",
              Listings::describe),
          plain("NDARRAY_LIST([namespace])", "The arrays of a namespace.", Listings::list));

  private static final List<Entry<Expression>> PROCEDURES =
      List.of(
          plain("NDARRAY_FLUSH(array)", "Checkpoints the log.", Procedures::flush),
          plain(
              "NDARRAY_COMPACT(array)",
              "Merges files and purges old history.",
              Procedures::compact),
          plain(
              "NDARRAY_VACUUM(array [, dry_run, grace_ms])",
              "Deletes and lists unneeded files.",
              Procedures::vacuum),
          plain(
              "NDARRAY_APPEND(array, path [, options, overwrite])",
              "Writes the cells of files, by name.",
              GrowthProcedures::append),
          plain(
              "NDARRAY_ADD_LABELS(array, dimension, labels)",
              "Gives a dimension more labels.",
              GrowthProcedures::addLabels),
          plain(
              "NDARRAY_EXTEND(array, dimension, domain)",
              "Widens a domain.",
              GrowthProcedures::extend),
          plain(
              "NDARRAY_TAG(array, tag [, version, if_not_exists])",
              "Names a version, and keeps it.",
              GrowthProcedures::tag),
          plain(
              "NDARRAY_DROP_TAG(array, tag [, if_exists])",
              "Removes a tag.",
              GrowthProcedures::dropTag),
          reader(
              "NDARRAY_RESTORE(array [, version])",
              "Brings back the cells of a version, a tag or a system_time.",
              GrowthProcedures::restore),
          plain(
              "NDARRAY_EXPORT(array, path [, options])",
              "Writes an array as Zarr.",
              Exports::export),
          plain("NDARRAY_GRID(array)", "The axes, labels and attributes, as JSON.", Exports::grid),
          plain("NDARRAY_UNDROP(array)", "Undoes a recent DROP.", Procedures::undrop),
          plain(
              "NDARRAY_PURGE(array [, if_exists])",
              "Deletes an array for good.",
              Procedures::purge));

  private static final Signature DISTANCE =
      Signature.of(
          "NDARRAY_DISTANCE(vector, query)", false, "The L2 distance, by which SEARCH ranks.");

  private ArrayFunctions() {}

  public static void injectInto(SparkSessionExtensions extensions) {
    for (Entry<LogicalPlan> entry : TABLES) {
      extensions.injectTableFunction(
          new Tuple3<>(
              identifier(entry.signature),
              info(entry.signature),
              arguments -> entry.build(Scala.list(arguments))));
    }
    for (Entry<Expression> entry : PROCEDURES) {
      extensions.injectFunction(
          new Tuple3<>(
              identifier(entry.signature),
              info(entry.signature),
              arguments -> entry.build(Scala.list(arguments))));
    }
    extensions.injectFunction(
        new Tuple3<>(
            identifier(DISTANCE),
            info(DISTANCE),
            arguments -> Distance.of(DISTANCE, Scala.list(arguments))));
  }

  static boolean has(String name) {
    return name.regionMatches(true, 0, "NDARRAY_", 0, 8)
        && Stream.concat(
                Stream.of(DISTANCE),
                Stream.concat(TABLES.stream(), PROCEDURES.stream()).map(Entry::signature))
            .anyMatch(signature -> signature.name().equalsIgnoreCase(name));
  }

  private static <T> Entry<T> reader(
      String call, String description, Function<CallArguments, T> builder) {
    return new Entry<>(Signature.of(call, true, description), builder);
  }

  private static <T> Entry<T> plain(
      String call, String description, Function<CallArguments, T> builder) {
    return new Entry<>(Signature.of(call, false, description), builder);
  }

  private static FunctionIdentifier identifier(Signature signature) {
    return new FunctionIdentifier(signature.name().toLowerCase(Locale.ROOT));
  }

  private static ExpressionInfo info(Signature signature) {
    return new ExpressionInfo(
        ArrayFunctions.class.getName(),
        null,
        signature.name().toLowerCase(Locale.ROOT),
        signature.usage() + " - " + signature.description(),
        "",
        "",
        "",
        "",
        "",
        "",
        "built-in");
  }
}
