package io.github.ndarrayspark.interchange.internal.grid;

import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.type.Physical;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.DoubleVector;
import io.github.ndarrayspark.format.internal.vector.FloatVector;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.LongVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.VectorBuilder;
import io.github.ndarrayspark.interchange.internal.base.SourceOptions;
import io.github.ndarrayspark.interchange.internal.cf.TimeUnits;
import java.io.Serializable;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Gives stored values their meaning under the CF conventions: masked, unpacked, or as times. */
public final class Decoder implements Serializable {
  /** The attribute in which a reader passes on its format's fill for variables that name none. */
  public static final String DEFAULT_FILL = "default fill value";

  private final Element element;
  private final Mask mask;
  private final boolean nanIsMissing;
  private final byte[] missingText;
  private final boolean packed;
  private final double scale;
  private final double offset;
  private final TimeUnits times;
  private final DType type;
  private final Map<String, String> metadata = new HashMap<>();

  /** Decodes a variable whose times, if it has any, are in the range of timestamps. */
  Decoder(Element stored, Attributes declared, SourceOptions options) {
    this(stored, declared, options, true);
  }

  private Decoder(Element stored, Attributes declared, SourceOptions options, boolean timestamps) {
    Map<String, Object> heeded =
        new HashMap<>(options.maskAndScale() ? declared.values() : Map.of());
    if (!options.validRange()) {
      heeded.keySet().removeAll(Mask.RANGE_ATTRIBUTES);
    }
    Attributes applied = new Attributes(heeded);
    boolean unsigned =
        stored.kind() == Element.Kind.INT && applied.text("_Unsigned").equalsIgnoreCase("true");
    boolean numeric = stored.isInteger() || stored.kind() == Element.Kind.FLOAT;
    List<Number> scales = applied.numbers("scale_factor");
    List<Number> offsets = applied.numbers("add_offset");
    this.element =
        unsigned ? new Element(Element.Kind.UINT, stored.width(), stored.bigEndian()) : stored;
    String units = declared.text(TimeUnits.UNITS);
    boolean timed =
        numeric
            && options.decodeTimes()
            && (TimeUnits.isTime(units) || TimeUnits.isDuration(units));
    this.mask =
        new Mask(
            element,
            applied.withDefault(Attributes.FILL_VALUE, applied.numbers(DEFAULT_FILL)),
            timed);
    this.missingText = applied.text(Attributes.FILL_VALUE).getBytes(StandardCharsets.UTF_8);
    this.packed = numeric && !(scales.isEmpty() && offsets.isEmpty());
    this.scale = scales.isEmpty() ? 1 : scales.get(0).doubleValue();
    this.offset = offsets.isEmpty() ? -0.0 : offsets.get(0).doubleValue();
    this.times =
        timed && timestamps
            ? TimeUnits.of(units, declared.text(TimeUnits.CALENDAR))
                .filter(each -> each.calendar().isCivil())
                .orElse(null)
            : null;
    this.nanIsMissing =
        (timed && TimeUnits.isTime(units))
            || options
                .nanAsNull()
                .orElse(
                    !applied.numbers(Attributes.FILL_VALUE).isEmpty()
                        || !applied.numbers("missing_value").isEmpty());
    boolean single =
        element.width() <= (element.isInteger() ? 2 : 4)
            && Stream.concat(scales.stream(), offsets.stream()).allMatch(Float.class::isInstance);
    DType number = !packed ? element.type() : single ? DType.FLOAT32 : DType.FLOAT64;
    this.type = times == null ? number : DType.TIMESTAMP;
    describe(declared, options);
  }

  /** A decoder that leaves times as counts, as it always does in a model calendar. */
  static Decoder keepingCounts(Element stored, Attributes declared, SourceOptions options) {
    return new Decoder(stored, declared, options, false);
  }

  /** The units of the timestamps, if these are timestamps. */
  Optional<TimeUnits> times() {
    return Optional.ofNullable(times);
  }

  DType type() {
    return type;
  }

  /** The column's comment, the attributes that help to label a plot, and a description of all. */
  Map<String, String> metadata() {
    return Map.copyOf(metadata);
  }

