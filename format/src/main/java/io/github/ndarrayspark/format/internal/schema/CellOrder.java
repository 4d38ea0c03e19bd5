package io.github.ndarrayspark.format.internal.schema;

import io.github.ndarrayspark.format.ArrayException;
import java.util.Arrays;

/** The curve along which tiles, and the cells of a crowded tile, are laid out. */
public enum CellOrder {
  Z_ORDER,
  HILBERT,
  ROW_MAJOR,
  COL_MAJOR;

  /** Reads a user's spelling, in any case, with a hyphen or an underscore. */
  public static CellOrder parse(String text) {
    for (CellOrder order : values()) {
      if (order.name().equalsIgnoreCase(text.trim().replace('-', '_'))) {
        return order;
      }
    }
    throw new ArrayException(
        ArrayException.Code.INVALID_SCHEMA,
        "Unknown cell_order '%s'. Use one of %s.".formatted(text, Arrays.toString(values())));
  }

  @Override
  public String toString() {
    return name().replace('_', '-');
  }
}
