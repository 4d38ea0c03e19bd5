package io.github.ndarrayspark.udfs.internal.call;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenContext;
import org.apache.spark.sql.catalyst.expressions.codegen.ExprCode;

/**
 * The logic of a scalar function, written once: interpreted and generated code both put the
 * arguments in a {@link Frame} and call {@link #apply}.
 *
 * <p>Implement it as a record. Spark compares expressions, and sends them to executors.
 */
public interface Kernel extends Serializable {
  /** Reads the frame's arguments and gives it the result. Giving none means NULL. */
  void apply(Frame frame);

  /** Whether to run even when this argument is NULL. Otherwise the result is then NULL. */
  default boolean acceptsNull(int argument) {
    return false;
  }

  /** Whether the result can be NULL. */
  default boolean nullable() {
    return true;
  }

  /** A quicker way for generated code to the same result, given the arguments' variables. */
  default Optional<Shortcut> shortcut(Call call, CodegenContext context, List<ExprCode> arguments) {
    return Optional.empty();
  }

  /** The call as SQL text, which also names the result column. */
  default String sql(String name, List<String> arguments) {
    return name + "(" + String.join(", ", arguments) + ")";
  }
}
