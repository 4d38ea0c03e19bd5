package io.github.ndarrayspark.udfs.internal.fold;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import io.github.ndarrayspark.udfs.internal.elementwise.Elementwise;
import io.github.ndarrayspark.udfs.internal.elementwise.Operator;
import io.github.ndarrayspark.udfs.internal.registry.Definitions;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.BoundReference;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeArrayData;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenContext;
import org.apache.spark.sql.catalyst.expressions.codegen.GenerateUnsafeProjection;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.junit.jupiter.api.Test;

/** Shows that {@code rowSum(bid * qty * (bid >= last))} is one loop without temporary arrays. */
class FusionTest {
  private static final Expression BID = column(0, DataTypes.createArrayType(DataTypes.DoubleType));
  private static final Expression QTY = column(1, DataTypes.createArrayType(DataTypes.IntegerType));
  private static final Expression AMOUNTS =
      apply(
          Operator.MULTIPLY,
          apply(Operator.MULTIPLY, BID, QTY),
          apply(Operator.GE, BID, column(2, DataTypes.DoubleType)));
  private static final Expression FACTOR =
      Definitions.build("rowSum", "rowSum", List.of(AMOUNTS), Dialect.SPARK);

  @Test
  void chainIsOneLoopThatBuildsOnlyItsResult() {
    assertThat(code(AMOUNTS)).containsOnlyOnce("for (").containsOnlyOnce("createFreshArray");
  }

  @Test
  void reductionOfAChainIsOneLoopThatBuildsNothing() {
    assertThat(code(FACTOR))
        .containsOnlyOnce("for (")
        .doesNotContain("createFreshArray", "GenericArrayData", "valueOf");
  }

  @Test
  void allocationDoesNotGrowWithTheRow() {
    int levels = 100_000;
    InternalRow row =
        new GenericInternalRow(
            new Object[] {
              UnsafeArrayData.fromPrimitiveArray(
                  IntStream.range(0, levels).asDoubleStream().toArray()),
              UnsafeArrayData.fromPrimitiveArray(IntStream.range(0, levels).map(i -> 2).toArray()),
              levels - 2.0
            });
    UnsafeProjection projection =
        GenerateUnsafeProjection.generate(Scala.seq(List.of(FACTOR)), true);
    projection.apply(row);
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();

    long before = threads.getCurrentThreadAllocatedBytes();
    double sum = projection.apply(row).getDouble(0);
    long allocated = threads.getCurrentThreadAllocatedBytes() - before;

    assertThat(sum).isEqualTo(2.0 * (2 * levels - 3));
    assertThat(allocated).isLessThan(levels / 100);
  }

  private static String code(Expression expression) {
    CodegenContext context = new CodegenContext();
    return expression.genCode(context).code() + context.declareAddedFunctions();
  }

  private static Expression column(int ordinal, DataType type) {
    return new BoundReference(ordinal, type, true);
  }

  private static Expression apply(Operator operator, Expression left, Expression right) {
    return Elementwise.of(operator, List.of(left, right), Dialect.SPARK);
  }
}
