package io.github.ndarrayspark.interchange.internal.hdf5;

import io.github.ndarrayspark.interchange.internal.grid.Element;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** An attribute of a group or dataset. */
public final class Hdf5Attribute {
  private final Hdf5File file;
  private final String name;
  private final Datatype type;
  private final byte[] bytes;

  private Hdf5Attribute(Hdf5File file, Cursor message) {
    this.file = file;
    int version = message.u8();
    int shared = message.u8() & (version == 1 ? 0 : 3);
    int[] sizes = {message.u16(), message.u16(), message.u16()};
    Arrays.setAll(sizes, i -> version == 1 ? (sizes[i] + 7) & ~7 : sizes[i]);
    this.name = message.skip(version == 3 ? 1 : 0).text(sizes[0]);
    Cursor datatype = message.part(sizes[1]);
    Cursor space = message.part(sizes[2]);
    this.type =
        Datatype.read(
            (shared & 1) == 0
                ? datatype
                : ObjectHeader.follow(file, datatype, ObjectHeader.DATATYPE));
    long[] shape =
        new Dataspace(
                (shared & 2) == 0
                    ? space
                    : ObjectHeader.follow(file, space, ObjectHeader.DATASPACE))
            .shape();
    this.bytes = message.bytes(Arrays.stream(shape).reduce(type.size(), Math::multiplyExact));
  }

  static Map<String, Hdf5Attribute> of(Hdf5File file, ObjectHeader header) {
    List<Cursor> messages = new ArrayList<>(header.all(ObjectHeader.ATTRIBUTE));
    for (Cursor info : header.all(ObjectHeader.ATTRIBUTE_INFO)) {
      long heapAddress = info.skip((info.skip(1).u8() & 1) == 0 ? 0 : 2).address();
      if (heapAddress != Cursor.UNDEFINED) {
        FractalHeap heap = new FractalHeap(file, heapAddress);
        for (Cursor entry : new BTree2(file, info.address()).all()) {
          if ((entry.ahead(8).u8() & ObjectHeader.SHARED) != 0) {
            throw file.unsupported("table of shared header messages");
          }
          messages.add(heap.get(entry));
        }
      }
    }
    Map<String, Hdf5Attribute> attributes = new LinkedHashMap<>();
    for (Cursor message : messages) {
      Hdf5Attribute attribute = new Hdf5Attribute(file, message);
      attributes.put(attribute.name, attribute);
    }
    return attributes;
  }

  /** How its values are stored, unless they are neither numbers nor text. */
  public Optional<Element> element() {
    return Optional.ofNullable(type.element());
  }

  /** The stored values. */
  public byte[] bytes() {
    return bytes.clone();
  }

  /** The values, if they are text. */
  public List<String> texts() {
    List<String> texts = new ArrayList<>();
    if (Element.STRING.equals(type.element())) {
      for (byte[] text : file.heaps().follow(bytes)) {
        texts.add(new String(text, StandardCharsets.UTF_8));
      }
    } else if (type.element() != null && type.element().kind() == Element.Kind.UTF8) {
      for (Cursor all = file.over(bytes); all.remaining() > 0; ) {
        texts.add(all.text(type.size()));
      }
    }
    return texts;
  }

  /** For each list of references that it holds, the first object's address, or else -1. */
  public List<Long> references() {
    return type.trait() != Datatype.Trait.REFERENCE_LISTS
        ? List.of()
        : Arrays.stream(file.heaps().follow(bytes))
            .map(list -> list.length == 0 ? Cursor.UNDEFINED : file.over(list).address())
            .toList();
  }
}
