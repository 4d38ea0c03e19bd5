package io.github.ndarrayspark.interchange.internal.hdf5;

import io.github.ndarrayspark.interchange.internal.base.SourceFile;
import io.github.ndarrayspark.interchange.internal.grid.ChunkStore;
import java.util.Optional;

/** Reads chunks with the help of the file's structure, which is opened for the first of them. */
abstract class StructureReader implements ChunkStore.Reader {
  private final SourceFile source;
  private Hdf5File file;

  StructureReader(SourceFile source) {
    this.source = source;
  }

  abstract Optional<Object> chunk(Hdf5File file, long[] index);

  @Override
  public final Optional<Object> chunk(long[] index) {
    file = file == null ? Hdf5File.open(source) : file;
    return Hdf5File.guarded(source, () -> chunk(file, index));
  }

  @Override
  public long bytesRead() {
    return source.bytesRead();
  }

  @Override
  public void close() {
    source.close();
  }
}
