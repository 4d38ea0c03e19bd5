package io.github.ndarrayspark.format.internal.encoding.nested;

import io.github.ndarrayspark.format.internal.encoding.EncodedArray;
import io.github.ndarrayspark.format.internal.encoding.Encoding;
import io.github.ndarrayspark.format.internal.encoding.Lists;
import io.github.ndarrayspark.format.internal.encoding.Node;
import io.github.ndarrayspark.format.internal.encoding.NodeReader;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.encoding.Selection;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.type.Physical;
import io.github.ndarrayspark.format.internal.vector.ListVector;
import io.github.ndarrayspark.format.internal.vector.Vector;

/** Lists as their sizes and their items, one list after another. */
public final class ListEncoding implements Encoding {
  private static final int ID = 16;

  @Override
  public int id() {
    return ID;
  }

  @Override
  public boolean accepts(Physical type) {
    return type == Physical.LIST;
  }

  @Override
  public EncodedArray read(NodeReader in, DType type, int length) {
    int total = in.count("the number of list items", 0, in.volume());
    return new View(type, in.child(DType.INT32, length), in.nullableChild(type.element(), total));
  }

  public static Node write(int total, Node sizes, Node items) {
    return new Node(ID).varint(total).child(sizes).child(items);
  }

  private static final class View extends EncodedArray {
    private final EncodedArray sizes;
    private final EncodedArray items;

    View(DType type, EncodedArray sizes, EncodedArray items) {
      super("list", type, sizes.length(), sizes, items);
      this.sizes = sizes;
      this.items = items;
    }

    @Override
    protected Vector decode(Selection selection, Scratch scratch) {
      int from = selection.from();
      int to = selection.to();
      int[] offsets = Lists.offsets(sizes, items.length(), scratch);
      Vector elements = items.read(Selection.range(offsets[from], offsets[to]), scratch);
      return selection.pick(
          new ListVector(Lists.rebase(offsets, from, to), elements, to - from, null),
          from,
          scratch);
    }
  }
}
