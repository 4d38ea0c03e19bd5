package io.github.ndarrayspark.format.internal.encoding.nested;

import io.github.ndarrayspark.format.internal.encoding.EncodedArray;
import io.github.ndarrayspark.format.internal.encoding.Encoding;
import io.github.ndarrayspark.format.internal.encoding.Node;
import io.github.ndarrayspark.format.internal.encoding.NodeReader;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.encoding.Selection;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.type.Physical;
import io.github.ndarrayspark.format.internal.vector.StructVector;
import io.github.ndarrayspark.format.internal.vector.Vector;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Structs as the values of one field after those of another. */
public final class StructEncoding implements Encoding {
  private static final int ID = 20;

  @Override
  public int id() {
    return ID;
  }

  @Override
  public boolean accepts(Physical type) {
    return type == Physical.STRUCT;
  }

  @Override
  public EncodedArray read(NodeReader in, DType type, int length) {
    List<EncodedArray> members = new ArrayList<>();
    type.members().forEach(member -> members.add(in.nullableChild(member.type(), length)));
    return new EncodedArray("struct", type, length, members.toArray(EncodedArray[]::new)) {
      @Override
      protected Vector decode(Selection selection, Scratch scratch) {
        return new StructVector(
            type(),
            members.stream().map(member -> member.read(selection, scratch)).toList(),
            selection.count(),
            null);
      }
    };
  }

  public static Node write(StructVector structs, Function<Vector, Node> child) {
    Node node = new Node(ID);
    structs.members().forEach(member -> node.child(child.apply(member)));
    return node;
  }
}
