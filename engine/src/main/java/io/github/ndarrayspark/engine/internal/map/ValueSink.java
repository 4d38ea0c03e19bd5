package io.github.ndarrayspark.engine.internal.map;

import io.github.ndarrayspark.connector.internal.convert.RowAppender;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.VectorBuilder;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.types.Decimal;

/** Makes a vector of Spark's values, which are given by ascending position. The rest are NULL. */
public final class ValueSink {
  private final DType type;
  private final int length;
  private final VectorBuilder values;
  private final InternalRow holder = new GenericInternalRow(1);

  public ValueSink(DType type, int length) {
    this.type = type;
    this.length = length;
    this.values = new VectorBuilder(type, length);
  }

  /** A decimal with too many digits becomes NULL, as it does in Spark's rows. */
  public void set(int position, Object value) {
    skipTo(position);
    boolean overflows =
        value instanceof Decimal decimal
            && !decimal.clone().changePrecision(type.precision(), type.scale());
    holder.update(0, overflows ? null : value);
    RowAppender.append(holder, 0, type, values);
  }

  public Vector build() {
    skipTo(length);
    return values.build();
  }

  private void skipTo(int position) {
    while (values.length() < position) {
      values.addNull();
    }
  }
}
