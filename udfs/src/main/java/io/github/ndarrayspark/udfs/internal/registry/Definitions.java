package io.github.ndarrayspark.udfs.internal.registry;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import io.github.ndarrayspark.udfs.internal.book.BookFunctions;
import io.github.ndarrayspark.udfs.internal.book.ResolveEmaFrames;
import io.github.ndarrayspark.udfs.internal.call.Arguments;
import io.github.ndarrayspark.udfs.internal.call.Call;
import io.github.ndarrayspark.udfs.internal.call.Definition;
import io.github.ndarrayspark.udfs.internal.call.Family;
import io.github.ndarrayspark.udfs.internal.collect.CollectFunctions;
import io.github.ndarrayspark.udfs.internal.druid.DruidFunctions;
import io.github.ndarrayspark.udfs.internal.druid.MultiValueFunctions;
import io.github.ndarrayspark.udfs.internal.elementwise.Masks;
import io.github.ndarrayspark.udfs.internal.elementwise.OperatorFunctions;
import io.github.ndarrayspark.udfs.internal.numeric.NumericFunctions;
import io.github.ndarrayspark.udfs.internal.row.ResolveRowFunctions;
import io.github.ndarrayspark.udfs.internal.row.RowArrayFunctions;
import io.github.ndarrayspark.udfs.internal.row.RowReductionFunctions;
import io.github.ndarrayspark.udfs.internal.select.SelectFunctions;
import io.github.ndarrayspark.udfs.internal.shape.ShapeFunctions;
import io.github.ndarrayspark.udfs.internal.wide.SplitWideOperators;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSessionExtensions;
import org.apache.spark.sql.catalyst.FunctionIdentifier;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.ExpressionInfo;
import scala.Tuple3;

/** The table of all functions. */
public final class Definitions {
  /** In the order of the reference page. */
  public static final List<Family> FAMILIES =
      List.of(
          SelectFunctions.FAMILY,
          ShapeFunctions.FAMILY,
          NumericFunctions.REDUCTIONS,
          NumericFunctions.PRODUCTS,
          NumericFunctions.CELL_BY_CELL,
          CollectFunctions.FAMILY,
          DruidFunctions.FAMILY,
          MultiValueFunctions.FAMILY,
          OperatorFunctions.FAMILY,
          RowReductionFunctions.OF_ONE,
          RowReductionFunctions.OF_TWO,
          RowArrayFunctions.ROWS,
          RowArrayFunctions.UTILITIES,
          BookFunctions.FAMILY);

  /** The functions that do arithmetic on arrays, and so take a comparison as a number or a mask. */
  private static final Set<Definition> TAKE_MASKS =
      Stream.of(
              NumericFunctions.REDUCTIONS,
              NumericFunctions.PRODUCTS,
              RowReductionFunctions.OF_ONE,
              RowReductionFunctions.OF_TWO,
              RowArrayFunctions.ROWS,
              BookFunctions.FAMILY)
          .flatMap(family -> family.definitions().stream())
          .collect(Collectors.toSet());

  private static final Map<String, Definition> BY_NAME =
      all().stream().collect(Collectors.toMap(each -> key(each.name()), each -> each));

  private Definitions() {}

  public static List<Definition> all() {
    return FAMILIES.stream().flatMap(family -> family.definitions().stream()).toList();
  }

  public static Optional<Definition> find(String name) {
    return Optional.ofNullable(BY_NAME.get(key(name)));
  }

  /** Registers every function. */
  public static void injectInto(SparkSessionExtensions extensions) {
    extensions.injectResolutionRule(session -> new ResolveRowFunctions());
    extensions.injectPostHocResolutionRule(session -> new ResolveEmaFrames());
    extensions.injectColumnar(session -> SplitWideOperators.afterPlanning());
    for (Definition definition : all()) {
      extensions.injectFunction(
          new Tuple3<>(
              new FunctionIdentifier(key(definition.name())),
              info(definition),
              arguments ->
                  build(
                      definition.name(),
                      definition.name(),
                      Scala.list(arguments),
                      Dialect.ofCall())));
    }
  }

  /** Builds the function {@code name} for a call that the user wrote as {@code writtenName}. */
  public static Expression build(
      String name, String writtenName, List<Expression> resolvedArguments, Dialect dialect) {
    Definition definition = find(name).orElseThrow();
    Arguments call = new Arguments(writtenName, resolvedArguments, dialect);
    return definition.build(TAKE_MASKS.contains(definition) ? Masks.ofLadders(call) : call);
  }

  private static ExpressionInfo info(Definition definition) {
    return new ExpressionInfo(
        Call.class.getName(),
        null,
        key(definition.name()),
        definition.signature() + " - " + definition.description(),
        "",
        "\n    Examples:\n      > SELECT "
            + definition.example()
            + ";\n       "
            + definition.result()
            + "\n  ",
        "",
        "array_funcs",
        "",
        "",
        "built-in");
  }

  private static String key(String name) {
    return name.toLowerCase(Locale.ROOT);
  }
}
