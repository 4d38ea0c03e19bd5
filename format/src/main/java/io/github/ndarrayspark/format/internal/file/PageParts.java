package io.github.ndarrayspark.format.internal.file;

import io.github.ndarrayspark.format.internal.encoding.Loader;
import io.github.ndarrayspark.format.internal.encoding.buffers.BitStream;

/**
 * Reads only some parts of a page. A large page has a checksum for each of its equal parts, before
 * the encoded tile, where readers of whole pages pass over them.
 */
final class PageParts implements Loader {
  private static final int PARTS = 24;

  /** Where the encoded tile starts in a page that has parts: as far as the trailer can point. */
  static final int START = Byte.MAX_VALUE;

  private static final int TABLE = START - PARTS * Integer.BYTES;

  /** Below this size the checksums would take more than a thin slice gains. */
  static final int LEAST_BYTES = 32 << 10;

  /** The page has no checksums of parts, or is damaged. Its own checksum tells which. */
  static final class Unchecked extends RuntimeException {
    Unchecked() {
      super(null, null, false, false);
    }
  }

  /** Reads a range of the page. */
  @FunctionalInterface
  interface Source {
    byte[] read(int from, int length);
  }

  private final Source source;
  private final byte[] page;
  private final int size;
  private int loaded;

  /**
   * Reads the checksums and the first part.
   *
   * @param page receives the parts, each in its place
   * @param size of the encoded tile
   */
  PageParts(Source source, byte[] page, int size) {
    this.source = source;
    this.page = page;
    this.size = size;
    load(START, START + 1);
  }

  /** Fills in the checksums of a page. */
  static void sign(byte[] page, int size) {
    for (int part = 0; part < PARTS; part++) {
      BitStream.setInt(page, TABLE + part * Integer.BYTES, checksum(page, size, part));
    }
  }

  @Override
  public int load(int from, int to) {
    if (from >= to) {
      return to;
    }
    int last = (to - 1 - START) / partSize(size);
    int missing = ~loaded & (-1 << ((from - START) / partSize(size))) & ((2 << last) - 1);
    if (missing != 0) {
      int first = Integer.numberOfTrailingZeros(missing);
      int end = Integer.SIZE - Integer.numberOfLeadingZeros(missing);
      int start = first == 0 ? 0 : start(size, first);
      byte[] bytes = source.read(start, start(size, end) - start);
      System.arraycopy(bytes, 0, page, start, bytes.length);
      for (int part = first; part < end; part++) {
        if (BitStream.getInt(page, TABLE + part * Integer.BYTES) != checksum(page, size, part)) {
          throw new Unchecked();
        }
        loaded |= 1 << part;
      }
    }
    return start(size, last + 1);
  }

  private static int partSize(int size) {
    return (size + PARTS - 1) / PARTS;
  }

  private static int start(int size, int part) {
    return START + Math.min(size, part * partSize(size));
  }

  private static int checksum(byte[] page, int size, int part) {
    return Blobs.checksum(page, start(size, part), start(size, part + 1) - start(size, part));
  }
}
