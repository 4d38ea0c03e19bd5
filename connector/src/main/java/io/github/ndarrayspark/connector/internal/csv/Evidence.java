package io.github.ndarrayspark.connector.internal.csv;

import java.io.Serializable;
import java.math.BigInteger;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;

/** What the cells of one column, or of the columns folded into it, say about each reading. */
final class Evidence implements Serializable {
  /** The types of a reading's values, narrowest first: numbers, then times. */
  enum Width {
    INT,
    LONG,
    DECIMAL,
    DOUBLE,
    DATE,
    TIMESTAMP;

    static Width ofNumber(String canonical) {
      if (!Numbers.isWhole(canonical) || canonical.length() > 38) {
        return DOUBLE;
      }
      int bits = canonical.length() < 10 ? 0 : new BigInteger(canonical).bitLength();
      return bits < 32 ? INT : bits < 64 ? LONG : DECIMAL;
    }

    DataType type() {
      return switch (this) {
        case INT -> DataTypes.IntegerType;
        case LONG -> DataTypes.LongType;
        case DECIMAL -> DataTypes.createDecimalType(38, 0);
        case DOUBLE -> DataTypes.DoubleType;
        case DATE -> DataTypes.DateType;
        case TIMESTAMP -> DataTypes.TimestampType;
      };
    }

    Width widest(Width other) {
      return compareTo(other) < 0 ? other : this;
    }
  }

  /** A cell to quote in a message. */
  record Example(String text, LinePlace place) implements Serializable {}

  /** How well one reading fits. */
  static final class Fit implements Serializable {
    long misses;
    Example firstMiss;
    Width width = Width.INT;
    int rank = 1;

    void miss(String text, Supplier<LinePlace> place) {
      if (misses++ == 0) {
        firstMiss = new Example(LinePlace.brief(text), place.get());
      }
    }

    void merge(Fit other) {
      misses += other.misses;
      firstMiss = firstMiss == null ? other.firstMiss : firstMiss;
      width = width.widest(other.width);
      rank = Math.max(rank, other.rank);
    }
  }

  private final Map<Reading, Fit> fits = new EnumMap<>(Reading.class);

  /** Whether the user has said that the column holds arrays. */
  final boolean namedArray;

  long cells;

  /** The cells that hold one of the {@link MissingWords}, which are not among the others. */
  long missing;

  boolean padded;
  boolean nanos;

  /** Whether a cell has commas between thousands, and then decimals, as 1,234.5 does. */
  boolean groupedFraction;

  /** Whether a cell has two digits between commas, as India's 12,34,567 and many arrays do. */
  boolean pairs;

  /** The first cell to which two readings give different values. */
  Example ambiguous;

  Evidence(boolean namedArray) {
    this.namedArray = namedArray;
    Stream.of(Reading.values()).forEach(reading -> fits.put(reading, new Fit()));
  }

  Fit fit(Reading reading) {
    return fits.get(reading);
  }

  boolean allows(Reading reading) {
    return fit(reading).misses == 0;
  }

  /** Adds the evidence of cells that come later. */
  void merge(Evidence later) {
    fits.forEach((reading, fit) -> fit.merge(later.fit(reading)));
    cells += later.cells;
    missing += later.missing;
    padded |= later.padded;
    nanos |= later.nanos;
    groupedFraction |= later.groupedFraction;
    pairs |= later.pairs;
    ambiguous = ambiguous == null ? later.ambiguous : ambiguous;
  }
}
