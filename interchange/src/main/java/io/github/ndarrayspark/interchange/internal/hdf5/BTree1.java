package io.github.ndarrayspark.interchange.internal.hdf5;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToIntFunction;

/** The first kind of B-tree, which indexes the members of old groups and the chunks of datasets. */
final class BTree1 {
  private final Hdf5File file;
  private final long root;
  private final int keyBytes;

  /** Keys and the addresses of children, in turn. */
  private record Node(int level, int count, Cursor entries) {}

  BTree1(Hdf5File file, long root, int keyBytes) {
    this.file = file;
    this.root = root;
    this.keyBytes = keyBytes;
  }

  /** The addresses that the leaves hold, in order. */
  List<Long> all() {
    List<Long> children = new ArrayList<>();
    collect(node(root, Hdf5File.MAX_DEPTH), children);
    return children;
  }

  /**
   * The key that is looked for, which its address follows.
   *
   * @param order compares a key with that one
   */
  Optional<Cursor> find(ToIntFunction<Cursor> order) {
    Node node = node(root, Hdf5File.MAX_DEPTH);
    while (true) {
      int low = -1;
      for (int high = node.count(); high - low > 1; ) {
        int middle = (low + high) / 2;
        if (order.applyAsInt(entry(node, middle)) <= 0) {
          low = middle;
        } else {
          high = middle;
        }
      }
      if (low < 0) {
        return Optional.empty();
      } else if (node.level() == 0) {
        return Optional.of(entry(node, low)).filter(key -> order.applyAsInt(key.ahead(0)) == 0);
      }
      node = node(child(node, low), node.level());
    }
  }

  private void collect(Node node, List<Long> children) {
    for (int i = 0; i < node.count(); i++) {
      if (node.level() == 0) {
        children.add(child(node, i));
      } else {
        collect(node(child(node, i), node.level()), children);
      }
    }
  }

  private long child(Node node, int index) {
    return entry(node, index).skip(keyBytes).address();
  }

  private Cursor entry(Node node, int index) {
    return node.entries().ahead((long) index * (keyBytes + file.addressBytes()));
  }

  private Node node(long address, int parentLevel) {
    Cursor head = file.at(address, 8, "TREE").skip(1);
    int level = head.u8();
    int count = head.u16();
    if (level >= parentLevel) {
      throw file.damaged("an HDF5 tree runs in a circle");
    }
    long size = (long) count * (keyBytes + file.addressBytes());
    return new Node(level, count, file.at(address + 8 + 2L * file.addressBytes(), size));
  }
}
