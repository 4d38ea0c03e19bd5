package io.github.ndarrayspark.interchange.internal.hdf5;

import java.util.Optional;

/** The index of a dataset without unlimited axes: an entry for each chunk it can ever have. */
record FixedArray(long address, ChunkGrid grid) implements ChunkIndex {
  @Override
  public Optional<Chunk> find(Hdf5File file, long[] index) {
    if (address == Cursor.UNDEFINED) {
      return Optional.empty();
    }
    Cursor header = file.checked(address, 8L + file.lengthBytes() + file.addressBytes(), "FAHD");
    int entryBytes = header.skip(2).u8();
    long pageEntries = 1L << header.u8();
    EntryBlock block = new EntryBlock(header.length(), entryBytes, pageEntries);
    long blockAddress = header.address();
    long number = grid.number(index);
    long lead = 6 + file.addressBytes() + block.bitmapBytes();
    boolean written =
        blockAddress != Cursor.UNDEFINED
            && (block.pages() == 0
                || EntryBlock.isSet(
                    file.checked(blockAddress, lead, "FADB").skip(2L + file.addressBytes()),
                    number / pageEntries));
    return written ? Optional.of(block.get(file, blockAddress, lead, number)) : Optional.empty();
  }
}
