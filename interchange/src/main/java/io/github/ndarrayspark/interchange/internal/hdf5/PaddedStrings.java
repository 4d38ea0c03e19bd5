package io.github.ndarrayspark.interchange.internal.hdf5;

import io.github.ndarrayspark.interchange.internal.grid.ChunkStore;
import io.github.ndarrayspark.interchange.internal.grid.Element;
import java.util.Arrays;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;

/** Strings of one width as Fortran pads them, with spaces, or as C ends them, at the first zero. */
record PaddedStrings(ChunkStore stored, boolean spaces) implements ChunkStore {
  @Override
  public Element element() {
    return stored.element();
  }

  @Override
  public long[] chunkShape() {
    return stored.chunkShape();
  }

  @Override
  public Object fill() {
    return withZeros(stored.fill());
  }

  @Override
  public Reader open(Configuration conf) {
    Reader chunks = stored.open(conf);
    return new Reader() {
      @Override
      public Optional<Object> chunk(long[] index) {
        return chunks.chunk(index).map(PaddedStrings.this::withZeros);
      }

      @Override
      public long bytesRead() {
        return chunks.bytesRead();
      }

      @Override
      public void close() {
        chunks.close();
      }
    };
  }

  private byte[] withZeros(Object buffer) {
    byte[] bytes = ((byte[]) buffer).clone();
    int width = element().width();
    for (int start = 0; start < bytes.length; start += width) {
      int end = start;
      while (end < start + width && bytes[end] != 0) {
        end++;
      }
      while (spaces && end > start && bytes[end - 1] == ' ') {
        end--;
      }
      Arrays.fill(bytes, end, start + width, (byte) 0);
    }
    return bytes;
  }
}
