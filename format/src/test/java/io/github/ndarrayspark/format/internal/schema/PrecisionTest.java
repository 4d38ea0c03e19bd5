package io.github.ndarrayspark.format.internal.schema;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.encoding.Words;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class PrecisionTest {
  private final Random random = new Random(3);

  private Vector anyFloats(DType type) {
    Vector values = Words.allocate(type, 400, Scratch.NONE);
    for (int i = 0; i < values.length(); i++) {
      double usual = random.nextGaussian() * 300;
      long word =
          type.equals(DType.FLOAT32)
              ? Float.floatToRawIntBits((float) usual)
              : Double.doubleToRawLongBits(usual);
      Words.set(values, i, i % 2 == 0 ? word : i % 5 == 0 ? -1L >>> i : random.nextLong());
    }
    Words.set(values, 0, type.equals(DType.FLOAT32) ? 0x7F7FFFFF : 0x7FEFFFFFFFFFFFFFL);
    return values;
  }

  private static void assertWithin(Precision precision, Vector given, Vector stored) {
    for (int i = 0; i < given.length(); i++) {
      double value = Words.asDouble(given, i);
      if (!Double.isFinite(value)) {
        assertThat(Words.get(stored, i)).isEqualTo(Words.get(given, i));
        continue;
      }
      double allowed =
          precision.kind() == Precision.Kind.ABSOLUTE_ERROR
              ? precision.amount()
              : Math.scalb(Math.abs(value), -(int) precision.amount() - 1);
      assertThat(Math.abs(Words.asDouble(stored, i) - value))
          .as("%s of %s", precision, value)
          .isLessThanOrEqualTo(allowed);
    }
  }

  @Test
  void noErrorIsExceededHoweverOftenValuesAreRoundedOrThePrecisionIsLoosened() {
    for (DType type : List.of(DType.FLOAT32, DType.FLOAT64)) {
      for (Precision.Kind kind : Precision.Kind.values()) {
        ArraySchema schema = ArraySchema.table(List.of(Field.of("v", type)), List.of());
        Vector given = anyFloats(type);
        Vector stored = given;
        for (double amount :
            kind == Precision.Kind.ABSOLUTE_ERROR
                ? new double[] {1e-300, 1e-9, 0.01, 0.015625, 0.03125, 0.1, 1, 2, 1e37, 1e308}
                : new double[] {52, 30, 23, 22, 12, 11, 10, 2, 1}) {
          schema = Precision.declare(schema, kind, Map.of(0, amount));
          Precision precision = Precision.of(schema.field(0)).orElseThrow();
          stored = precision.round(stored);
          assertWithin(precision, given, stored);
          assertThat(Words.array(precision.round(stored))).isEqualTo(Words.array(stored));
          Precision fresh = new Precision(kind, amount, false);
          assertWithin(fresh, given, fresh.round(given));
        }
      }
    }
  }
}
