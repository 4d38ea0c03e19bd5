package io.github.ndarrayspark.udfs.internal.elementwise;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import io.github.ndarrayspark.udfs.internal.call.Arguments;
import io.github.ndarrayspark.udfs.internal.call.Types;
import io.github.ndarrayspark.udfs.internal.cell.ArrayLayout;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.catalyst.expressions.BinaryComparison;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.types.ArrayType;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A comparison of two arrays that is used as a number or a mask, as in {@code (a >= b) * qty}.
 * DolphinDB compares the elements. Spark compares the arrays whole, which is then a likely slip.
 */
public final class Masks {
  private static final Logger LOG = LoggerFactory.getLogger(Masks.class);

  private Masks() {}

  /** Applies {@link #ofLadders(Expression, Dialect)} to every argument, and returns them. */
  public static Arguments ofLadders(Arguments call) {
    for (int i = 0; i < call.count(); i++) {
      call.set(i, ofLadders(call.get(i), call.dialect()));
    }
    return call;
  }

  /** The operand as the dialect reads it in array arithmetic. */
  public static Expression ofLadders(Expression operand, Dialect dialect) {
    Optional<Expression> whole = comparisonIn(operand);
    if (whole.isEmpty()) {
      return operand;
    }
    if (dialect == Dialect.DOLPHINDB) {
      return byElement(operand);
    }
    LOG.warn(
        "{} compares two arrays whole, and gives one boolean for all their elements. To compare"
            + " element by element, call {}; nd_ge and its kin do that in every dialect.",
        whole.get().sql(),
        Operator.of(whole.get()).orElseThrow().sqlName());
    return operand;
  }

  /** Whether a scalar rests on a comparison of two arrays, through operators and casts alone. */
  public static boolean comparesLadders(Expression operand) {
    return comparisonIn(operand).isPresent();
  }

  private static Optional<Expression> comparisonIn(Expression node) {
    boolean passes = node instanceof Cast || Operator.of(node).isPresent();
    if (!passes || !node.resolved()) {
      return Optional.empty();
    }
    return isWhole(node)
        ? Optional.of(node)
        : Scala.list(node.children()).stream()
            .flatMap(child -> comparisonIn(child).stream())
            .findFirst();
  }

  private static boolean isWhole(Expression node) {
    return node instanceof BinaryComparison comparison
        && comparison.left().dataType() instanceof ArrayType
        && comparison.right().dataType() instanceof ArrayType;
  }

  private static Expression byElement(Expression node) {
    List<Expression> operands = Scala.list(node.children());
    if (node instanceof Cast) {
      Expression mask = byElement(operands.get(0));
      return Types.cast(mask, ArrayLayout.of(mask.dataType()).withElement(node.dataType()).type());
    }
    // Building an operator reads its operands by this class in turn.
    return Elementwise.of(Operator.of(node).orElseThrow(), operands, Dialect.DOLPHINDB);
  }
}
