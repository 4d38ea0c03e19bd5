package io.github.ndarrayspark.udfs.internal.numeric;

import io.github.ndarrayspark.udfs.internal.base.ArrayFunctionException;
import io.github.ndarrayspark.udfs.internal.base.ErrorClass;
import io.github.ndarrayspark.udfs.internal.call.Types;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import io.github.ndarrayspark.udfs.internal.cell.Items;
import io.github.ndarrayspark.udfs.internal.cell.Kind;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.RoundingMode;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.DecimalType$;

/**
 * Exact arithmetic, and the types of its results, by Spark's rules.
 *
 * @param ansi whether overflow is an error. If not, integers wrap and decimals become NULL.
 * @param tries whether an aggregate of integers that overflows becomes NULL too
 */
record Arithmetic(boolean ansi, boolean tries) implements Serializable {
  static final Arithmetic TRYING = new Arithmetic(false, true);

  private static final int MAX_DIGITS = 38;

  static Arithmetic ofSession() {
    return new Arithmetic(Types.ansi(), false);
  }

  /** BIGINT for integers, ten more digits for a DECIMAL, otherwise DOUBLE. */
  static DataType sumType(ArrayLayout terms) {
    if (terms.element() instanceof DecimalType decimal) {
      return new DecimalType(Math.min(MAX_DIGITS, decimal.precision() + 10), decimal.scale());
    }
    return terms.isIntegral() ? DataTypes.LongType : DataTypes.DoubleType;
  }

  /** Up to four more decimal places for a DECIMAL, otherwise DOUBLE. */
  static DataType meanType(ArrayLayout terms) {
    if (terms.element() instanceof DecimalType decimal) {
      int more = Math.min(4, MAX_DIGITS - decimal.precision());
      return new DecimalType(decimal.precision() + more, decimal.scale() + more);
    }
    return DataTypes.DoubleType;
  }

  /** The type of a sum of products. */
  static DataType productSumType(ArrayLayout left, ArrayLayout right) {
    if (left.kind().lane() == Kind.Lane.DOUBLE || right.kind().lane() == Kind.Lane.DOUBLE) {
      return DataTypes.DoubleType;
    }
    if (left.isIntegral() && right.isIntegral()) {
      return DataTypes.LongType;
    }
    DecimalType a = asDecimal(left);
    DecimalType b = asDecimal(right);
    return sumType(
        ArrayLayout.of(
            DecimalType$.MODULE$.adjustPrecisionScale(
                a.precision() + b.precision() + 1, a.scale() + b.scale())));
  }

  private static DecimalType asDecimal(ArrayLayout layout) {
    return layout.element() instanceof DecimalType decimal
        ? decimal
        : DecimalType$.MODULE$.forType(layout.element());
  }

  static boolean overflows(long left, long right) {
    long sum = left + right;
    return ((left ^ sum) & (right ^ sum)) < 0;
  }

  long add(long left, long right) {
    if (ansi && overflows(left, right)) {
      throw overflow(left + " + " + right, DataTypes.LongType);
    }
    return left + right;
  }

  long multiply(long left, long right) {
    long product = left * right;
    if (ansi && Math.multiplyHigh(left, right) != product >> 63) {
      throw overflow(left + " * " + right, DataTypes.LongType);
    }
    return product;
  }

  /** Rounds a value to the DECIMAL type of {@code out}, and appends it. */
  void append(BigDecimal value, Items out) {
    DecimalType type = (DecimalType) out.layout().element();
    Decimal decimal = Decimal.apply(value.setScale(type.scale(), RoundingMode.HALF_UP));
    if (decimal.changePrecision(type.precision(), type.scale())) {
      out.addObject(decimal);
    } else if (ansi) {
      throw overflow(value.toPlainString(), type);
    } else {
      out.addNull();
    }
  }

  private static ArrayFunctionException overflow(String value, DataType type) {
    return ErrorClass.ARITHMETIC_OVERFLOW.atRuntime(
        "%s overflows %s. Cast the elements to a wider type, or set spark.sql.ansi.enabled to false.",
        value, type.sql());
  }
}
