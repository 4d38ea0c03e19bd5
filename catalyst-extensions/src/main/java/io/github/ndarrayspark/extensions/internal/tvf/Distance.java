package io.github.ndarrayspark.extensions.internal.tvf;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.call.Arguments;
import io.github.ndarrayspark.udfs.internal.call.Frame;
import io.github.ndarrayspark.udfs.internal.call.Kernel;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.types.DataTypes;

/**
 * The L2 distance between two vectors, by which SEARCH ranks. NULL if an element is NULL or NaN.
 */
record Distance() implements Kernel {
  static Expression of(Signature signature, List<Expression> values) {
    if (values.size() != signature.required()) {
      throw signature.misuse("it takes two vectors");
    }
    Arguments arguments = new Arguments(signature.name(), new ArrayList<>(values), Dialect.SPARK);
    for (int i = 0; i < arguments.count(); i++) {
      arguments.numericVector(i);
      arguments.castElements(i, DataTypes.DoubleType);
    }
    return arguments.call(DataTypes.DoubleType, new Distance());
  }

  @Override
  public void apply(Frame frame) {
    ArrayData vector = frame.getArray(0);
    ArrayData query = frame.getArray(1);
    int length = vector.numElements();
    if (length != query.numElements()) {
      throw new ArrayException(
          ArrayException.Code.INVALID_ARGUMENT,
          "Cannot measure the distance between vectors of %d and %d elements. Give a query as long as the embeddings."
              .formatted(length, query.numElements()));
    }
    double sum = 0;
    for (int i = 0; i < length; i++) {
      if (vector.isNullAt(i) || query.isNullAt(i)) {
        return;
      }
      double difference = vector.getDouble(i) - query.getDouble(i);
      sum += difference * difference;
    }
    if (!Double.isNaN(sum)) {
      frame.returnDouble(Math.sqrt(sum));
    }
  }
}
