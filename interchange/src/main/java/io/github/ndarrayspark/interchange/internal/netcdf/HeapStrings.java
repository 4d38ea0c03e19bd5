package io.github.ndarrayspark.interchange.internal.netcdf;

import io.github.ndarrayspark.interchange.internal.base.Recent;
import io.github.ndarrayspark.interchange.internal.base.SourceFile;
import io.github.ndarrayspark.interchange.internal.grid.ChunkStore;
import io.github.ndarrayspark.interchange.internal.grid.Element;
import io.jhdf.GlobalHeap;
import io.jhdf.HdfFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/**
 * HDF5 strings of any length. The dataset holds references to them: a length, the address of a heap
 * and a number within it.
 */
record HeapStrings(String path, ChunkStore references) implements ChunkStore {
  private static final int CACHED_HEAPS = 8;

  @Override
  public Element element() {
    return Element.STRING;
  }

  @Override
  public long[] chunkShape() {
    return references.chunkShape();
  }

  @Override
  public Reader open(Configuration conf) {
    return new StringReader(references.open(conf), SourceFile.open(conf, new Path(path)));
  }

  private final class StringReader implements Reader {
    private final Reader chunks;
    private final SourceFile file;
    private final Recent<Long, GlobalHeap> heaps = new Recent<>(CACHED_HEAPS);
    private HdfFile structure;

    StringReader(Reader chunks, SourceFile file) {
      this.chunks = chunks;
      this.file = file;
    }

    @Override
    public Optional<Object> chunk(long[] index) {
      structure = structure == null ? Hdf5File.open(file) : structure;
      return chunks.chunk(index).map(chunk -> Hdf5File.guarded(file, () -> follow((byte[]) chunk)));
    }

    private byte[][] follow(byte[] chunk) {
      int width = references.element().width();
      ByteBuffer buffer = ByteBuffer.wrap(chunk).order(ByteOrder.LITTLE_ENDIAN);
      byte[][] strings = new byte[chunk.length / width][];
      for (int i = 0; i < strings.length; i++) {
        int at = i * width;
        long address = width == 16 ? buffer.getLong(at + 4) : buffer.getInt(at + 4) & 0xffffffffL;
        int number = buffer.getInt(at + width - 4);
        if (number != 0 && buffer.getInt(at) != 0) {
          GlobalHeap heap =
              heaps.get(address, () -> new GlobalHeap(structure.getHdfBackingStorage(), address));
          strings[i] = Hdf5Layout.bytes(heap.getObjectData(number));
        }
      }
      return strings;
    }

    @Override
    public long bytesRead() {
      return chunks.bytesRead() + file.bytesRead();
    }

    @Override
    public void close() {
      try (file) {
        chunks.close();
      }
    }
  }
}
