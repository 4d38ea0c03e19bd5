package io.github.ndarrayspark.interchange.internal.hdf5;

/**
 * Entries of a fixed or extensible array. Beyond a page of them, they follow the block in pages
 * that each have a checksum and exist only once written.
 */
record EntryBlock(long entries, int entryBytes, long pageEntries) {
  /** The count of pages, or 0 where the block itself holds the entries. */
  long pages() {
    return entries > pageEntries ? (entries - 1) / pageEntries + 1 : 0;
  }

  long bitmapBytes() {
    return (pages() + 7) / 8;
  }

  static boolean isSet(Cursor bitmap, long bit) {
    return (bitmap.ahead(bit / 8).u8() & 0x80 >>> (bit % 8)) != 0;
  }

  /** An entry of the block at an address, which starts with {@code lead} other bytes. */
  ChunkIndex.Chunk get(Hdf5File file, long address, long lead, long number) {
    Cursor entry;
    if (pages() == 0) {
      entry = file.checked(address, lead + entries * entryBytes).skip(lead + number * entryBytes);
    } else {
      long page = number / pageEntries;
      long first = page * pageEntries;
      long start = address + lead + first * entryBytes + (page + 1) * Hdf5File.CHECKSUM_BYTES;
      entry =
          file.checked(start, Math.min(pageEntries, entries - first) * entryBytes)
              .skip((number - first) * entryBytes);
    }
    return ChunkIndex.Chunk.read(file, entry, entryBytes);
  }
}
