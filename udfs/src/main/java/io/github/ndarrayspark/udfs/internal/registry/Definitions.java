package io.github.ndarrayspark.udfs.internal.registry;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import io.github.ndarrayspark.udfs.internal.call.Arguments;
import io.github.ndarrayspark.udfs.internal.call.Call;
import io.github.ndarrayspark.udfs.internal.call.Definition;
import io.github.ndarrayspark.udfs.internal.call.Family;
import io.github.ndarrayspark.udfs.internal.call.Frame;
import io.github.ndarrayspark.udfs.internal.call.Kernel;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.spark.sql.SparkSessionExtensions;
import org.apache.spark.sql.catalyst.FunctionIdentifier;
import org.apache.spark.sql.catalyst.analysis.UnresolvedFunction;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.ExpressionInfo;
import org.apache.spark.sql.catalyst.expressions.LambdaFunction;
import org.apache.spark.sql.types.DataTypes;
import scala.Tuple3;

/** The table of all functions. */
public final class Definitions {
  /** In the order of the reference page. */
  public static final List<Family> FAMILIES =
      List.of(
          // One line a family.
          );

  private static final Map<String, Definition> BY_NAME =
      all().stream().collect(Collectors.toMap(each -> key(each.name()), each -> each));

  /** A last argument that carries the dialect of the SQL text, and the name written there. */
  private record Written(String name, Dialect dialect) implements Kernel {
    @Override
    public void apply(Frame frame) {}

    @Override
    public String sql(String unused, List<String> arguments) {
      return "/* " + dialect.id() + " */";
    }
  }

  private Definitions() {}

  public static List<Definition> all() {
    return FAMILIES.stream().flatMap(family -> family.definitions().stream()).toList();
  }

  public static Optional<Definition> find(String name) {
    return Optional.ofNullable(BY_NAME.get(key(name)));
  }

  /** Registers every function. Calls get the {@code spark} dialect; see {@link #inDialect}. */
  public static void injectInto(SparkSessionExtensions extensions) {
    for (Definition definition : all()) {
      extensions.injectFunction(
          new Tuple3<>(
              new FunctionIdentifier(key(definition.name())),
              info(definition),
              arguments -> build(definition, Scala.list(arguments))));
    }
  }

  /**
   * Binds a parsed call to a dialect: a clashing name is redirected, and our functions learn the
   * dialect. Any other call, and one that is bound already, is returned as it is.
   */
  public static Expression inDialect(UnresolvedFunction call, Dialect dialect) {
    if (dialect == Dialect.SPARK || call.nameParts().size() != 1) {
      return call;
    }
    String name = call.nameParts().head();
    String target = dialect.clashes().getOrDefault(key(name), name);
    List<Expression> arguments = Scala.list(call.arguments());
    // With a lambda, a clashing name such as array_sort can only mean Spark's function.
    if (find(target).isEmpty()
        || written(arguments).isPresent()
        || arguments.stream().anyMatch(LambdaFunction.class::isInstance)) {
      return call;
    }
    Written written =
        new Written(target.equals(name) ? find(name).get().name() : key(name), dialect);
    arguments.add(new Call("dialect", DataTypes.NullType, written, List.of()));
    Object[] fields = new Object[call.productArity()];
    Arrays.setAll(fields, call::productElement);
    fields[0] = Scala.seq(List.of(target));
    fields[1] = Scala.seq(arguments);
    return call.makeCopy(fields);
  }

  private static Optional<Written> written(List<Expression> arguments) {
    return !arguments.isEmpty()
            && arguments.get(arguments.size() - 1) instanceof Call last
            && last.kernel() instanceof Written written
        ? Optional.of(written)
        : Optional.empty();
  }

  private static Expression build(Definition definition, List<Expression> arguments) {
    return definition.build(
        written(arguments)
            .map(
                written ->
                    new Arguments(
                        written.name, arguments.subList(0, arguments.size() - 1), written.dialect))
            .orElseGet(() -> new Arguments(definition.name(), arguments, Dialect.SPARK)));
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
