package io.github.ndarrayspark.format.internal.file;

/** What one task has read, and what it did not need to. */
public final class ReadCounters {
  private long tilesRead;
  private long tilesSkipped;
  private long bytesRead;
  private long bytesSkipped;

  public void addTileRead() {
    tilesRead++;
  }

  public void addSkipped(long tiles, long bytes) {
    tilesSkipped += tiles;
    bytesSkipped += bytes;
  }

  void addBytesRead(long bytes) {
    bytesRead += bytes;
  }

  public long tilesRead() {
    return tilesRead;
  }

  public long tilesSkipped() {
    return tilesSkipped;
  }

  public long bytesRead() {
    return bytesRead;
  }

  public long bytesSkipped() {
    return bytesSkipped;
  }
}
