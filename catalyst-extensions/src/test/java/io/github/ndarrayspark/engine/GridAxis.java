package io.github.ndarrayspark.engine;

import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Vectors;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A dimension of a random array, with the coordinates that its cells use. */
record GridAxis(String name, DType type, boolean labelled, List<Object> coordinates) {
  private static final int LATE_NOVEMBER = (int) LocalDate.of(2019, 11, 27).toEpochDay();
  private static final long HOUR = 3_600_000_000L;

  static GridAxis time(Dice dice) {
    int count = dice.between(4, 18);
    int days = dice.pick(List.of(1, 4, 11, 45));
    return dice.oneIn(3)
        ? of("time", DType.DATE, dice.oneIn(2), count, i -> LATE_NOVEMBER + i * days)
        : of(
            "time",
            DType.TIMESTAMP,
            !dice.oneIn(8),
            count,
            i -> (LATE_NOVEMBER * 24L + (long) i * (days * 24 - 15)) * HOUR);
  }

  static GridAxis place(String name, Dice dice) {
    int count = dice.between(1, 6);
    int first = dice.between(-5, 2);
    return switch (dice.below(7)) {
      case 0, 1 -> of(name, DType.FLOAT32, true, count, i -> (first + i) * 2.1f);
      case 2, 3 -> of(name, DType.FLOAT64, !dice.oneIn(8), count, i -> (first + i) * 1.5 + 0.75);
      case 4 -> of(name, DType.INT64, false, count, i -> (long) first + i);
      case 5 -> of(name, DType.INT32, false, count, i -> first + i);
      default -> of(name, DType.INT32, true, count, i -> first + i * i);
    };
  }

  static GridAxis member(Dice dice) {
    return of("member", DType.STRING, !dice.oneIn(4), dice.between(2, 3), i -> "run" + i);
  }

  private static GridAxis of(
      String name, DType type, boolean labelled, int count, IntFunction<Object> coordinate) {
    return new GridAxis(
        name, type, labelled, IntStream.range(0, count).mapToObj(coordinate).toList());
  }

  /** The same coordinates, often descending and sometimes in no order. */
  GridAxis reordered(Dice dice) {
    List<Object> order = new ArrayList<>(coordinates);
    if (dice.oneIn(isTime() ? 6 : 2)) {
      Collections.reverse(order);
    }
    return new GridAxis(name, type, labelled, dice.oneIn(8) ? dice.shuffled(order) : order);
  }

  /** Most of the coordinates. */
  GridAxis thinned(Dice dice) {
    List<Object> kept = coordinates.stream().filter(unused -> !dice.oneIn(5)).toList();
    return kept.isEmpty() ? this : new GridAxis(name, type, labelled, kept);
  }

  boolean isTime() {
    return name.equals("time");
  }

  /** Whether its positions can be counted off: it has labels, or is a short run of integers. */
  boolean isRegular() {
    return labelled || type.isInteger() || type.equals(DType.DATE);
  }

  Dimension dimension(int extent) {
    Field field = new Field(name, type, false, Map.of());
    if (labelled) {
      return new Dimension.Labelled(field, Vectors.of(type, coordinates), extent);
    } else if (type.equals(DType.STRING)) {
      return new Dimension.Text(field, extent);
    } else if (type.equals(DType.FLOAT64)) {
      return new Dimension.Real(field, -20, 20, extent);
    }
    var range = coordinates.stream().mapToLong(at -> ((Number) at).longValue()).summaryStatistics();
    long step = Math.max(1, (range.getMax() - range.getMin()) / range.getCount());
    return new Dimension.Integral(
        field, range.getMin() - extent % 2, range.getMax() + extent / 2, extent * step);
  }

  List<String> literals() {
    return coordinates.stream().map(this::literal).toList();
  }

  private String literal(Object at) {
    return switch (type.kind()) {
      case TIMESTAMP -> "TIMESTAMP'" + Instant.EPOCH.plus((Long) at, ChronoUnit.MICROS) + "'";
      case DATE -> "DATE'" + LocalDate.ofEpochDay((Integer) at) + "'";
      case STRING -> "'" + at + "'";
      case FLOAT32 -> at + "F";
      case FLOAT64 -> at + "D";
      case INT64 -> at + "L";
      default -> at.toString();
    };
  }

  /** A small number that depends on this dimension alone; {@code #} stands for the column. */
  String number(Dice dice) {
    if (isTime()) {
      return dice.of("month(#)", "(dayofyear(#) / 30)", "(year(#) - 2020)");
    }
    return type.equals(DType.STRING)
        ? "ascii(substr(#, 4)) % 4"
        : dice.of("#", "cos(radians(#))", "abs(#)");
  }

  /** A group key that is computed from this dimension. */
  String key(Dice dice) {
    String other = dice.pick(literals());
    if (dice.oneIn(5)) {
      return dice.of(
              "CASE WHEN # < ? THEN 'low' ELSE 'high' END", "CASE WHEN # > ? THEN 1 END", "(# = ?)")
          .replace("?", other);
    } else if (isTime()) {
      return dice.of(
          "month(#)",
          "month(#)",
          "year(#)",
          "quarter(#)",
          "dayofweek(#)",
          "date_trunc('MONTH', #)",
          "CAST(# AS DATE)",
          "date_format(#, 'yyyy-MM')",
          "(month(#) % 12 DIV 3)");
    }
    return type.equals(DType.STRING)
        ? dice.of("upper(#)", "length(#)")
        : dice.of("floor(# / 3)", "round(# / 4) * 4", "abs(#)", "CAST(# AS INT) % 2", "sign(#)");
  }
}
