package io.github.ndarrayspark.interchange.internal.zarr;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.github.ndarrayspark.interchange.internal.base.Place;
import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import io.github.ndarrayspark.interchange.internal.base.SourceFile;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Reads the list at the end of a zip archive. The JDK's own reader needs a local file. */
final class ZipDirectory {
  private static final int END = 0x06054b50;
  private static final int END_BYTES = 22;
  private static final int WIDE_END_LOCATOR = 0x07064b50;
  private static final int LOCATOR_BYTES = 20;
  private static final int ENTRY_BYTES = 46;
  private static final int WIDE_FIELDS = 1;
  private static final long TOO_WIDE = 0xffffffffL;

  /** Every task of a process would read the same list. */
  private static final Cache<Place, NavigableMap<String, Entry>> READ =
      Caffeine.newBuilder().maximumSize(4).executor(Runnable::run).build();

  private ZipDirectory() {}

  /** A file in the archive, whose header lies at {@code offset}. */
  record Entry(long offset, long storedBytes, long bytes, int method, boolean encrypted, int crc) {}

  /** The entries by name. Of two with one name the later holds, as Zarr rewrites by appending. */
  static NavigableMap<String, Entry> of(SourceFile archive) {
    try {
      return READ.get(archive.place(), place -> entries(directory(archive)));
    } catch (IndexOutOfBoundsException | IllegalArgumentException | BufferUnderflowException e) {
      throw SourceErrors.damaged(archive.path(), "its zip directory is cut short or unreadable");
    }
  }

  static ByteBuffer fields(SourceFile archive, long offset, long count) {
    return ByteBuffer.wrap(archive.read(offset, count)).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static ByteBuffer directory(SourceFile archive) {
    long tailBytes = Math.min(archive.length(), LOCATOR_BYTES + END_BYTES + 0xffff);
    ByteBuffer tail = fields(archive, archive.length() - tailBytes, tailBytes);
    int end = tail.limit() - END_BYTES;
    while (tail.getInt(end) != END) {
      end--;
    }
    if (end >= LOCATOR_BYTES && tail.getInt(end - LOCATOR_BYTES) == WIDE_END_LOCATOR) {
      ByteBuffer wide = fields(archive, tail.getLong(end - 12), 56);
      return fields(archive, wide.getLong(48), wide.getLong(40));
    }
    return fields(archive, unsigned(tail, end + 16), unsigned(tail, end + 12));
  }

  private static NavigableMap<String, Entry> entries(ByteBuffer list) {
    NavigableMap<String, Entry> entries = new TreeMap<>();
    for (int at = 0; at < list.limit(); ) {
      int extras = at + ENTRY_BYTES + list.getChar(at + 28);
      int comment = extras + list.getChar(at + 30);
      long[] sizes = {unsigned(list, at + 24), unsigned(list, at + 20), unsigned(list, at + 42)};
      for (int extra = extras; extra + 4 <= comment; extra += 4 + list.getChar(extra + 2)) {
        if (list.getChar(extra) == WIDE_FIELDS) {
          list.position(extra + 4);
          Arrays.setAll(sizes, i -> sizes[i] == TOO_WIDE ? list.getLong() : sizes[i]);
        }
      }
      String name =
          StandardCharsets.UTF_8
              .decode(list.slice(at + ENTRY_BYTES, list.getChar(at + 28)))
              .toString();
      boolean encrypted = (list.get(at + 8) & 1) != 0;
      entries.put(
          name.replace('\\', '/'),
          new Entry(
              sizes[2],
              sizes[1],
              sizes[0],
              list.getChar(at + 10),
              encrypted,
              list.getInt(at + 16)));
      at = comment + list.getChar(at + 32);
    }
    return entries;
  }

  private static long unsigned(ByteBuffer buffer, int at) {
    return Integer.toUnsignedLong(buffer.getInt(at));
  }
}
