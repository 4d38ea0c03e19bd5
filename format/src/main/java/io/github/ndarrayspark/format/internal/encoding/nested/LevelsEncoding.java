package io.github.ndarrayspark.format.internal.encoding.nested;

import io.github.ndarrayspark.format.internal.encoding.EncodedArray;
import io.github.ndarrayspark.format.internal.encoding.Encoding;
import io.github.ndarrayspark.format.internal.encoding.Gather;
import io.github.ndarrayspark.format.internal.encoding.Lists;
import io.github.ndarrayspark.format.internal.encoding.Node;
import io.github.ndarrayspark.format.internal.encoding.NodeReader;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.encoding.Selection;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.type.Physical;
import io.github.ndarrayspark.format.internal.vector.ListVector;
import io.github.ndarrayspark.format.internal.vector.Vector;

/**
 * Lists level by level: every list's first item, then every second item, and so on. Neighbours in
 * the child are then the same level of neighbouring rows, and the first levels are a prefix of it.
 */
public final class LevelsEncoding implements Encoding {
  private static final int ID = 17;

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

  public static Node write(int total, Node sizes, Node itemsByLevel) {
    return new Node(ID).varint(total).child(sizes).child(itemsByLevel);
  }

  /** The items in the order that this encoding stores them. */
  public static Vector byLevel(ListVector lists) {
    int length = lists.length();
    int width = Lists.commonSize(lists.offsets(), length);
    if (width >= 0) {
      return Gather.transpose(lists.elements(), length, width, Scratch.NONE);
    }
    int[] places = places(lists.offsets(), length, Scratch.NONE);
    int[] items = new int[places.length];
    for (int item = 0; item < items.length; item++) {
      items[places[item]] = item;
    }
    return lists.elements().take(items);
  }

  /** Where each item of the lists lies when they are laid out level by level. */
  private static int[] places(int[] offsets, int length, Scratch scratch) {
    int deepest = 0;
    for (int i = 0; i < length; i++) {
      deepest = Math.max(deepest, offsets[i + 1] - offsets[i]);
    }
    int[] listsOfSize = new int[deepest + 1];
    for (int i = 0; i < length; i++) {
      listsOfSize[offsets[i + 1] - offsets[i]]++;
    }
    int[] next = new int[deepest];
    for (int level = 1, reaching = length; level < deepest; level++) {
      reaching -= listsOfSize[level - 1];
      next[level] = next[level - 1] + reaching;
    }
    int[] places = scratch.ints(offsets[length]);
    for (int i = 0; i < length; i++) {
      for (int item = offsets[i], level = 0; item < offsets[i + 1]; item++, level++) {
        places[item] = next[level]++;
      }
    }
    return places;
  }

  private static final class View extends EncodedArray {
    private final EncodedArray sizes;
    private final EncodedArray items;

    View(DType type, EncodedArray sizes, EncodedArray items) {
      super("levels", type, sizes.length(), sizes, items);
      this.sizes = sizes;
      this.items = items;
    }

    @Override
    protected Vector decode(Selection selection, Scratch scratch) {
      return selection.pick(
          assemble(Lists.offsets(sizes, items.length(), scratch), scratch), 0, scratch);
    }

    @Override
    public ListVector firstLevels(int count, Scratch scratch) {
      int[] offsets = Lists.offsets(sizes, items.length(), scratch);
      return assemble(Lists.cutOffsets(offsets, length(), count, scratch), scratch);
    }

    @Override
    protected Vector storedLevels(int count, Scratch scratch) {
      int width = items.length() / length();
      Object size = width;
      return width * length() == items.length() && size.equals(sizes.min())
          ? items.read(Selection.range(0, Math.min(count, width) * length()), scratch)
          : null;
    }

    private ListVector assemble(int[] offsets, Scratch scratch) {
      int total = offsets[length()];
      Vector elements = items.read(Selection.range(0, total), scratch);
      int width = Lists.commonSize(offsets, length());
      if (width < 0) {
        elements = Gather.take(elements, places(offsets, length(), scratch), total, scratch);
      } else if (width > 1) {
        elements = Gather.transpose(elements, width, length(), scratch);
      }
      return new ListVector(offsets, elements, length(), null);
    }
  }
}
