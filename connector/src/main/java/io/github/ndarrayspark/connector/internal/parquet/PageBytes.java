package io.github.ndarrayspark.connector.internal.parquet;

import io.github.ndarrayspark.format.internal.encoding.MalformedDataException;
import io.github.ndarrayspark.format.internal.encoding.Varints;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.apache.parquet.bytes.BytesInput;

/** A cursor over the bytes of one page, which reads Parquet's mix of runs and bit-packed groups. */
final class PageBytes {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  // Longer than the page by a word, so that any value can be read with one load.
  private byte[] bytes = new byte[Long.BYTES];
  private int position;
  private int limit;

  void load(BytesInput page) throws IOException {
    limit = Math.toIntExact(page.size());
    position = 0;
    if (bytes.length < limit + Long.BYTES) {
      bytes = new byte[limit + limit / 4 + Long.BYTES];
    }
    try (InputStream in = page.toInputStream()) {
      if (in.readNBytes(bytes, 0, limit) != limit) {
        throw cutShort();
      }
    }
  }

  int readByte() throws IOException {
    return bytes[skip(1)] & 0xff;
  }

  /** Reads the length that precedes the levels of a version 1 page, and returns where they end. */
  int readEnd() throws IOException {
    int length = (int) (long) LONGS.get(bytes, skip(Integer.BYTES));
    return position + length;
  }

  void moveTo(int end) throws IOException {
    skip(end - position);
  }

  ByteBuffer plain(long length) throws IOException {
    return ByteBuffer.wrap(bytes, skip(length), (int) length).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** Passes {@code count} levels if they begin with a run of at least so many of {@code level}. */
  boolean skipRunOf(int level, int count) throws IOException {
    int start = position;
    int header = readHeader();
    if ((header & 1) == 0 && header >>> 1 >= count && readByte() == level) {
      return true;
    }
    position = start;
    return false;
  }

  /** Reads {@code count} numbers of {@code width} bits. */
  void readInts(int width, int[] target, int count) throws IOException {
    if (width > Integer.SIZE) {
      throw ListFile.damaged("a page has indexes of " + width + " bits");
    }
    long mask = (1L << width) - 1;
    byte[] source = bytes;
    for (int done = 0; done < count; ) {
      int header = readHeader();
      int length = runLength(header, count - done);
      if ((header & 1) == 0) {
        int value = (int) ((long) LONGS.get(source, skip((width + 7) / 8)) & mask);
        Arrays.fill(target, done, done + length, value);
      } else {
        // The last group may be cut short; before it, a group ends on a byte.
        long bit = 8L * skip(((long) length * width + 7) / 8);
        for (int i = done; i < done + length; i++, bit += width) {
          target[i] = (int) (((long) LONGS.get(source, (int) (bit >>> 3)) >>> (bit & 7)) & mask);
        }
      }
      done += length;
    }
  }

  /**
   * Reads {@code count} one-bit numbers. For each zero, writes its position plus {@code base} to
   * {@code target}, from {@code at}; returns where that ended.
   */
  int readZeros(int count, int base, int[] target, int at) throws IOException {
    int found = at;
    for (int done = 0; done < count; ) {
      int header = readHeader();
      int length = runLength(header, count - done);
      if ((header & 1) == 0) {
        for (int i = readByte() == 0 ? 0 : length; i < length; i++) {
          target[found++] = base + done + i;
        }
      } else {
        int start = skip((length + 7) / 8);
        for (int i = 0; i < length; i += Long.SIZE) {
          long zeros = ~(long) LONGS.get(bytes, start + i / 8);
          if (length - i < Long.SIZE) {
            zeros &= (1L << (length - i)) - 1;
          }
          for (; zeros != 0; zeros &= zeros - 1) {
            target[found++] = base + done + i + Long.numberOfTrailingZeros(zeros);
          }
        }
      }
      done += length;
    }
    return found;
  }

  private static int runLength(int header, int most) {
    return (int) Math.min(most, (long) (header >>> 1) * ((header & 1) == 0 ? 1 : 8));
  }

  private int readHeader() throws IOException {
    try {
      return (int) Varints.read(this::readByte);
    } catch (MalformedDataException e) {
      throw ListFile.damaged(e.getMessage());
    }
  }

  /** Moves on, and returns the position before. */
  private int skip(long length) throws IOException {
    if (length < 0 || length > limit - position) {
      throw cutShort();
    }
    position += (int) length;
    return position - (int) length;
  }

  private static IOException cutShort() {
    return ListFile.damaged("a page ends before its values do");
  }
}
