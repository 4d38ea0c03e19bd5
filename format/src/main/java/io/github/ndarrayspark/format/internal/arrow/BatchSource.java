package io.github.ndarrayspark.format.internal.arrow;

import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.file.TileFiles;
import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.scan.Query;
import io.github.ndarrayspark.format.internal.scan.ShownCells;
import io.github.ndarrayspark.format.internal.scan.Split;
import io.github.ndarrayspark.format.internal.scan.SplitReader;
import java.util.Queue;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.ipc.message.ArrowRecordBatch;

/** One thread's part of a read: it takes splits from a shared queue and decodes their tiles. */
final class BatchSource {
  private final BufferAllocator allocator;
  private final TileFiles files;
  private final Query query;
  private final Queue<Split> splits;

  /** One serves all columns, since each is copied out before the next is decoded. */
  private final Scratch scratch = new Scratch();

  private SplitReader reader;

  BatchSource(BufferAllocator allocator, Storage storage, Query query, Queue<Split> splits) {
    this.allocator = allocator;
    this.files = new TileFiles(storage, query.schema());
    this.query = query;
    this.splits = splits;
  }

  /** The next batch, which the caller closes; or null when no split is left. */
  ArrowRecordBatch next() {
    ShownCells cells = reader == null ? null : reader.next();
    while (cells == null) {
      Split split = splits.poll();
      if (split == null) {
        reader = null;
        return null;
      }
      reader = new SplitReader(files, query, split, Long.MAX_VALUE);
      cells = reader.next();
    }
    try (BatchBuilder batch = new BatchBuilder(allocator)) {
      for (int column : query.columns()) {
        batch.add(query.schema().shown(column, cells.column(column, scratch)));
      }
      return batch.build(cells.count());
    }
  }
}
