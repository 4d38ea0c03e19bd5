package io.github.ndarrayspark.interchange.internal.hdf5;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;

/** Where an object keeps its links or attributes once they are many or large. */
final class FractalHeap {
  private static final int MANAGED = 0;
  private static final int HUGE = 1;

  private final Hdf5File file;
  private final int idBytes;
  private final boolean checksums;
  private final long hugeTree;
  private final int columns;
  private final long firstBlockBytes;
  private final long maxDirectBytes;
  private final int offsetBytes;
  private final int sizeBytes;
  private final long root;
  private final boolean rootIsDirect;
  private final Set<Long> verified = new HashSet<>();

  FractalHeap(Hdf5File file, long address) {
    this.file = file;
    if (file.at(address, 9, "FRHP").skip(3).u16() != 0) {
      throw file.unsupported("compressed heap of links");
    }
    int lengths = file.lengthBytes();
    Cursor header = file.checked(address, 22 + 12L * lengths + 3L * file.addressBytes()).skip(5);
    this.idBytes = header.u16();
    this.checksums = (header.skip(2).u8() & 2) != 0;
    long maxManagedBytes = header.u32();
    this.hugeTree = header.skip(lengths).address();
    this.columns = header.skip(9L * lengths + file.addressBytes()).u16();
    this.firstBlockBytes = header.length();
    this.maxDirectBytes = header.length();
    this.offsetBytes = (header.u16() + 7) / 8;
    this.sizeBytes =
        Math.min((Cursor.log2(maxDirectBytes) + 7) / 8, Cursor.widthOf(maxManagedBytes));
    this.root = header.skip(2).address();
    this.rootIsDirect = header.u16() == 0;
  }

  /** The object whose identifier comes next. */
  Cursor get(Cursor id) {
    int lead = id.u8();
    return switch (lead >>> 4 & 3) {
      case MANAGED -> managed(id.number(offsetBytes), id.number(sizeBytes));
      case HUGE -> huge(id);
      default -> id.part((lead & 0x0f) + 1);
    };
  }

  /** Blocks lie in a table whose rows double in size from the third on; large ones are tables. */
  private Cursor managed(long offset, long size) {
    int lead = 5 + file.addressBytes() + offsetBytes;
    long block = root;
    long blockBytes = firstBlockBytes;
    long within = offset;
    for (boolean direct = rootIsDirect; !direct; direct = blockBytes <= maxDirectBytes) {
      int row = Cursor.log2(within / (columns * firstBlockBytes)) + 1;
      blockBytes = row == 0 ? firstBlockBytes : firstBlockBytes << (row - 1);
      within -= row == 0 ? 0 : columns * blockBytes;
      long entry = (long) row * columns + within / blockBytes;
      within %= blockBytes;
      block =
          file.at(block, lead + (entry + 1) * file.addressBytes(), "FHIB")
              .skip(lead - 4 + entry * file.addressBytes())
              .address();
    }
    Cursor whole = file.at(block, blockBytes);
    if (checksums && verified.add(block)) {
      byte[] bytes = whole.ahead(0).bytes(blockBytes);
      Arrays.fill(bytes, lead, lead + Hdf5File.CHECKSUM_BYTES, (byte) 0);
      file.verify(bytes, whole.ahead(lead).u32());
    }
    return whole.skip(within).part(size);
  }

  private Cursor huge(Cursor id) {
    int placeBytes = file.addressBytes() + file.lengthBytes();
    Cursor place = id;
    if (idBytes - 1 < placeBytes) {
      long key = id.number(Math.min(idBytes - 1, Long.BYTES));
      place =
          new BTree2(file, hugeTree)
              .find(entry -> Long.compare(entry.skip(placeBytes).length(), key))
              .orElseThrow(() -> file.damaged("a large HDF5 attribute is missing"));
    }
    return file.at(place.address(), place.length());
  }
}
