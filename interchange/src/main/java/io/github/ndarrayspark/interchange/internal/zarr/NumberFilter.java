package io.github.ndarrayspark.interchange.internal.zarr;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import io.github.ndarrayspark.interchange.internal.codec.ByteCodec;
import io.github.ndarrayspark.interchange.internal.grid.Element;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.BiFunction;

/**
 * The filters of numcodecs that store other numbers, perhaps of another type, than the array holds.
 * They are undone in NumPy's arithmetic, so that the values are the same to the last bit.
 */
record NumberFilter(Kind kind, Element plain, Element stored, double scale, double offset)
    implements ByteCodec {
  enum Kind {
    CAST,
    DELTA,
    SCALE
  }

  /**
   * The filter with a name, if it is one of these.
   *
   * @param given the type that the step before it gives
   * @param ordered whether the settings' types have a byte order of their own, as in version 2
   */
  static Optional<NumberFilter> named(
      Object array, String name, JsonNode settings, Element given, boolean ordered) {
    Kind kind =
        switch (name) {
          case "quantize", "astype" -> Kind.CAST;
          case "delta" -> Kind.DELTA;
          case "fixedscaleoffset" -> Kind.SCALE;
          default -> null;
        };
    if (kind == null) {
      return Optional.empty();
    }
    BiFunction<String, Element, Element> type =
        (key, otherwise) -> {
          Element named =
              settings.hasNonNull(key)
                  ? ZarrType.spelled(settings.get(key).asText()).orElse(Element.STRING)
                  : otherwise;
          if (!named.isInteger() && named.kind() != Element.Kind.FLOAT) {
            throw SourceErrors.unsupportedCodec(array, name + " " + settings);
          }
          return ordered ? named : new Element(named.kind(), named.width(), given.bigEndian());
        };
    Element plain = type.apply(name.equals("astype") ? "decode_dtype" : "dtype", given);
    return Optional.of(
        new NumberFilter(
            kind,
            plain,
            type.apply(name.equals("astype") ? "encode_dtype" : "astype", plain),
            settings.path("scale").asDouble(1),
            settings.path("offset").asDouble()));
  }

  @Override
  public int storedSize(int expected) {
    return expected < 0 ? expected : Math.multiplyExact(expected / plain.width(), stored.width());
  }

  @Override
  public byte[] decode(byte[] input, int expected) {
    int count = input.length / stored.width();
    ByteBuffer output = ByteBuffer.allocate(count * plain.width()).order(plain.order());
    if (stored.isInteger() && plain.isInteger() && kind != Kind.SCALE) {
      long sum = 0;
      for (long value : stored.integers(input, count)) {
        sum = kind == Kind.DELTA ? sum + value : value;
        put(output, sum);
      }
      return output.array();
    }
    double[] values =
        stored.isInteger()
            ? Arrays.stream(stored.integers(input, count)).asDoubleStream().toArray()
            : stored.reals(input, count);
    Element sums = plain.isInteger() || stored.width() > plain.width() ? stored : plain;
    for (int i = 0; i < count; i++) {
      if (kind == Kind.DELTA && i > 0) {
        values[i] = rounded(sums, values[i - 1] + values[i]);
      } else if (kind == Kind.SCALE) {
        double scaled = rounded(stored, values[i] / rounded(stored, scale));
        values[i] = rounded(stored, scaled + rounded(stored, offset));
      }
      if (plain.isInteger()) {
        put(output, (long) values[i]);
      } else if (plain.width() == Float.BYTES) {
        output.putFloat((float) values[i]);
      } else {
        output.put(plain.ofReal(values[i]));
      }
    }
    return output.array();
  }

  private void put(ByteBuffer output, long value) {
    switch (plain.width()) {
      case 1 -> output.put((byte) value);
      case 2 -> output.putShort((short) value);
      case 4 -> output.putInt((int) value);
      default -> output.putLong(value);
    }
  }

  private static double rounded(Element type, double value) {
    if (type.isInteger() || type.width() == Double.BYTES) {
      return value;
    }
    return type.width() == Float.BYTES ? (float) value : type.reals(type.ofReal(value), 1)[0];
  }
}
