package io.github.ndarrayspark.udfs.internal.row;

import io.github.ndarrayspark.udfs.internal.base.ErrorClass;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import io.github.ndarrayspark.udfs.internal.call.Arguments;
import io.github.ndarrayspark.udfs.internal.call.Call;
import io.github.ndarrayspark.udfs.internal.call.Foldables;
import io.github.ndarrayspark.udfs.internal.call.Frame;
import io.github.ndarrayspark.udfs.internal.call.Kernel;
import io.github.ndarrayspark.udfs.internal.elementwise.Rewrites;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.analysis.UnresolvedExtractValue;
import org.apache.spark.sql.catalyst.analysis.UnresolvedFunction$;
import org.apache.spark.sql.catalyst.expressions.ArrayTransform;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.LambdaFunction;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.Subtract;
import org.apache.spark.sql.catalyst.expressions.UnresolvedNamedLambdaVariable;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.unsafe.types.UTF8String;

/**
 * Applies the function that a call names as its first argument, at analysis: a lambda's parameters
 * are replaced by the arguments. What runs is then an ordinary expression, with generated code and
 * fused loops on every Spark version.
 */
final class NamedFunction {
  private static final Map<String, String> ALIASES =
      Map.of("mean", "rowAvg", "add", "nd_add", "sub", "nd_subtract", "mul", "nd_multiply");

  private NamedFunction() {}

  /** {@code each} and {@code loop}. */
  static Expression each(Arguments call) {
    Expression body = body(call, call.all().subList(1, call.count()));
    return pending(call, List.of(body), resolved -> resolved.get(0));
  }

  static Expression byRow(Arguments call) {
    call.array(1);
    Expression body = body(call, call.all().subList(1, call.count()));
    return pending(
        call,
        List.of(body, call.get(1)),
        resolved ->
            resolved.get(0).dataType() instanceof ArrayType type && resolved.get(1).deterministic()
                ? new Call(call.name(), type, new SameLength(), resolved)
                : resolved.get(0));
  }

  /** Returns a call that is finished once {@code children} are resolved. */
  static Expression pending(
      Arguments call, List<Expression> children, Function<List<Expression>, Expression> finisher) {
    Pending pending = new Pending(call.name(), children, finisher);
    // Spark lets a call with a lambda resolve only to one of its own higher-order functions.
    return call.get(0) instanceof LambdaFunction
        ? new ArrayTransform(pending, LambdaFunction.identity())
        : pending;
  }

  /** The call's function applied to {@code values}, not yet resolved. */
  static Expression body(Arguments call, List<Expression> values) {
    Expression function = call.get(0);
    if (function instanceof LambdaFunction lambda) {
      return reduce(call.name(), lambda, values);
    }
    // A column that happens to have the function's name has been resolved in its place.
    if (function instanceof NamedExpression column) {
      return named(column.name(), values);
    }
    if (function.foldable() && Foldables.valueOf(function) instanceof UTF8String name) {
      return named(name.toString(), values);
    }
    throw call.wrongType(0, "a lambda or a function's name");
  }

  /** DolphinDB's plain function, such as {@code cumsum}, is the row function of that name. */
  private static Expression named(String name, List<Expression> values) {
    String key = name.toLowerCase(Locale.ROOT);
    if (values.size() == 1 && (key.equals("first") || key.equals("last"))) {
      Expression position =
          key.equals("first")
              ? Literal.create(0, DataTypes.IntegerType)
              : new Subtract(function("rowSize", values), Literal.create(1, DataTypes.IntegerType));
      return function("rowAt", List.of(values.get(0), position));
    }
    return function(
        isRowFunction("row" + name) ? "row" + name : ALIASES.getOrDefault(key, name), values);
  }

  private static boolean isRowFunction(String name) {
    return Stream.of(
            RowReductionFunctions.OF_ONE,
            RowReductionFunctions.OF_TWO,
            RowArrayFunctions.ROWS,
            RowArrayFunctions.UTILITIES)
        .flatMap(family -> family.definitions().stream())
        .anyMatch(definition -> definition.name().equalsIgnoreCase(name));
  }

  private static Expression function(String name, List<Expression> values) {
    return UnresolvedFunction$.MODULE$.apply(name, Scala.seq(values), false);
  }

  private static Expression reduce(String caller, LambdaFunction lambda, List<Expression> values) {
    List<NamedExpression> parameters = Scala.list(lambda.arguments());
    if (parameters.size() != values.size()) {
      throw ErrorClass.WRONG_ARGUMENT_COUNT.atAnalysis(
          "The lambda of %s has %d parameter(s) for %d argument(s). Give it one for each.",
          caller, parameters.size(), values.size());
    }
    Expression body = lambda.function();
    for (int i = 0; i < values.size(); i++) {
      int[] uses = {0};
      body = substitute(body, parameters.get(i).name(), values.get(i), uses);
      if (uses[0] > 1 && !values.get(i).deterministic()) {
        throw ErrorClass.INVALID_ARGUMENT.atAnalysis(
            "The lambda of %s uses %s more than once, but that is not deterministic."
                + " Compute it in a subquery and pass the column.",
            caller, values.get(i).sql());
      }
    }
    return body;
  }

  private static Expression substitute(Expression node, String name, Expression value, int[] uses) {
    if (node instanceof UnresolvedNamedLambdaVariable variable) {
      List<String> parts = Scala.list(variable.nameParts());
      if (!sameName(parts.get(0), name)) {
        return node;
      }
      uses[0]++;
      Expression result = value;
      for (String field : parts.subList(1, parts.size())) {
        result = new UnresolvedExtractValue(result, Literal.create(field, DataTypes.StringType));
      }
      return result;
    }
    if (node instanceof LambdaFunction inner
        && Scala.list(inner.arguments()).stream().anyMatch(own -> sameName(own.name(), name))) {
      return node;
    }
    return Rewrites.mapChildren(node, child -> substitute(child, name, value, uses));
  }

  private static boolean sameName(String left, String right) {
    return SQLConf.get().caseSensitiveAnalysis()
        ? left.equals(right)
        : left.equalsIgnoreCase(right);
  }

  /** Passes on its first argument if that is as long as its second. */
  private record SameLength() implements Kernel {
    @Override
    public boolean acceptsNull(int argument) {
      return argument == 1;
    }

    @Override
    public void apply(Frame frame) {
      ArrayData result = frame.getArray(0);
      if (!frame.isNull(1) && result.numElements() != frame.getArray(1).numElements()) {
        throw ErrorClass.SHAPE_MISMATCH.atRuntime(
            "The function of byRow gave %d element(s) for a row of %d. Use each or loop to change"
                + " the length.",
            result.numElements(), frame.getArray(1).numElements());
      }
      frame.returnObject(result);
    }

    @Override
    public String sql(String name, List<String> arguments) {
      return arguments.get(0);
    }
  }
}
