package io.github.ndarrayspark.interchange.internal.hdf5;

import io.github.ndarrayspark.interchange.internal.base.Recent;
import java.util.HashMap;
import java.util.Map;

/** Where values of any length lie. A reference is a length, a heap's address and a number in it. */
final class GlobalHeaps {
  private static final int CACHED_HEAPS = 8;

  private final Hdf5File file;
  private final Recent<Long, Map<Integer, byte[]>> heaps = new Recent<>(CACHED_HEAPS);

  GlobalHeaps(Hdf5File file) {
    this.file = file;
  }

  /** The bytes that each of some references points to. */
  byte[][] follow(byte[] references) {
    Cursor next = file.over(references);
    byte[][] values = new byte[references.length / (8 + file.addressBytes())][];
    for (int i = 0; i < values.length; i++) {
      long length = next.u32();
      long address = next.address();
      int number = (int) next.u32();
      values[i] =
          length == 0 || number == 0
              ? new byte[0]
              : heaps.get(address, () -> read(address)).get(number);
      if (values[i] == null) {
        throw file.damaged("a string is missing from its HDF5 heap");
      }
    }
    return values;
  }

  private Map<Integer, byte[]> read(long address) {
    Cursor heap = file.at(address, file.at(address, 16, "GCOL").skip(4).length()).skip(16);
    Map<Integer, byte[]> values = new HashMap<>();
    while (heap.remaining() >= 16) {
      Cursor head = heap.part(16);
      int number = head.u16();
      if (number == 0) {
        break;
      }
      long size = head.skip(6).length();
      values.put(number, heap.bytes(size));
      heap.skip(Math.min(heap.remaining(), -size & 7));
    }
    return values;
  }
}
