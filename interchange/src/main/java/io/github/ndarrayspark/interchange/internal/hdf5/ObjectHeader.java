package io.github.ndarrayspark.interchange.internal.hdf5;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The messages that describe a group, a dataset or a named type. */
final class ObjectHeader {
  static final int DATASPACE = 0x01;
  static final int LINK_INFO = 0x02;
  static final int DATATYPE = 0x03;
  static final int OLD_FILL = 0x04;
  static final int FILL = 0x05;
  static final int LINK = 0x06;
  static final int EXTERNAL_FILES = 0x07;
  static final int LAYOUT = 0x08;
  static final int FILTERS = 0x0b;
  static final int ATTRIBUTE = 0x0c;
  static final int SYMBOL_TABLE = 0x11;
  static final int ATTRIBUTE_INFO = 0x15;

  /** The flag of a message that only points to where its content lies. */
  static final int SHARED = 0x02;

  private static final int CONTINUATION = 0x10;

  private final Hdf5File file;
  private final List<Message> messages = new ArrayList<>();

  private record Message(int type, int flags, Cursor body) {}

  ObjectHeader(Hdf5File file, long address) {
    this.file = file;
    Cursor start = file.at(address, 6);
    boolean old = start.ahead(0).u8() == 1;
    int flags = old ? 0 : start.skip(5).u8();
    Deque<Cursor> blocks = new ArrayDeque<>();
    if (old) {
      blocks.add(file.at(address + 16, file.at(address + 8, 4).u32()));
    } else {
      int lead = 6 + ((flags & 0x20) == 0 ? 0 : 16) + ((flags & 0x10) == 0 ? 0 : 4);
      int width = 1 << (flags & 3);
      long size = file.at(address + lead, width).number(width);
      blocks.add(file.checked(address, lead + width + size, "OHDR").skip(lead + width - 4));
    }
    int padding = old ? 3 : (flags & 0x04) == 0 ? 0 : 2;
    int typeBytes = old ? 2 : 1;
    Set<Long> visited = new HashSet<>();
    while (!blocks.isEmpty()) {
      for (Cursor block = blocks.remove(); block.remaining() >= typeBytes + 3 + padding; ) {
        int type = (int) block.number(typeBytes);
        int size = block.u16();
        Message message = new Message(type, block.u8(), block.skip(padding).part(size));
        if (type != CONTINUATION) {
          messages.add(message);
          continue;
        }
        long next = message.body().address();
        long length = message.body().length();
        if (!visited.add(next)) {
          throw file.damaged("an HDF5 header continues in a circle");
        }
        blocks.add(
            old
                ? file.at(next, length)
                : file.checked(next, length - Hdf5File.CHECKSUM_BYTES, "OCHK"));
      }
    }
  }

  /** The message of some type that a shared one points to. */
  static Cursor follow(Hdf5File file, Cursor pointer, int type) {
    int version = pointer.u8();
    if (pointer.u8() == 1 && version == 3) {
      throw file.unsupported("table of shared header messages");
    }
    long address = pointer.skip(version == 1 ? 6 + file.lengthBytes() : 0).address();
    return new ObjectHeader(file, address)
        .messages.stream()
            .filter(message -> message.type() == type && (message.flags() & SHARED) == 0)
            .findFirst()
            .orElseThrow(() -> file.damaged("a shared HDF5 message is missing"))
            .body();
  }

  List<Cursor> all(int type) {
    return messages.stream()
        .filter(message -> message.type() == type)
        .map(
            message ->
                (message.flags() & SHARED) == 0
                    ? message.body().ahead(0)
                    : follow(file, message.body().ahead(0), type))
        .toList();
  }

  Optional<Cursor> find(int type) {
    return all(type).stream().findFirst();
  }

  Cursor get(int type) {
    return find(type).orElseThrow(() -> file.damaged("an HDF5 header lacks message " + type));
  }
}
