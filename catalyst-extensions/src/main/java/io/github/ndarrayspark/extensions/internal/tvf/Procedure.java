package io.github.ndarrayspark.extensions.internal.tvf;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.udfs.internal.call.Call;
import io.github.ndarrayspark.udfs.internal.call.Frame;
import io.github.ndarrayspark.udfs.internal.call.Kernel;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.types.DataType;

/**
 * A call that does something, such as NDARRAY_COMPACT. It only marks its place in a plan, until
 * {@link RunProcedures} makes a command of it.
 */
record Procedure(String call, Supplier<Object> work) implements Kernel {
  static Expression of(CallArguments call, DataType result, Supplier<Object> work) {
    return new Call("result", result, new Procedure(call.toString(), work), List.of());
  }

  static Optional<Procedure> in(Expression expression) {
    return expression instanceof Call call && call.kernel() instanceof Procedure procedure
        ? Optional.of(procedure)
        : Optional.empty();
  }

  ArrayException misplaced() {
    return new ArrayException(
        ArrayException.Code.UNSUPPORTED,
        "%s runs once, so it cannot be part of an expression or a query over rows. Write SELECT %s."
            .formatted(call, call));
  }

  @Override
  public void apply(Frame frame) {
    throw misplaced();
  }

  @Override
  public String sql(String name, List<String> arguments) {
    return name;
  }
}
