package io.github.ndarrayspark.format.internal.arrow;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.apache.arrow.vector.ipc.message.ArrowRecordBatch;

/**
 * Batches from several sources, a bounded number ahead of their reader. The first source runs on
 * the reader's thread whenever no batch is waiting, and each other on a thread of its own.
 */
final class ReadAhead implements AutoCloseable {
  private static final int BATCHES_PER_THREAD = 8;

  private final BatchSource own;
  private final int capacity;
  private final Deque<ArrowRecordBatch> ready = new ArrayDeque<>();
  private int running;
  private boolean closed;
  private Throwable failure;

  ReadAhead(List<BatchSource> sources) {
    own = sources.get(0);
    capacity = BATCHES_PER_THREAD * sources.size();
    sources.stream().skip(1).forEach(this::start);
  }

  /** The next batch, or null after the last. Once a source has failed, every call fails. */
  ArrowRecordBatch next() throws IOException {
    ArrowRecordBatch batch = poll();
    try {
      batch = batch == null ? own.next() : batch;
    } catch (RuntimeException | Error e) {
      fail(e);
    }
    return batch == null ? take() : batch;
  }

  /** Waits for the threads, which stop after the tile they are at, so no memory is left behind. */
  @Override
  public synchronized void close() {
    closed = true;
    notifyAll();
    boolean interrupted = false;
    while (running > 0) {
      try {
        wait();
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    ready.forEach(ArrowRecordBatch::close);
    ready.clear();
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized void start(BatchSource source) {
    Thread thread = new Thread(() -> drain(source), "ndarray-read");
    thread.setDaemon(true);
    thread.start();
    running++;
  }

  private void drain(BatchSource source) {
    try {
      ArrowRecordBatch batch = source.next();
      while (batch != null && offer(batch)) {
        batch = source.next();
      }
    } catch (InterruptedException | RuntimeException | Error e) {
      fail(e);
    } finally {
      synchronized (this) {
        running--;
        notifyAll();
      }
    }
  }

  /** Adds a batch, and returns whether to make another once there is room for it. */
  private synchronized boolean offer(ArrowRecordBatch batch) throws InterruptedException {
    ready.add(batch);
    notifyAll();
    while (ready.size() >= capacity && !closed) {
      wait();
    }
    return !closed && failure == null;
  }

  private synchronized void fail(Throwable cause) {
    failure = failure == null ? cause : failure;
    notifyAll();
  }

  private synchronized ArrowRecordBatch poll() throws IOException {
    if (failure instanceof RuntimeException unchecked) {
      throw unchecked;
    } else if (failure instanceof Error error) {
      throw error;
    } else if (failure != null) {
      throw new IOException("A reading thread was interrupted", failure);
    } else if (closed) {
      throw new IllegalStateException("The reader is closed");
    }
    notifyAll();
    return ready.poll();
  }

  private synchronized ArrowRecordBatch take() throws IOException {
    while (ready.isEmpty() && running > 0 && failure == null) {
      try {
        wait();
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException("Interrupted while waiting for a batch");
      }
    }
    return poll();
  }
}
