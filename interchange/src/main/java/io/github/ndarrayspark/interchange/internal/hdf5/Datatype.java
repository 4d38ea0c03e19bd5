package io.github.ndarrayspark.interchange.internal.hdf5;

import io.github.ndarrayspark.interchange.internal.grid.Element;
import java.util.List;
import java.util.Map;

/**
 * An HDF5 type.
 *
 * @param element how its values are read, or null where they cannot be
 */
record Datatype(String name, int size, Element element, Trait trait) {
  private static final List<String> CLASSES =
      List.of(
          "integer",
          "float",
          "time",
          "string",
          "bit field",
          "opaque",
          "compound",
          "reference",
          "enum",
          "variable-length",
          "array",
          "complex");
  private static final Map<Integer, Integer> IEEE_EXPONENT_BITS = Map.of(2, 5, 4, 8, 8, 11);

  /** What an {@link Element} does not say. */
  enum Trait {
    NONE,
    ZERO_TERMINATED,
    SPACE_PADDED,
    /** The enumeration of FALSE and TRUE, as h5py writes booleans. */
    BOOLEAN,
    /** Lists of objects' addresses, by which a dataset names its dimensions. */
    REFERENCE_LISTS
  }

  static Datatype read(Cursor message) {
    int kind = message.u8() & 0x0f;
    int bits = (int) message.number(3);
    int size = (int) message.u32();
    boolean big = (bits & 1) != 0;
    String name =
        "%s (%d bytes)".formatted(kind < CLASSES.size() ? CLASSES.get(kind) : "" + kind, size);
    Element element = null;
    Trait trait = Trait.NONE;
    switch (kind) {
      case 0, 1 -> {
        boolean plain = message.u16() == 0 && message.u16() == 8 * size;
        if (plain && kind == 0) {
          element = new Element((bits & 8) == 0 ? Element.Kind.UINT : Element.Kind.INT, size, big);
        } else if (plain && isIeee(message, bits, size)) {
          element = new Element(Element.Kind.FLOAT, size, big);
        } else {
          name += " with its own layout of bits";
        }
      }
      case 3 -> {
        element = new Element(Element.Kind.UTF8, size, false);
        int padding = bits & 0x0f;
        trait = padding == 0 ? Trait.ZERO_TERMINATED : padding == 2 ? Trait.SPACE_PADDED : trait;
      }
      case 8 -> {
        element = (message.ahead(0).u8() & 0x0f) == 0 ? read(message).element() : null;
        boolean flags = size == 1 && bits == 2 && message.text(5).equals("FALSE");
        trait = flags ? Trait.BOOLEAN : trait;
      }
      case 9 -> {
        element = (bits & 0x0f) == 1 ? Element.STRING : null;
        boolean references = (message.u8() & 0x0f) == 7 && (message.u8() & 0x0f) == 0;
        trait = references ? Trait.REFERENCE_LISTS : trait;
      }
      default -> {}
    }
    return new Datatype(
        name, size, element != null && element.isSupported() ? element : null, trait);
  }

  private static boolean isIeee(Cursor properties, int bits, int size) {
    int exponentBits = IEEE_EXPONENT_BITS.getOrDefault(size, 0);
    boolean vax = (bits & 0x40) != 0;
    return !vax
        && properties.skip(1).u8() == exponentBits
        && properties.skip(2).u32() == (1L << (exponentBits - 1)) - 1;
  }
}
