package io.github.ndarrayspark.interchange.internal.netcdf;

import io.github.ndarrayspark.interchange.internal.base.SourceFile;
import io.github.ndarrayspark.interchange.internal.codec.ByteCodec;
import io.github.ndarrayspark.interchange.internal.grid.ChunkStore;
import io.github.ndarrayspark.interchange.internal.grid.Element;
import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import io.jhdf.dataset.chunked.Chunk;
import io.jhdf.dataset.chunked.ChunkOffset;
import io.jhdf.dataset.chunked.ChunkedDatasetBase;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/**
 * A chunked HDF5 dataset. jhdf finds the chunks, but they are decoded here: jhdf neither bounds
 * their size, nor verifies checksums, nor heeds the mask of filters that a chunk skipped.
 */
final class Hdf5Chunks implements ChunkStore {
  private final String path;
  private final long address;
  private final Element element;
  private final long[] chunkShape;
  private final byte[] fill;
  private final List<ByteCodec> filters;

  Hdf5Chunks(
      Path path,
      long address,
      Element element,
      long[] chunkShape,
      byte[] fill,
      List<ByteCodec> filters) {
    this.path = path.toString();
    this.address = address;
    this.element = element;
    this.chunkShape = chunkShape;
    this.fill = fill;
    this.filters = filters;
    chunkBytes(path);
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
    return new ChunkReader(SourceFile.open(conf, new Path(path)));
  }

  /** jhdf has no public way to a chunk's place and filter mask. Its version is fixed in our jar. */
  private static Map<?, ?> chunkIndex(Dataset dataset) {
    try {
      Method lookup = ChunkedDatasetBase.class.getDeclaredMethod("getChunkLookup");
      lookup.setAccessible(true);
      return (Map<?, ?>) lookup.invoke(dataset);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("Cannot read the index of chunks", e);
    }
  }

  private final class ChunkReader implements Reader {
    private final SourceFile file;
    private Map<?, ?> chunks;
    private long base;

    ChunkReader(SourceFile file) {
      this.file = file;
    }

    @Override
    public Optional<Object> chunk(long[] index) {
      if (chunks == null) {
        HdfFile structure = Hdf5File.open(file);
        base = structure.getUserBlockSize();
        chunks = Hdf5File.guarded(file, () -> chunkIndex(Hdf5File.dataset(structure, address)));
      }
      long[] origin = new long[index.length];
      Arrays.setAll(origin, axis -> index[axis] * chunkShape[axis]);
      return Optional.ofNullable((Chunk) chunks.get(new ChunkOffset(origin)))
          .filter(chunk -> chunk.getAddress() >= 0)
          .map(this::decode);
    }

    private byte[] decode(Chunk chunk) {
      BitSet skipped = chunk.getFilterMask();
      List<ByteCodec> applied =
          IntStream.range(0, filters.size())
              .filter(filter -> skipped == null || !skipped.get(filter))
              .mapToObj(filters::get)
              .toList();
      byte[] stored = file.read(base + chunk.getAddress(), chunk.getSize());
      return ByteCodec.decodeAll(applied, stored, chunkBytes(path), path);
    }

    @Override
    public long bytesRead() {
      return file.bytesRead();
    }

    @Override
    public void close() {
      file.close();
    }
  }
}
