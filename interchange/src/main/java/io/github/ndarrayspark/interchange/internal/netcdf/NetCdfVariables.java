package io.github.ndarrayspark.interchange.internal.netcdf;

import io.github.ndarrayspark.interchange.internal.base.Hyperslab;
import io.github.ndarrayspark.interchange.internal.grid.Attributes;
import io.github.ndarrayspark.interchange.internal.grid.ChunkStore;
import io.github.ndarrayspark.interchange.internal.grid.Decoder;
import io.github.ndarrayspark.interchange.internal.grid.Element;
import io.github.ndarrayspark.interchange.internal.grid.RegionReader;
import io.github.ndarrayspark.interchange.internal.grid.Variable;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;

/** What the two NetCDF formats agree on: default fill values, and strings as rows of characters. */
final class NetCdfVariables {
  static final Element CHAR = new Element(Element.Kind.UTF8, 1, false);

  private static final double REAL_FILL = 9.969209968386869e36;

  private NetCdfVariables() {}

  /**
   * Reads rows of characters as strings. As to xarray, a dimension is the length of strings if it
   * has no coordinate and is only ever the last one of characters; otherwise each character is a
   * cell.
   */
  static List<Variable> withStrings(List<Variable> variables, Set<Variable> characters) {
    Set<String> ofCells = new HashSet<>();
    for (Variable variable : variables) {
      int rank = variable.dimensions().size();
      ofCells.add(variable.path());
      ofCells.addAll(
          variable
              .dimensions()
              .subList(0, characters.contains(variable) ? Math.max(0, rank - 1) : rank));
    }
    return variables.stream()
        .map(
            each ->
                characters.contains(each) && !ofCells.containsAll(each.dimensions())
                    ? strings(each)
                    : each)
        .toList();
  }

  private static Variable strings(Variable characters) {
    int rank = characters.dimensions().size() - 1;
    long[] shape = Arrays.copyOf(characters.shape(), rank);
    int width = (int) Math.max(1, Math.min(Integer.MAX_VALUE, characters.shape()[rank]));
    return new Variable(
        characters.path(),
        characters.dimensions().subList(0, rank),
        shape,
        characters.attributes(),
        () -> new Strings(characters.storage(), shape, width));
  }

  /** Adds the value that marks unwritten cells. Bytes have none, since all 256 may be data. */
  static Attributes withDefaultFill(Attributes attributes, Element element) {
    int width = element.width();
    if (element.kind() == Element.Kind.FLOAT && width >= 4) {
      return attributes.withDefault(Decoder.DEFAULT_FILL, List.of(REAL_FILL));
    } else if (!element.isInteger() || width == 1) {
      return attributes;
    }
    long fill =
        element.kind() == Element.Kind.INT
            ? (-1L << (8 * width - 1)) + (width == 8 ? 2 : 1)
            : width == 8 ? -2 : (1L << (8 * width)) - 1;
    return attributes.withDefault(Decoder.DEFAULT_FILL, List.of(fill));
  }

  /** An attribute's value in the form that {@link Attributes} holds. */
  static Object attribute(Element element, byte[] bytes) {
    int count = bytes.length / element.width();
    if (element.isInteger()) {
      return Arrays.stream(element.integers(bytes, count)).boxed().toList();
    } else if (element.kind() == Element.Kind.FLOAT) {
      return Arrays.stream(element.reals(bytes, count))
          .mapToObj(value -> element.width() < 8 ? (Number) (float) value : (Number) value)
          .toList();
    }
    return new String(bytes, StandardCharsets.UTF_8).replace("\0", "");
  }

  private static final class Strings implements ChunkStore {
    private final ChunkStore characters;
    private final long[] shape;
    private final int width;

    Strings(ChunkStore characters, long[] shape, int width) {
      this.characters = characters;
      this.shape = shape;
      this.width = width;
    }

    @Override
    public Element element() {
      return new Element(Element.Kind.UTF8, width, false);
    }

    @Override
    public long[] chunkShape() {
      return Arrays.copyOf(characters.chunkShape(), shape.length);
    }

    @Override
    public Reader open(Configuration conf) {
      RegionReader reader = new RegionReader(characters, conf, 0);
      long[] chunk = chunkShape();
      return new Reader() {
        @Override
        public Optional<Object> chunk(long[] index) {
          Hyperslab region =
              Hyperslab.whole(new long[shape.length + 1]).with(shape.length, 0, width);
          for (int axis = 0; axis < shape.length; axis++) {
            region = region.with(axis, index[axis] * chunk[axis], (index[axis] + 1) * chunk[axis]);
          }
          return Optional.of(reader.read(region));
        }

        @Override
        public long bytesRead() {
          return reader.bytesRead();
        }

        @Override
        public void close() {
          reader.close();
        }
      };
    }
  }
}
