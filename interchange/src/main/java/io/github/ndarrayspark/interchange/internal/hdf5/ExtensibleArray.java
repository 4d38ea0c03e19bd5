package io.github.ndarrayspark.interchange.internal.hdf5;

import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The index of a dataset with one unlimited axis. Its root holds the first entries, and the others
 * lie in tiers of blocks; from tier to tier, the blocks double in size and in number by turns. The
 * root points to the blocks of the first tiers, and to a list of blocks for each later one.
 */
record ExtensibleArray(long address, ChunkGrid grid) implements ChunkIndex {
  @Override
  public Optional<Chunk> find(Hdf5File file, long[] index) {
    if (address == Cursor.UNDEFINED) {
      return Optional.empty();
    }
    long pointer = file.addressBytes();
    Cursor header = file.checked(address, 12 + 6L * file.lengthBytes() + pointer, "EAHD").skip(2);
    int entryBytes = header.u8();
    int numberBits = header.u8();
    long rootEntries = header.u8();
    long leastEntries = header.u8();
    int leastBlocks = header.u8();
    long pageEntries = 1L << header.u8();
    long rootAddress = header.skip(6L * file.lengthBytes()).address();
    if (rootAddress == Cursor.UNDEFINED) {
      return Optional.empty();
    }
    int rootTiers = 2 * Cursor.log2(leastBlocks);
    long rootBlocks = 2L * (leastBlocks - 1);
    long pointers = rootBlocks + 1 + numberBits - Cursor.log2(leastEntries) - rootTiers;
    Cursor root =
        file.checked(rootAddress, 6 + pointer * (1 + pointers) + rootEntries * entryBytes, "EAIB")
            .skip(2 + pointer);
    long number = grid.number(index);
    if (number < rootEntries) {
      return Optional.of(Chunk.read(file, root.skip(number * entryBytes), entryBytes));
    }
    root.skip(rootEntries * entryBytes);
    int tier = Cursor.log2((number - rootEntries) / leastEntries + 1);
    long inTier = number - rootEntries - ((1L << tier) - 1) * leastEntries;
    EntryBlock block = new EntryBlock(leastEntries << ((tier + 1) / 2), entryBytes, pageEntries);
    long which = inTier / block.entries();
    long within = inTier % block.entries();
    long lead = 6 + pointer + (numberBits + 7) / 8;
    long blockAddress = Cursor.UNDEFINED;
    if (tier < rootTiers) {
      long earlier = IntStream.range(0, tier).mapToLong(ExtensibleArray::blocks).sum();
      blockAddress = root.skip((earlier + which) * pointer).address();
    } else {
      long listAddress = root.skip((rootBlocks + tier - rootTiers) * pointer).address();
      if (listAddress != Cursor.UNDEFINED) {
        long bitmaps = blocks(tier) * block.bitmapBytes();
        Cursor list =
            file.checked(listAddress, lead + bitmaps + blocks(tier) * pointer, "EASB")
                .skip(lead - 4);
        if (bitmaps == 0 || EntryBlock.isSet(list, which * block.pages() + within / pageEntries)) {
          blockAddress = list.skip(bitmaps + which * pointer).address();
        }
      }
    }
    return blockAddress == Cursor.UNDEFINED
        ? Optional.empty()
        : Optional.of(block.get(file, blockAddress, lead, within));
  }

  private static long blocks(int tier) {
    return 1L << (tier / 2);
  }
}
