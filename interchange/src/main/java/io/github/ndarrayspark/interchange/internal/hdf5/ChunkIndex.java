package io.github.ndarrayspark.interchange.internal.hdf5;

import java.io.Serializable;
import java.util.Optional;

/** Finds a dataset's chunks, reading only the part of the index that leads to each. */
interface ChunkIndex extends Serializable {
  /**
   * A stored chunk.
   *
   * @param size its bytes, or -1 where it has no filters and so takes what its cells do
   * @param skipped a bit for each filter that was not applied to it
   */
  record Chunk(long address, long size, long skipped) {
    /** Reads an entry: an address and, if it has room for them, a size and the skipped filters. */
    static Chunk read(Hdf5File file, Cursor entry, int entryBytes) {
      long address = entry.address();
      return entryBytes == file.addressBytes()
          ? new Chunk(address, -1, 0)
          : new Chunk(address, entry.number(entryBytes - file.addressBytes() - 4), entry.u32());
    }
  }

  /** The chunk. One that was never written is absent, or its address is undefined. */
  Optional<Chunk> find(Hdf5File file, long[] index);
}
