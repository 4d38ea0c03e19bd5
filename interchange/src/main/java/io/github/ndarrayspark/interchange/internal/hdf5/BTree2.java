package io.github.ndarrayspark.interchange.internal.hdf5;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToIntFunction;

/** The second kind of B-tree, whose nodes hold records of one size at every level. */
final class BTree2 {
  /** A signature, a version and the type of the records. */
  private static final int NODE_LEAD = 6;

  private final Hdf5File file;
  private final int recordBytes;
  private final int countBytes;

  /** For each level, the size of a pointer to a child: its address and its counts of records. */
  private final int[] pointerBytes;

  private final Node root;

  private record Node(long address, int count, int level) {}

  BTree2(Hdf5File file, long address) {
    this.file = file;
    Cursor header =
        file.checked(address, 18L + file.addressBytes() + file.lengthBytes(), "BTHD").skip(2);
    long room = header.u32() - NODE_LEAD - Hdf5File.CHECKSUM_BYTES;
    this.recordBytes = header.u16();
    int depth = header.u16();
    this.root = new Node(header.skip(2).address(), header.u16(), depth);
    long capacity = room / recordBytes;
    this.countBytes = Cursor.widthOf(capacity);
    this.pointerBytes = new int[depth + 1];
    for (int level = 1; level <= depth; level++) {
      int pointer = file.addressBytes() + countBytes + (level == 1 ? 0 : Cursor.widthOf(capacity));
      long records = (room - pointer) / (recordBytes + pointer);
      capacity = Math.multiplyExact(records + 1, capacity) + records;
      pointerBytes[level] = pointer;
    }
  }

  int recordBytes() {
    return recordBytes;
  }

  /** The records, in order. */
  List<Cursor> all() {
    List<Cursor> records = new ArrayList<>();
    if (root.address() != Cursor.UNDEFINED) {
      collect(root, records);
    }
    return records;
  }

  /**
   * The record that is looked for.
   *
   * @param order compares a record with that one
   */
  Optional<Cursor> find(ToIntFunction<Cursor> order) {
    for (Node node = root; node.address() != Cursor.UNDEFINED; ) {
      Cursor body = body(node);
      int low = 0;
      for (int high = node.count(); low < high; ) {
        int middle = (low + high) / 2;
        int sign = order.applyAsInt(body.ahead((long) middle * recordBytes));
        if (sign == 0) {
          return Optional.of(body.skip((long) middle * recordBytes));
        } else if (sign < 0) {
          low = middle + 1;
        } else {
          high = middle;
        }
      }
      if (node.level() == 0) {
        break;
      }
      node = child(node, body, low);
    }
    return Optional.empty();
  }

  private void collect(Node node, List<Cursor> records) {
    Cursor body = body(node);
    for (int i = 0; i <= node.count(); i++) {
      if (node.level() > 0) {
        collect(child(node, body, i), records);
      }
      if (i < node.count()) {
        records.add(body.ahead((long) i * recordBytes).part(recordBytes));
      }
    }
  }

  private Node child(Node node, Cursor body, int index) {
    Cursor pointer =
        body.ahead((long) node.count() * recordBytes + (long) index * pointerBytes[node.level()]);
    return new Node(pointer.address(), (int) pointer.number(countBytes), node.level() - 1);
  }

  private Cursor body(Node node) {
    long size =
        (long) node.count() * recordBytes + (node.count() + 1L) * pointerBytes[node.level()];
    return file.checked(node.address(), NODE_LEAD + size, node.level() == 0 ? "BTLF" : "BTIN")
        .skip(2);
  }
}
