package io.github.ndarrayspark.interchange.internal.grid;

import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.Vectors;
import io.github.ndarrayspark.interchange.internal.base.Hyperslab;
import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import io.github.ndarrayspark.interchange.internal.base.SourceOptions;
import java.io.Serializable;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;

/** A variable with one axis and no conventions, which tasks read in ranges. */
public final class PlainVariable implements Serializable {
  private static final long CACHE_BYTES = 1 << 22;

  private final ChunkStore storage;
  private final long length;
  private final Decoder decoder;

  /** Reads the stored values as {@code element}, which has their width. */
  public PlainVariable(ChunkStore storage, long length, Element element, SourceOptions options) {
    this.storage = storage;
    this.length = length;
    this.decoder = new Decoder(element, new Attributes(Map.of()), options);
  }

  public ChunkStore storage() {
    return storage;
  }

  public long length() {
    return length;
  }

  public DType type() {
    return decoder.type();
  }

  public RegionReader open(Configuration conf) {
    return new RegionReader(storage, conf, CACHE_BYTES);
  }

  public Vector read(RegionReader reader, long start, long stop) {
    double bytes = (double) (stop - start) * Math.max(Long.BYTES, storage.element().width());
    SourceErrors.checkFits("A matrix", "a list", bytes);
    return start == stop
        ? Vectors.nulls(type(), 0)
        : decoder.decode(
            reader.read(Hyperslab.whole(stop).with(0, start, stop)), (int) (stop - start));
  }

  public Vector read(Configuration conf, long start, long stop) {
    try (RegionReader reader = open(conf)) {
      return read(reader, start, stop);
    }
  }
}
