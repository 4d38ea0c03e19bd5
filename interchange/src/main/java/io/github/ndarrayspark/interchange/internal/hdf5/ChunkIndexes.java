package io.github.ndarrayspark.interchange.internal.hdf5;

import java.util.Arrays;
import java.util.Optional;

/** The indexes of chunks that are no arrays. */
final class ChunkIndexes {
  private ChunkIndexes() {}

  /** Chunks of one size that follow each other. A single chunk is such a sequence. */
  static ChunkIndex inSequence(long address, long size, long skipped, ChunkGrid grid) {
    return (file, index) ->
        written(address)
            .map(first -> new ChunkIndex.Chunk(first + grid.number(index) * size, size, skipped));
  }

  /** The only index before HDF5 1.10. Keys hold a size, the skipped filters and a first cell. */
  static ChunkIndex firstTree(long address, ChunkGrid grid) {
    return (file, index) -> {
      long[] cell = grid.chunkShape();
      Arrays.setAll(cell, axis -> cell[axis] * index[axis]);
      int keyBytes = 8 + Long.BYTES * (cell.length + 1);
      return written(address)
          .flatMap(root -> new BTree1(file, root, keyBytes).find(key -> compare(key.skip(8), cell)))
          .map(key -> new ChunkIndex.Chunk(key.ahead(keyBytes).address(), key.u32(), key.u32()));
    };
  }

  /** For several unlimited axes. A record is an entry that the chunk's index follows. */
  static ChunkIndex secondTree(long address) {
    return (file, index) ->
        written(address)
            .flatMap(
                header -> {
                  BTree2 tree = new BTree2(file, header);
                  int entryBytes = tree.recordBytes() - Long.BYTES * index.length;
                  return tree.find(entry -> compare(entry.skip(entryBytes), index))
                      .map(entry -> ChunkIndex.Chunk.read(file, entry, entryBytes));
                });
  }

  private static Optional<Long> written(long address) {
    return Optional.of(address).filter(each -> each != Cursor.UNDEFINED);
  }

  private static int compare(Cursor key, long[] wanted) {
    int sign = 0;
    for (int axis = 0; axis < wanted.length && sign == 0; axis++) {
      sign = Long.compare(key.number(Long.BYTES), wanted[axis]);
    }
    return sign;
  }
}
