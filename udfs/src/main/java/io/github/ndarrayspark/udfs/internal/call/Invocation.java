package io.github.ndarrayspark.udfs.internal.call;

import io.github.ndarrayspark.udfs.internal.base.ArrayFunctionException;
import io.github.ndarrayspark.udfs.internal.cell.Kind;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.types.DataType;

/** A kernel made ready to run: all that generated code needs, without the expression tree. */
public final class Invocation implements Serializable {
  private final Kernel kernel;
  private final Kind[] kinds;
  private final int[] required;
  private final Position position;

  Invocation(Call call, Position position) {
    this.kernel = call.kernel();
    this.kinds = kinds(call.arguments(), call.dataType());
    this.required =
        IntStream.range(0, call.arguments().size()).filter(i -> !kernel.acceptsNull(i)).toArray();
    this.position = position;
  }

  static Kind[] kinds(List<Expression> arguments, DataType result) {
    return Stream.concat(arguments.stream().map(Expression::dataType), Stream.of(result))
        .map(Kind::of)
        .toArray(Kind[]::new);
  }

  public Frame newFrame() {
    return new Frame(kinds);
  }

  public void run(Frame frame) {
    frame.setNull(frame.count());
    for (int argument : required) {
      if (frame.isNull(argument)) {
        return;
      }
    }
    try {
      kernel.apply(frame);
    } catch (ArrayFunctionException e) {
      throw position.place(e);
    }
  }
}
