package io.github.ndarrayspark.format.internal.arrow;

import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.scan.Query;
import io.github.ndarrayspark.format.internal.scan.Split;
import java.io.IOException;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.ipc.message.ArrowRecordBatch;
import org.apache.arrow.vector.types.pojo.Schema;

/** The cells of a query as Arrow batches. */
public final class SliceReader extends ArrowReader {
  private final Query query;
  private final ReadAhead batches;
  private long bytesRead;

  public SliceReader(
      BufferAllocator allocator, Storage storage, Query query, List<Split> splits, int threads) {
    super(allocator);
    this.query = query;
    Queue<Split> pending = new ConcurrentLinkedQueue<>(splits);
    this.batches =
        new ReadAhead(
            Stream.generate(() -> new BatchSource(allocator, storage, query, pending))
                .limit(Math.max(1, Math.min(threads, splits.size())))
                .toList());
  }

  @Override
  public boolean loadNextBatch() throws IOException {
    prepareLoadNextBatch();
    ArrowRecordBatch batch = batches.next();
    if (batch == null) {
      return false;
    }
    bytesRead += batch.computeBodyLength();
    loadRecordBatch(batch);
    return true;
  }

  /** The size of the batches so far, decoded. */
  @Override
  public long bytesRead() {
    return bytesRead;
  }

  @Override
  protected void closeReadSource() {
    batches.close();
  }

  @Override
  protected Schema readSchema() {
    return ArrowTypes.schema(query.columns().stream().map(query.schema()::field).toList());
  }
}
