package io.github.ndarrayspark.format.internal.encoding;

import java.util.List;

/**
 * Evenly spaced floats, {@code digits * scale + offset}, as those of a packed variable are.
 *
 * @param single whether each step of the arithmetic has 32 bits, rather than 64
 */
public record Lattice(double scale, double offset, boolean single) {
  /** The ways in which a reader may have applied a packing that is given as text. */
  public static List<Lattice> ofPacking(String scale, String offset) {
    try {
      float narrowScale = Float.parseFloat(scale);
      float narrowOffset = Float.parseFloat(offset);
      return List.of(
          new Lattice(narrowScale, narrowOffset, true),
          new Lattice(Double.parseDouble(scale), Double.parseDouble(offset), false),
          new Lattice(narrowScale, narrowOffset, false),
          new Lattice(narrowScale, Double.parseDouble(offset), false),
          new Lattice(Double.parseDouble(scale), narrowOffset, false));
    } catch (NumberFormatException e) {
      return List.of();
    }
  }
}
