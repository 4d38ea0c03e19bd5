package io.github.ndarrayspark.interchange.internal.hdf5;

import io.github.ndarrayspark.interchange.internal.base.Place;
import io.github.ndarrayspark.interchange.internal.grid.ChunkStore;
import io.github.ndarrayspark.interchange.internal.grid.Element;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;

/** Strings of any length. The dataset holds references to them. */
record HeapStrings(Place place, ChunkStore references, Object fill) implements ChunkStore {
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
    Reader chunks = references.open(conf);
    return new StructureReader(place.open(conf)) {
      @Override
      Optional<Object> chunk(Hdf5File file, long[] index) {
        return chunks.chunk(index).map(chunk -> file.heaps().follow((byte[]) chunk));
      }

      @Override
      public long bytesRead() {
        return chunks.bytesRead() + super.bytesRead();
      }

      @Override
      public void close() {
        try (chunks) {
          super.close();
        }
      }
    };
  }
}
