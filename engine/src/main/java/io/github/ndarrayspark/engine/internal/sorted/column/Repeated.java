package io.github.ndarrayspark.engine.internal.sorted.column;

import io.github.ndarrayspark.format.internal.vector.BytesVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.Arrays;

/** One scalar in every row, as the first sort column has in most tiles. */
public final class Repeated extends Series {
  private final Vector value;

  /** Takes a vector of one value. */
  public Repeated(Vector value, int length) {
    super(value.type(), length);
    this.value = value;
  }

  public Vector value() {
    return value;
  }

  @Override
  public long byteSize() {
    return value.byteSize();
  }

  @Override
  public void load(int level, int from, int count, Lane out, int at) {
    Transfers.loadEvery(0, value, 0, count, out, at);
    if (value.isNull(0)) {
      out.nulls.setRange(at, at + count);
    }
  }

  @Override
  Vector toVector() {
    if (value instanceof BytesVector bytes && !value.isNull(0)) {
      byte[] one = bytes.value(0);
      int[] offsets = new int[length() + 1];
      Arrays.setAll(offsets, row -> row * one.length);
      byte[] all = Arrays.copyOf(one, offsets[length()]);
      for (int done = one.length; done < all.length; done *= 2) {
        System.arraycopy(all, 0, all, done, Math.min(done, all.length - done));
      }
      return new BytesVector(type(), offsets, all, length(), null);
    }
    return value.take(new int[length()]);
  }
}
