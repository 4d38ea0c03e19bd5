package io.github.ndarrayspark.interchange.internal.grid;

import java.util.Optional;
import org.apache.hadoop.conf.Configuration;

/** A variable whose few values lie in its header, or that was never written. */
public final class InlineChunks implements ChunkStore, ChunkStore.Reader {
  private static final int UNWRITTEN_RUN = 4096;

  private final Element element;
  private final long[] chunkShape;
  private final byte[] fill;
  private final byte[] values;

  /** Holds all values, or null where there are none. */
  public InlineChunks(Element element, long[] shape, byte[] fill, byte[] values) {
    this.element = element;
    this.chunkShape = new long[shape.length];
    this.fill = fill;
    this.values = values;
    for (int axis = 0; axis < shape.length; axis++) {
      long unwritten = axis == shape.length - 1 ? UNWRITTEN_RUN : 1;
      chunkShape[axis] = values == null ? unwritten : Math.max(1, shape[axis]);
    }
  }

  @Override
  public Element element() {
    return element;
  }

  @Override
  public long[] chunkShape() {
    return chunkShape.clone();
  }

  @Override
  public Object fill() {
    return fill;
  }

  @Override
  public Reader open(Configuration conf) {
    return this;
  }

  @Override
  public Optional<Object> chunk(long[] index) {
    return Optional.ofNullable(values);
  }

  @Override
  public long bytesRead() {
    return 0;
  }

  @Override
  public void close() {}
}
