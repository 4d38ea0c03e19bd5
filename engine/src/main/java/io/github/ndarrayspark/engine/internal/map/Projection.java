package io.github.ndarrayspark.engine.internal.map;

import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.engine.internal.batch.Column;
import io.github.ndarrayspark.engine.internal.batch.Rows;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.BoolVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.codegen.ExprCode;
import org.apache.spark.sql.types.DataType;

/** Computes an expression for the chosen cells of some columns. One thread may use it. */
public final class Projection {
  private final Expression expression;
  private final List<DataType> inputs;
  private final DType type;
  private final Map<LoopCode.Shape, Loop> loops = new HashMap<>();
  private final Scratch scratch = new Scratch();

  /** The expression's bound references number the inputs, and its type must be a storable one. */
  public Projection(Expression expression, List<DataType> inputs) {
    this.expression = expression;
    this.inputs = inputs;
    this.type = Schemas.toType(expression.dataType());
  }

  /** So many values, of which those of the chosen cells count. They last until the next call. */
  public Vector apply(List<Column> columns, Rows rows, int length) {
    scratch.reclaim();
    long[] validity = Bits.all(length);
    Object values;
    if (LoopCode.arrayElement(expression.dataType()) != null) {
      values = Column.lend(type, length, scratch);
    } else {
      values = type.equals(DType.BOOL) ? Bits.none(length) : new ValueSink(type, length);
    }
    int nulls =
        loops
            .computeIfAbsent(LoopCode.Shape.of(columns), this::compile)
            .run(
                columns.toArray(Column[]::new),
                rows.positions(),
                rows.count(),
                new Object[] {values, validity});
    if (values instanceof ValueSink sink) {
      return sink.build();
    }
    validity = nulls == 0 ? null : validity;
    return type.equals(DType.BOOL)
        ? new BoolVector((long[]) values, length, validity)
        : Column.vector(type, values, length, validity);
  }

  private Loop compile(LoopCode.Shape shape) {
    LoopCode code = new LoopCode(inputs, shape);
    StringBuilder body = new StringBuilder();
    ExprCode result = code.compute(expression, body);
    String element = LoopCode.arrayElement(expression.dataType());
    String holder = element + "[]";
    String store = "out[i] = %s;".formatted(result.value());
    if (type.equals(DType.BOOL)) {
      holder = "long[]";
      store = "out[i >>> 6] |= (%s ? 1L : 0L) << i;".formatted(result.value());
    } else if (element == null) {
      holder = ValueSink.class.getName();
      store = "out.set(i, %s);".formatted(result.value());
    }
    return code.compile(
        """
        %1$s out = (%1$s) state[0];
        long[] valid = (long[]) state[1];
        int nulls = 0;
        for (int k = 0; k < count; k++) {
          %2$s %3$s
          if (%4$s) { valid[i >>> 6] &= ~(1L << i); nulls++; } else { %5$s }
        }
        return nulls;
        """
            .formatted(holder, code.cell(), body, result.isNull(), store));
  }
}
