package io.github.ndarrayspark.format.internal.encoding.predicted;

import io.github.ndarrayspark.format.internal.encoding.EncodedArray;
import io.github.ndarrayspark.format.internal.encoding.Encoding;
import io.github.ndarrayspark.format.internal.encoding.NodeReader;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.encoding.Selection;
import io.github.ndarrayspark.format.internal.encoding.Words;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.type.Physical;
import io.github.ndarrayspark.format.internal.vector.Vector;

/**
 * A smooth field, plane by plane. Each value's difference from its left neighbour is predicted from
 * the differences in the two rows above, and perhaps in the plane before, by weights fitted to the
 * tile. What is left is {@link Rice} coded. Floats go through {@link FixedPoint}.
 *
 * <p>Nothing in a row's prediction depends on that row, so it runs on vectors; and a plane decodes
 * without those outside its chain, so a thin slice is cheap.
 */
public final class PredictedEncoding implements Encoding {
  static final int ID = 21;

  @Override
  public int id() {
    return ID;
  }

  @Override
  public boolean accepts(Physical type) {
    return type == Physical.INT || Words.isFloating(type);
  }

  @Override
  public EncodedArray read(NodeReader in, DType type, int length) {
    PlaneLayout layout = new PlaneLayout(in, type, length);
    return new EncodedArray("predicted", type, length, layout.kept, layout.codes) {
      @Override
      protected Vector decode(Selection selection, Scratch scratch) {
        return new PlaneReader(layout, scratch).read(type, selection);
      }
    };
  }
}
