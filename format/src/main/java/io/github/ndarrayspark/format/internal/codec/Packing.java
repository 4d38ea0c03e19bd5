package io.github.ndarrayspark.format.internal.codec;

import io.github.ndarrayspark.format.internal.encoding.Hints;
import io.github.ndarrayspark.format.internal.encoding.Node;
import io.github.ndarrayspark.format.internal.encoding.integers.BinnedEncoding;
import io.github.ndarrayspark.format.internal.encoding.integers.BitPackedEncoding;
import io.github.ndarrayspark.format.internal.vector.IntVector;

/** Ends a cascade of 32-bit integers: bit-packed, perhaps with exceptions, or entropy coded. */
public final class Packing {
  /** Entropy coding has a table to store. */
  private static final int LEAST_BINNED_BYTES = 48;

  private static final int LONG = 1 << 13;

  private Packing() {}

  public static Node write(IntVector vector, Hints hints) {
    return write(vector, new BitPackedEncoding.Frames(vector), new Sample(vector, hints), hints);
  }

  static Node write(IntVector vector, BitPackedEncoding.Frames frames, Sample sample, Hints hints) {
    int length = vector.length();
    double entropy = Math.min(sample.bits(), sample.dictionaryBits()) * length / Byte.SIZE;
    boolean searches = hints.allows(Hints.PATCHES);
    Node binned = null;
    if (searches && length >= LONG && entropy > length) {
      // Among many noisy values, a guess mostly shows that no frame with exceptions can win.
      double guess = Outliers.guessCost(vector, sample);
      double packed = Math.min(guess, (double) frames.size());
      binned = entropy + Node.penalty(entropy, length) < packed ? binned(vector, sample) : null;
      if (binned != null && binned.cost() < packed) {
        return binned;
      }
      searches = guess < (double) frames.size() * 0.98;
    }
    Outliers outliers = searches ? Outliers.find(vector, sample) : null;
    if (outliers != null && outliers.cost() > frames.size() * 0.97) {
      outliers = null;
    }
    double packedCost = outliers == null ? (double) frames.size() : outliers.cost();
    boolean isSparse = outliers != null && outliers.width() == 0 && outliers.count() < length / 16;
    if (!isSparse
        && packedCost > LEAST_BINNED_BYTES
        && entropy + Node.penalty(entropy, length) < packedCost) {
      binned = binned != null ? binned : binned(vector, sample);
      if (binned.cost() < packedCost) {
        return binned;
      }
    }
    return outliers == null ? frames.write() : outliers.write(vector, hints);
  }

  private static Node binned(IntVector vector, Sample sample) {
    return BinnedEncoding.write(vector, (int) sample.quantile(0.5));
  }
}
