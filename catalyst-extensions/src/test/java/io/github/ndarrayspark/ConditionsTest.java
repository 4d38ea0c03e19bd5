package io.github.ndarrayspark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.ndarrayspark.extensions.internal.statement.SqlSuite;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.ArrayException.Code;
import io.github.ndarrayspark.testing.TestSpark;
import io.github.ndarrayspark.udfs.internal.base.ErrorClass;
import java.io.IOException;
import java.nio.file.Files;
import java.util.stream.Stream;
import org.apache.spark.SparkRuntimeException;
import org.apache.spark.SparkThrowable;
import org.apache.spark.SparkThrowableHelper;
import org.apache.spark.sql.AnalysisException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("smoke")
@SuppressWarnings("deprecation") // Spark 3.5 has only getErrorClass.
class ConditionsTest extends SqlSuite {
  @Test
  void theManualHasARowForEveryCondition() throws IOException {
    assertThat(
            Files.readAllLines(TestSpark.projectRoot().resolve("docs/errors.md")).stream()
                .filter(line -> line.startsWith("| `NDARRAY_"))
                .map(line -> line.split("`", -1)[1] + " " + line.split("\\|", -1)[2].strip()))
        .containsExactlyInAnyOrderElementsOf(
            Stream.of(Code.values())
                .map(code -> code.condition() + " " + code.sqlState())
                .toList());
    assertThat(ErrorClass.values()).extracting(ErrorClass::code).doesNotHaveDuplicates();
  }

  @Test
  void anArrayExceptionIsOneOfSparksWhereverItIsMade() {
    for (Code code : Code.values()) {
      Throwable error = new ArrayException(code, "Costs ${5} <each>.");

      assertThat(error)
          .isInstanceOf(SparkRuntimeException.class)
          .hasMessage("[NDARRAY_" + code + "] Costs ${5} <each>.");
      assertNamed(error, code);
      assertThat(SparkThrowableHelper.getSqlState(code.condition())).isEqualTo(code.sqlState());
    }
  }

  @Test
  void statementsFailWithTheirConditionOnTheDriverAndInTasks() {
    run("CREATE ARRAY a" + GRID);

    assertFails(
        "INSERT INTO ARRAY a VALUES (1, 100, 0)", ArrayException.class, Code.INVALID_COORDINATE);
    assertFails(
        "INSERT INTO a SELECT 1, 1, id FROM range(9)",
        ArrayException.class,
        Code.DUPLICATE_COORDINATE);
    assertFails("SELECT * FROM NDARRAY_SLICE('b', {})", ArrayException.class, Code.NOT_FOUND);
    assertFails("SELECT array_sum(1)", AnalysisException.class, Code.TYPE_MISMATCH);
  }

  private void assertFails(String statement, Class<?> type, Code code) {
    Throwable error = catchThrowable(() -> run(statement));
    assertThat(error).as("%s", statement).isInstanceOf(type);
    assertNamed(error, code);
  }

  private static void assertNamed(Throwable error, Code code) {
    SparkThrowable named = (SparkThrowable) error;
    assertThat(named.getErrorClass()).isEqualTo(code.condition());
    assertThat(named.getSqlState()).isEqualTo(code.sqlState());
    assertThat(named.isInternalError()).isFalse();
  }
}
