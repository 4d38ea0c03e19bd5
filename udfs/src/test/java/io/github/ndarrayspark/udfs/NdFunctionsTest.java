package io.github.ndarrayspark.udfs;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.struct;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.udfs.internal.base.Dialect;
import io.github.ndarrayspark.udfs.internal.call.Definition;
import io.github.ndarrayspark.udfs.internal.registry.Definitions;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.Test;

class NdFunctionsTest {
  private static final List<Method> METHODS =
      Stream.of(NdFunctions.class.getMethods())
          .filter(method -> method.getDeclaringClass() == NdFunctions.class)
          .toList();

  @Test
  void thereIsAMethodForEveryFunctionAndNoOther() {
    assertThat(METHODS.stream().map(Method::getName).distinct())
        .containsExactlyInAnyOrderElementsOf(
            Definitions.all().stream().map(Definition::name).toList());
  }

  @Test
  void everyAllowedNumberOfArgumentsIsPassedOnInOrder() throws ReflectiveOperationException {
    for (Definition definition : Definitions.all()) {
      for (int count = definition.fewestArguments();
          count <= Math.min(8, definition.mostArguments());
          count++) {
        Column[] columns =
            IntStream.range(0, count).mapToObj(i -> col("c" + i)).toArray(Column[]::new);

        assertThat(invoke(definition.name(), columns))
            .as("%s with %d arguments", definition.name(), count)
            .hasToString(functions.call_function(definition.name(), columns).toString());
      }
    }
  }

  private static Object invoke(String name, Column[] columns) throws ReflectiveOperationException {
    for (Method method : METHODS) {
      int fixed = method.getParameterCount() - (method.isVarArgs() ? 1 : 0);
      if (method.getName().equals(name)
          && (method.isVarArgs() ? fixed <= columns.length : fixed == columns.length)) {
        Object[] arguments = Arrays.copyOf(columns, method.getParameterCount(), Object[].class);
        if (method.isVarArgs()) {
          arguments[fixed] = Arrays.copyOfRange(columns, fixed, columns.length);
        }
        return method.invoke(null, arguments);
      }
    }
    return null;
  }

  @Test
  void columnsRunInTheSparkDialectWhateverTheSessions() {
    SparkSession spark = Sql.spark().newSession();
    spark.conf().set(Dialect.SETTING, "questdb");
    Dataset<Row> table = spark.sql("SELECT array(array(1D, 2D), array(3D, double('NaN'))) m");
    Column m = col("m");

    Row row =
        table
            .select(
                NdFunctions.array_sum(m),
                expr("array_sum(m)"),
                NdFunctions.nd_select(m, struct(lit(0), lit(2)), lit(0)),
                NdFunctions.byRow(expr("v -> array_count(v) + 1"), m.getItem(0)))
            .head();

    assertThat(IntStream.range(0, row.size()).mapToObj(i -> Sql.print(row.get(i))))
        .containsExactly("NaN", "6.0", "[1.0, 3.0]", "3");
    assertThat(Sql.print(table.agg(NdFunctions.array_elem_max(m.getItem(0))).head().get(0)))
        .isEqualTo("[1.0, 2.0]");
  }
}
