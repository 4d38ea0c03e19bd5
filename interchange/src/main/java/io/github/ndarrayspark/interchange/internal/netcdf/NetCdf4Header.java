package io.github.ndarrayspark.interchange.internal.netcdf;

import io.github.ndarrayspark.interchange.internal.base.SourceFile;
import io.github.ndarrayspark.interchange.internal.grid.Attributes;
import io.github.ndarrayspark.interchange.internal.grid.Variable;
import io.github.ndarrayspark.interchange.internal.hdf5.Hdf5Attribute;
import io.github.ndarrayspark.interchange.internal.hdf5.Hdf5File;
import io.github.ndarrayspark.interchange.internal.hdf5.Hdf5Object;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Finds the variables of a NetCDF-4 file, which is HDF5 with dimension scales, or of plain HDF5.
 */
public final class NetCdf4Header {

  private static final String BARE_DIMENSION = "This is a netCDF dimension but not";
  private static final String DIMENSION_LIST = "DIMENSION_LIST";
  private static final String RENAMED_PREFIX = "_nc4_non_coord_";

  private final List<Entry> entries = new ArrayList<>();
  private final Set<Long> visited = new HashSet<>();

  private record Entry(String path, Hdf5Object dataset, Attributes attributes) {
    boolean isScale() {
      return attributes.text("CLASS").equals("DIMENSION_SCALE");
    }

    boolean isNetCdf() {
      return isScale() || dataset.attributes().containsKey(DIMENSION_LIST);
    }
  }

  private NetCdf4Header() {}

  public static List<Variable> variables(SourceFile file) {
    return Hdf5File.guarded(file, () -> new NetCdf4Header().read(Hdf5File.open(file).root()));
  }

  private List<Variable> read(Hdf5Object root) {
    visited.add(root.address());
    collect(root);
    List<List<String>> dimensions = entries.stream().map(this::dimensions).toList();
    // Along an unlimited dimension, each variable is stored only as far as it was written.
    Map<String, Long> lengths = new HashMap<>();
    for (int i = 0; i < entries.size(); i++) {
      long[] stored = entries.get(i).dataset().shape();
      for (int axis = 0; axis < stored.length && entries.get(i).isNetCdf(); axis++) {
        lengths.merge(dimensions.get(i).get(axis), stored[axis], Math::max);
      }
    }
    List<Variable> variables = new ArrayList<>();
    Set<Variable> characters = new HashSet<>();
    for (int i = 0; i < entries.size(); i++) {
      Entry entry = entries.get(i);
      if (!entry.attributes().text("NAME").startsWith(BARE_DIMENSION)) {
        Variable variable = variable(entry, dimensions.get(i), lengths);
        variables.add(variable);
        if (entry.isNetCdf()
            && entry.dataset().element().equals(Optional.of(NetCdfVariables.CHAR))) {
          characters.add(variable);
        }
      }
    }
    return Variable.inFile(NetCdfVariables.withStrings(variables, characters), attributes(root));
  }

  private void collect(Hdf5Object group) {
    for (Hdf5Object member : group.members()) {
      if (!visited.add(member.address())) {
        continue;
      }
      if (member.isDataset()) {
        entries.add(
            new Entry(member.path().replace(RENAMED_PREFIX, ""), member, attributes(member)));
      } else {
        collect(member);
      }
    }
  }

  private static Variable variable(
      Entry entry, List<String> dimensions, Map<String, Long> lengths) {
    Hdf5Object dataset = entry.dataset();
    long[] shape = dataset.shape();
    if (entry.isNetCdf() && dataset.isUnlimited()) {
      Arrays.setAll(shape, axis -> lengths.get(dimensions.get(axis)));
    }
    Attributes attributes =
        dataset
            .element()
            .filter(each -> entry.isNetCdf())
            .map(each -> NetCdfVariables.withDefaultFill(entry.attributes(), each))
            .orElse(entry.attributes());
    return new Variable(entry.path(), dimensions, shape, attributes, dataset::storage);
  }

  private List<String> dimensions(Entry entry) {
    Hdf5Attribute attached = entry.dataset().attributes().get(DIMENSION_LIST);
    List<Long> scales = attached == null ? List.of() : attached.references();
    List<Number> ids = entry.attributes().numbers("_Netcdf4Coordinates");
    List<String> names = new ArrayList<>();
    for (int axis = 0; axis < entry.dataset().shape().length; axis++) {
      Stream<Entry> found = Stream.empty();
      if (axis < scales.size() && scales.get(axis) >= 0) {
        long address = scales.get(axis);
        found = entries.stream().filter(each -> each.dataset().address() == address);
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

  private static Attributes attributes(Hdf5Object object) {
    Map<String, Object> values = new HashMap<>();
    object
        .attributes()
        .forEach(
            (name, attribute) -> {
              List<String> texts = attribute.texts();
              byte[] bytes = attribute.bytes();
              if (texts.size() > 1
                  && !attribute.element().equals(Optional.of(NetCdfVariables.CHAR))) {
                values.put(name, texts);
              } else if (texts.size() == 1) {
                values.put(name, texts.get(0));
              } else if (bytes.length > 0) {
                attribute
                    .element()
                    .ifPresent(each -> values.put(name, NetCdfVariables.attribute(each, bytes)));
              }
            });
    return new Attributes(values);
  }
}
