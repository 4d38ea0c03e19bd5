package io.github.ndarrayspark.interchange.internal.grid;

import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.VectorBuilder;
import io.github.ndarrayspark.interchange.internal.cf.TimeUnits;
import java.io.Serializable;

/**
 * Gives one file's numbers the type and the epoch that they have among all files.
 *
 * @param from the units of times that are counts and need converting, or null
 */
record Conversion(DType type, TimeUnits from, TimeUnits to) implements Serializable {
  Vector apply(Vector values) {
    if (from == null && values.type().equals(type)) {
      return values;
    }
    VectorBuilder converted = new VectorBuilder(type, values.length());
    for (int i = 0; i < values.length(); i++) {
      if (!(values.get(i) instanceof Number number)) {
        converted.addNull();
      } else if (from != null) {
        converted.addDouble(
            to.count(
                values.type().isInteger()
                    ? from.micros(number.longValue())
                    : from.micros(number.doubleValue())));
      } else {
        switch (type.physical()) {
          case DOUBLE -> converted.addDouble(number.doubleValue());
          case FLOAT -> converted.addFloat(number.floatValue());
          case LONG -> converted.addLong(number.longValue());
          default -> converted.addInt(number.intValue());
        }
      }
    }
    return converted.build();
  }
}
