package io.github.ndarrayspark.format.internal.encoding.nested;

import io.github.ndarrayspark.format.internal.encoding.EncodedArray;
import io.github.ndarrayspark.format.internal.encoding.Encoding;
import io.github.ndarrayspark.format.internal.encoding.Lists;
import io.github.ndarrayspark.format.internal.encoding.Node;
import io.github.ndarrayspark.format.internal.encoding.NodeReader;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.encoding.Selection;
import io.github.ndarrayspark.format.internal.encoding.buffers.Blob;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.type.Physical;
import io.github.ndarrayspark.format.internal.vector.BytesVector;
import io.github.ndarrayspark.format.internal.vector.Vector;

/** Byte strings as their sizes, and their bytes in a buffer that may be compressed. */
public final class StringsEncoding implements Encoding {
  private static final int ID = 15;

  @Override
  public int id() {
    return ID;
  }

  @Override
  public boolean accepts(Physical type) {
    return type == Physical.BYTES;
  }

  @Override
  public EncodedArray read(NodeReader in, DType type, int length) {
    int total = in.count("the size of all strings", 0, in.volume());
    return new View(type, total, in.child(DType.INT32, length), new Blob(in, total));
  }

  public static Node write(int total, Node sizes, Node blob) {
    return new Node(ID).varint(total).child(sizes).child(blob);
  }

  private static final class View extends EncodedArray {
    private final int total;
    private final EncodedArray sizes;
    private final Blob blob;

    View(DType type, int total, EncodedArray sizes, Blob blob) {
      super("strings+" + blob.describe(), type, sizes.length(), sizes);
      this.total = total;
      this.sizes = sizes;
      this.blob = blob;
    }

    @Override
    protected Vector decode(Selection selection, Scratch scratch) {
      int from = selection.from();
      int to = selection.to();
      int[] offsets = Lists.offsets(sizes, total, scratch);
      if (type().kind() == DType.Kind.DECIMAL) {
        for (int i = from; i < to; i++) {
          NodeReader.check(offsets[i + 1] > offsets[i], "a decimal has no digits");
        }
      }
      byte[] bytes = scratch.bytes(offsets[to] - offsets[from]);
      blob.open(scratch).get(offsets[from], bytes, 0, offsets[to] - offsets[from]);
      return selection.pick(
          new BytesVector(type(), Lists.rebase(offsets, from, to), bytes, to - from, null),
          from,
          scratch);
    }
  }
}
