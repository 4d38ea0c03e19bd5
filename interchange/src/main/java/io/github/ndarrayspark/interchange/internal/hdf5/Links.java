package io.github.ndarrayspark.interchange.internal.hdf5;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Lists a group's members. */
final class Links {
  private static final int SOFT_ENTRY = 2;

  private Links() {}

  record Link(String name, long address, long order) {}

  /** The members in the order of their creation or else name, without soft and external links. */
  static List<Link> of(Hdf5File file, ObjectHeader header) {
    List<Link> links = new ArrayList<>();
    header.find(ObjectHeader.SYMBOL_TABLE).ifPresent(table -> addSymbols(file, table, links));
    List<Cursor> messages = new ArrayList<>(header.all(ObjectHeader.LINK));
    for (Cursor info : header.all(ObjectHeader.LINK_INFO)) {
      long heapAddress = info.skip((info.skip(1).u8() & 1) == 0 ? 0 : 8).address();
      if (heapAddress != Cursor.UNDEFINED) {
        FractalHeap heap = new FractalHeap(file, heapAddress);
        new BTree2(file, info.address())
            .all()
            .forEach(each -> messages.add(heap.get(each.skip(4))));
      }
    }
    for (Cursor message : messages) {
      int flags = message.skip(1).u8();
      boolean hard = (flags & 0x08) == 0 || message.u8() == 0;
      long order = (flags & 0x04) == 0 ? 0 : message.number(8);
      String name = message.text(message.skip(flags >>> 4 & 1).number(1 << (flags & 3)));
      if (hard) {
        links.add(new Link(name, message.address(), order));
      }
    }
    links.sort(Comparator.comparingLong(Link::order));
    return links;
  }

  private static void addSymbols(Hdf5File file, Cursor table, List<Link> links) {
    BTree1 tree = new BTree1(file, table.address(), file.lengthBytes());
    Cursor heap =
        file.at(table.address(), 8 + 2L * file.lengthBytes() + file.addressBytes(), "HEAP");
    long size = heap.skip(4).length();
    Cursor names = file.at(heap.skip(file.lengthBytes()).address(), size);
    long entryBytes = 24L + file.lengthBytes() + file.addressBytes();
    for (long node : tree.all()) {
      int count = file.at(node, 8, "SNOD").skip(2).u16();
      for (Cursor entries = file.at(node + 8, count * entryBytes); entries.remaining() > 0; ) {
        Cursor entry = entries.part(entryBytes);
        Cursor name = names.ahead(entry.length());
        long address = entry.address();
        if (entry.u32() != SOFT_ENTRY) {
          links.add(new Link(name.text(name.remaining()), address, 0));
        }
      }
    }
  }
}