  /** The first values of an {@link Element} buffer. */
  Vector decode(Object buffer, int count) {
    return switch (element.kind()) {
      case INT, UINT -> integers(element.integers((byte[]) buffer, count));
      case FLOAT -> {
        if (element.width() == Float.BYTES && !packed && times == null) {
          float[] singles = new float[count];
          ByteBuffer.wrap((byte[]) buffer).order(element.order()).asFloatBuffer().get(singles);
          yield new FloatVector(type, singles, count, mask.validity(singles, nanIsMissing));
        }
        double[] values = element.reals((byte[]) buffer, count);
        yield reals(values, mask.validity(values, nanIsMissing));
      }
      case BOOL -> {
        VectorBuilder flags = new VectorBuilder(type, count);
        IntStream.range(0, count).forEach(i -> flags.addBool(((byte[]) buffer)[i] != 0));
        yield flags.build();
      }
      case UTF8, UTF32, STRING -> {
        VectorBuilder texts = new VectorBuilder(type, count);
        for (int i = 0; i < count; i++) {
          byte[] text = element.text(buffer, i);
          texts.add(text.length > 0 && Arrays.equals(text, missingText) ? null : text);
        }
        yield texts.build();
      }
    };
  }

  private Vector integers(long[] values) {
    long[] validity = mask.validity(values);
    int count = values.length;
    if (packed) {
      double[] reals = new double[count];
      boolean unsigned = element.kind() == Element.Kind.UINT;
      for (int i = 0; i < count; i++) {
        reals[i] = (double) values[i] + (unsigned && values[i] < 0 ? 0x1p64 : 0);
      }
      return reals(reals, validity);
    } else if (times != null) {
      return timestamps(values, validity);
    } else if (type.physical() == Physical.LONG) {
      return new LongVector(type, values, count, validity);
    } else if (type.physical() == Physical.INT) {
      int[] narrow = new int[count];
      for (int i = 0; i < count; i++) {
        narrow[i] = (int) values[i];
      }
      return new IntVector(type, narrow, count, validity);
    }
    VectorBuilder decimals = new VectorBuilder(type, count);
    for (int i = 0; i < count; i++) {
      boolean valid = validity == null || Bits.get(validity, i);
      decimals.add(valid ? new BigInteger(Long.toUnsignedString(values[i])).toByteArray() : null);
    }
    return decimals.build();
  }

  private Vector timestamps(long[] counts, long[] validity) {
    VectorBuilder instants = new VectorBuilder(type, counts.length);
    for (int i = 0; i < counts.length; i++) {
      if (validity != null && !Bits.get(validity, i)) {
        instants.addNull();
      } else {
        instants.addLong(checked(times.micros(counts[i]), (double) counts[i]));
      }
    }
    return instants.build();
  }

  private Vector reals(double[] values, long[] validity) {
    int count = values.length;
    if (type.equals(DType.FLOAT32)) {
      float[] singles = new float[count];
      for (int i = 0; i < count; i++) {
        float value = (float) values[i];
        singles[i] = packed ? single(value) : value;
      }
      return new FloatVector(type, singles, count, validity);
    }
    for (int i = 0; packed && i < count; i++) {
      values[i] = values[i] * scale + offset;
    }
    if (times == null) {
      return new DoubleVector(type, values, count, validity);
    }
    long[] micros = new long[count];
    for (int i = 0; i < count; i++) {
      boolean valid = validity == null || Bits.get(validity, i);
      micros[i] = valid ? checked(times.micros(values[i]), values[i]) : 0;
    }
    return new LongVector(type, micros, count, validity);
  }

  private float single(double stored) {
    return (float) stored * (float) scale + (float) offset;
  }

  private long checked(long time, double count) {
    if (!times.isTimestamp(time)) {
      throw times.refused(count, "is a Julian date before 1582-10-15, which timestamps lack");
    }
    return time;
  }

  private void describe(Attributes declared, SourceOptions options) {
    List<String> kept =
        times == null
            ? List.of("long_name", "standard_name", "units", "calendar")
            : List.of("long_name", "standard_name");
    kept.stream()
        .filter(name -> !declared.text(name).isEmpty())
        .forEach(name -> metadata.put(name, declared.text(name)));
    if (packed && times == null) {
      Stream.of("scale_factor", "add_offset")
          .filter(name -> !declared.numbers(name).isEmpty())
          .forEach(name -> metadata.put(name, declared.numbers(name).get(0).toString()));
    }
    DoubleUnaryOperator unpack =
        type.equals(DType.FLOAT32) ? this::single : stored -> stored * scale + offset;
    metadata.put(
        Descriptions.VARIABLE,
        Descriptions.variable(
            declared,
            options.maskAndScale(),
            times != null,
            packed && element.isInteger() ? unpack : null));
    String units = metadata.get("units");
    if (units != null && options.decodeTimes() && TimeUnits.isTime(units)) {
      metadata.put(
          Field.COMMENT,
          "%s (%s calendar: kept as numbers, since timestamps cannot express them)"
              .formatted(units, metadata.getOrDefault("calendar", "standard")));
    } else if (units != null) {
      metadata.put(Field.COMMENT, units);
    }
  }
}
