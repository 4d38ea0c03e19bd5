package io.github.ndarrayspark.format.internal.schema;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.io.Serializable;
import java.math.BigInteger;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** An axis of an array: its coordinates' type, their half-open domain and the width of a tile. */
public sealed interface Dimension extends Serializable {
  Field field();

  default String name() {
    return field().name();
  }

  /** The type of the coordinates in data files. */
  default DType storedType() {
    return field().type();
  }

  /** The same axis under another name or description. */
  default Dimension as(Field other) {
    if (this instanceof Integral axis) {
      return new Integral(other, axis.first(), axis.last(), axis.extent());
    } else if (this instanceof Real axis) {
      return new Real(other, axis.low(), axis.high(), axis.extent());
    }
    return this instanceof Labelled axis
        ? new Labelled(other, axis.labels(), axis.extent())
        : new Text(other, ((Text) this).extent());
  }

  /** The domain, as messages show it. */
  default String domain() {
    DType type = field().type();
    if (this instanceof Integral axis) {
      String end;
      if (type.isInteger()) {
        end = BigInteger.valueOf(axis.last()).add(BigInteger.ONE) + ")";
      } else {
        end =
            axis.last() == Long.MAX_VALUE
                ? Values.show(type, axis.last()) + "]"
                : Values.show(type, axis.last() + 1) + ")";
      }
      return "[" + Values.show(type, axis.first()) + ", " + end;
    } else if (this instanceof Real axis) {
      return "[" + axis.low() + ", " + axis.high() + ")";
    } else if (this instanceof Labelled axis) {
      Vector labels = axis.labels();
      List<Integer> positions = IntStream.range(0, labels.length()).boxed().toList();
      Comparator<Integer> order = (left, right) -> Values.compare(labels, left, labels, right);
      return "%d labels, %s to %s"
          .formatted(
              labels.length(),
              Values.show(labels, Collections.min(positions, order)),
              Values.show(labels, Collections.max(positions, order)));
    }
    return "";
  }

  /** An axis stored as whole numbers from {@code first} to {@code last}, both included. */
  sealed interface Discrete extends Dimension {
    long first();

    long last();

    long extent();
  }

  /**
   * An INT32, INT64, DATE (days) or TIMESTAMP (microseconds) axis. It keeps its last coordinate
   * rather than the one after, so that a domain can be as wide as the type.
   */
  record Integral(Field field, long first, long last, long extent) implements Discrete {
    public Integral {
      DType type = field.type();
      boolean narrow = type.equals(DType.INT32) || type.equals(DType.DATE);
      boolean wide =
          type.equals(DType.INT64)
              || type.equals(DType.TIMESTAMP)
              || type.kind() == DType.Kind.TIMESTAMP_NTZ;
      require(narrow || wide, field, "has type " + type + TYPES);
      require(first <= last, field, EMPTY_DOMAIN);
      require(
          wide || (first >= Integer.MIN_VALUE && last <= Integer.MAX_VALUE),
          field,
          "has a domain wider than " + type + ". Narrow the domain or use a 64-bit type.");
      require(extent > 0, field, "has tile extent " + extent + POSITIVE);
    }
  }

  /** A FLOAT64 axis over {@code [low, high)}. */
  record Real(Field field, double low, double high, double extent) implements Dimension {
    public Real {
      require(field.type().equals(DType.FLOAT64), field, "has type " + field.type() + TYPES);
      require(
          Double.isFinite(low) && Double.isFinite(high),
          field,
          "has a domain that is not finite. Give two finite bounds.");
      require(low < high, field, EMPTY_DOMAIN);
      require(extent > 0 && Double.isFinite(extent), field, "has tile extent " + extent + POSITIVE);
    }
  }

  /** A STRING axis. It has no domain; a tile holds at most {@code extent} distinct strings. */
  record Text(Field field, long extent) implements Dimension {
    public Text {
      require(field.type().equals(DType.STRING), field, "has type " + field.type() + TYPES);
      require(extent > 0, field, "has tile extent " + extent + POSITIVE);
    }
  }

  /**
   * An axis stored as INT32 positions and shown as labels, which are distinct, never null or NaN,
   * and in any order. The extent counts positions.
   */
  record Labelled(Field field, Vector labels, long extent) implements Discrete {
    public Labelled {
      require(
          labels.type().equals(field.type()) && labels.type().isScalar(),
          field,
          "has labels of type " + labels.type() + ". Give scalars of the dimension's own type.");
      require(labels.length() > 0, field, "has no labels. Give at least one.");
      require(extent > 0, field, "has tile extent " + extent + POSITIVE);
      Set<Object> seen = new HashSet<>();
      for (int i = 0; i < labels.length(); i++) {
        Object label = Values.identity(labels, i);
        if (label == null || Values.isNaN(labels, i) || !seen.add(label)) {
          throw invalid(
              field,
              "has the label "
                  + Values.show(labels, i)
                  + ", which is missing or repeated."
                  + " Give each position its own label.");
        }
      }
    }

    @Override
    public DType storedType() {
      return DType.INT32;
    }

    @Override
    public long first() {
      return 0;
    }

    @Override
    public long last() {
      return labels.length() - 1L;
    }
  }

  String TYPES = ". Use INT32, INT64, FLOAT64, DATE, TIMESTAMP or STRING.";
  String EMPTY_DOMAIN = "has an empty domain. Give DOMAIN [low, high) with low below high.";
  String POSITIVE = ". Give an extent above 0.";

  private static void require(boolean holds, Field field, String problem) {
    if (!holds) {
      throw invalid(field, problem);
    }
  }

  private static ArrayException invalid(Field field, String problem) {
    return new ArrayException(
        ArrayException.Code.INVALID_SCHEMA, "Dimension `" + field.name() + "` " + problem);
  }
}
