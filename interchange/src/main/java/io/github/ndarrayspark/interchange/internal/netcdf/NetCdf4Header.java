package io.github.ndarrayspark.interchange.internal.netcdf;

import io.github.ndarrayspark.interchange.internal.base.SourceFile;
import io.github.ndarrayspark.interchange.internal.grid.Attributes;
import io.github.ndarrayspark.interchange.internal.grid.ChunkStore;
import io.github.ndarrayspark.interchange.internal.grid.Element;
import io.github.ndarrayspark.interchange.internal.grid.Variable;
import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.object.datatype.VariableLength;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Finds the variables of a NetCDF-4 file, which is HDF5 with dimension scales, or of plain HDF5.
 */
public final class NetCdf4Header {
  private static final byte[] SIGNATURE = {(byte) 0x89, 'H', 'D', 'F', '\r', '\n', 0x1a, '\n'};
  private static final String BARE_DIMENSION = "This is a netCDF dimension but not";
  private static final String RENAMED_PREFIX = "_nc4_non_coord_";

  private final SourceFile file;
  private final HdfFile structure;
  private final List<Entry> entries = new ArrayList<>();
  private final Set<Long> visited = new HashSet<>();

  private record Entry(String path, Dataset dataset, Attributes attributes) {
    boolean isScale() {
      return attributes.text("CLASS").equals("DIMENSION_SCALE");
    }

    boolean isNetCdf() {
      return isScale() || dataset.getAttribute("DIMENSION_LIST") != null;
    }
  }

  private NetCdf4Header(SourceFile file) {
    this.file = file;
    this.structure = Hdf5File.open(file);
  }

  /** Whether the file is HDF5, whose signature may follow a block of 512 bytes or a doubling. */
  public static boolean matches(SourceFile file) {
    for (long at = 0; at + SIGNATURE.length <= file.length(); at = Math.max(512, 2 * at)) {
      if (Arrays.equals(file.read(at, SIGNATURE.length), SIGNATURE)) {
        return true;
      }
    }
    return false;
  }

  public static List<Variable> variables(SourceFile file) {
    return Hdf5File.guarded(file, () -> new NetCdf4Header(file).read());
  }

  private List<Variable> read() {
    file.checkRange(0, structure.getHdfBackingStorage().getSuperblock().getEndOfFileAddress());
    collect(structure, "");
    List<List<String>> dimensions = entries.stream().map(this::dimensions).toList();
    // Along an unlimited dimension, each variable is stored only as far as it was written.
    Map<String, Long> lengths = new HashMap<>();
    for (int i = 0; i < entries.size(); i++) {
      long[] stored = entries.get(i).dataset().getDimensionsAsLong();
      for (int axis = 0; axis < stored.length && entries.get(i).isNetCdf(); axis++) {
        lengths.merge(dimensions.get(i).get(axis), stored[axis], Math::max);
      }
    }
    List<Variable> variables = new ArrayList<>();
    for (int i = 0; i < entries.size(); i++) {
      if (!entries.get(i).attributes().text("NAME").startsWith(BARE_DIMENSION)) {
        variables.add(variable(entries.get(i), dimensions.get(i), lengths));
      }
    }
    return Variable.inFile(variables, attributes(structure));
  }

  private void collect(Group group, String prefix) {
    for (Hdf5Links.Member member : Hdf5Links.of(structure, group)) {
      if (!visited.add(member.address())) {
        continue;
      }
      Node node = structure.getNodeByAddress(member.address());
      String path = prefix + member.name().replace(RENAMED_PREFIX, "");
      if (node instanceof Dataset dataset) {
        entries.add(new Entry(path, dataset, attributes(dataset)));
      } else if (node instanceof Group child) {
        collect(child, path + "/");
      }
    }
  }

  private Variable variable(Entry entry, List<String> dimensions, Map<String, Long> lengths) {
    Dataset dataset = entry.dataset();
    long[] shape = dataset.getDimensionsAsLong().clone();
    boolean grows = entry.isNetCdf() && dataset instanceof ChunkedDataset;
    for (int axis = 0; grows && axis < shape.length; axis++) {
      shape[axis] = lengths.get(dimensions.get(axis));
    }
    Supplier<ChunkStore> storage = () -> Hdf5Layout.of(file, structure, dataset, entry.path());
    Optional<Element> element =
        Hdf5Layout.elementOf(dataset.getDataType()).filter(each -> entry.isNetCdf());
    Attributes attributes =
        element
            .map(each -> NetCdfVariables.withDefaultFill(entry.attributes(), each))
            .orElse(entry.attributes());
    return element.equals(Optional.of(NetCdfVariables.CHAR)) && shape.length > 0
        ? NetCdfVariables.strings(entry.path(), dimensions, shape, attributes, storage)
        : new Variable(entry.path(), dimensions, shape, attributes, storage);
  }

  private List<String> dimensions(Entry entry) {
    Attribute attached = entry.dataset().getAttribute("DIMENSION_LIST");
    Object[] scales = attached == null ? new Object[0] : (Object[]) attached.getData();
    List<Number> ids = entry.attributes().numbers("_Netcdf4Coordinates");
    List<String> names = new ArrayList<>();
    for (int axis = 0; axis < entry.dataset().getDimensionsAsLong().length; axis++) {
      Stream<Entry> found = Stream.empty();
      if (axis < scales.length && scales[axis] instanceof long[] address && address.length > 0) {
        found = entries.stream().filter(each -> each.dataset().getAddress() == address[0]);
      } else if (entry.isScale() && axis == 0) {
        found = Stream.of(entry);
      } else if (axis < ids.size()) {
        List<Number> id = ids.subList(axis, axis + 1);
        found =
            entries.stream()
                .filter(
                    each ->
                        each.isScale() && each.attributes().numbers("_Netcdf4Dimid").equals(id));
      }
      names.add(found.findFirst().map(Entry::path).orElse(Variable.unnamedDimension(axis)));
    }
    return names;
  }

  private static Attributes attributes(Node node) {
    Map<String, Object> values = new HashMap<>();
    for (Attribute attribute : node.getAttributes().values()) {
      Optional<Element> element = Hdf5Layout.elementOf(attribute.getDataType());
      if (attribute.isEmpty() || element.isEmpty()) {
        continue;
      }
      if (attribute.getDataType() instanceof VariableLength) {
        Object text = attribute.getData();
        values.put(attribute.getName(), text instanceof String[] texts ? List.of(texts) : text);
      } else {
        byte[] bytes = Hdf5Layout.bytes(attribute.getBuffer());
        values.put(attribute.getName(), NetCdfVariables.attribute(element.get(), bytes));
      }
    }
    return new Attributes(values);
  }
}
