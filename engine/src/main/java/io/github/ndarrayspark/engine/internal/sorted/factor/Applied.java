package io.github.ndarrayspark.engine.internal.sorted.factor;

import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.engine.internal.batch.Column;
import io.github.ndarrayspark.engine.internal.batch.Rows;
import io.github.ndarrayspark.engine.internal.map.Projection;
import io.github.ndarrayspark.engine.internal.sorted.column.Lane;
import io.github.ndarrayspark.engine.internal.sorted.column.SeriesFactory;
import io.github.ndarrayspark.format.internal.vector.Bits;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.types.DataType;

/** Any scalar expression of Spark over its inputs, in a loop that Spark's own code fills. */
final class Applied implements Op {
  private final Expression expression;
  private final List<DataType> types;
  private Projection projection;

  /** Reference i of the expression is input i. */
  Applied(Expression expression, List<DataType> types) {
    this.expression = expression;
    this.types = types;
  }

  @Override
  public void run(Lane[] in, Lane out, int count) {
    List<Column> columns = new ArrayList<>();
    for (int i = 0; i < in.length; i++) {
      columns.add(Column.of(SeriesFactory.of(Schemas.toType(types.get(i)), in[i], count).vector()));
      out.doubts.add(in[i].doubts, count, 0);
    }
    if (projection == null) {
      projection = new Projection(expression, types);
    }
    int[] sure = null;
    long[] validity = out.doubts.validity(count);
    if (validity != null) {
      sure = Bits.positions(validity, count);
    }
    Rows rows = new Rows(sure, sure == null ? count : sure.length);
    try {
      SeriesFactory.of(projection.apply(columns, rows, count)).load(0, 0, count, out, 0);
    } catch (RuntimeException e) {
      // The row that failed may be one whose answer nobody takes.
      out.doubts.setRange(0, count);
    }
  }

  @Override
  public boolean mayDoubt() {
    return true;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Applied that && expression.equals(that.expression);
  }

  @Override
  public int hashCode() {
    return expression.hashCode();
  }
}
