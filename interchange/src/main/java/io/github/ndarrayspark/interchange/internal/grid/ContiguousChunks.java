package io.github.ndarrayspark.interchange.internal.grid;

import io.github.ndarrayspark.interchange.internal.base.Hyperslab;
import io.github.ndarrayspark.interchange.internal.base.Place;
import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import io.github.ndarrayspark.interchange.internal.base.SourceFile;
import java.util.Arrays;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;

/**
 * Values that lie uncompressed in row-major order, but for gaps between the steps of the first
 * axis. Chunks are slabs that each take one read.
 */
public final class ContiguousChunks implements ChunkStore {
  private static final long SLAB_BYTES = 1 << 20;

  private final Place place;
  private final Element element;
  private final long[] shape;
  private final long offset;
  private final long[] strides;
  private final long[] slab;

  /**
   * Describes the values, checking that the file is long enough to hold them.
   *
   * @param recordBytes the distance between steps of the first axis, or 0 where there are no gaps
   */
  public ContiguousChunks(
      SourceFile file, Element element, long[] shape, long offset, long recordBytes) {
    this.place = file.place();
    this.element = element;
    this.shape = shape.clone();
    this.offset = offset;
    this.strides = new long[shape.length];
    this.slab = new long[shape.length];
    try {
      long stride = element.width();
      for (int axis = shape.length - 1; axis >= 0; axis--) {
        strides[axis] = axis == 0 && recordBytes > 0 ? recordBytes : stride;
        // Reading across wide gaps would fetch other variables too.
        boolean wideGap = strides[axis] - stride > SLAB_BYTES / 64;
        slab[axis] = wideGap ? 1 : Math.max(1, Math.min(shape[axis], SLAB_BYTES / strides[axis]));
        stride = Math.multiplyExact(stride, Math.max(1, shape[axis]));
      }
      if (Hyperslab.whole(shape).cells() > 0) {
        file.checkRange(offset, span(shape));
      }
    } catch (ArithmeticException e) {
      throw SourceErrors.damaged(place, "it claims a variable larger than any file");
    }
  }

  @Override
  public Element element() {
    return element;
  }

  @Override
  public long[] chunkShape() {
    return slab.clone();
  }

  @Override
  public Reader open(Configuration conf) {
    SourceFile file = place.open(conf);
    return new Reader() {
      @Override
      public Optional<Object> chunk(long[] index) {
        return Optional.of(read(file, index));
      }

      @Override
      public long bytesRead() {
        return file.bytesRead();
      }

      @Override
      public void close() {
        file.close();
      }
    };
  }

  private byte[] read(SourceFile file, long[] index) {
    long start = offset;
    long[] size = new long[shape.length];
    for (int axis = 0; axis < shape.length; axis++) {
      start += index[axis] * slab[axis] * strides[axis];
      size[axis] = Math.min(slab[axis], shape[axis] - index[axis] * slab[axis]);
    }
    byte[] bytes = file.read(start, span(size));
    if (shape.length > 0) {
      int record = (int) (Hyperslab.whole(size).cells() / size[0]) * element.width();
      for (int step = 1; step < size[0] && record < strides[0]; step++) {
        System.arraycopy(bytes, (int) (step * strides[0]), bytes, step * record, record);
      }
    }
    int slabBytes = (int) Hyperslab.whole(slab).cells() * element.width();
    return bytes.length == slabBytes ? bytes : Arrays.copyOf(bytes, slabBytes);
  }

  private long span(long[] size) {
    long span = element.width();
    for (int axis = 0; axis < size.length; axis++) {
      span = Math.addExact(span, Math.multiplyExact(size[axis] - 1, strides[axis]));
    }
    return span;
  }
}
