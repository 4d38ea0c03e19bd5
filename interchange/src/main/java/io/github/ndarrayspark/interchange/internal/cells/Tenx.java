package io.github.ndarrayspark.interchange.internal.cells;

import io.github.ndarrayspark.interchange.internal.base.ArraySource;
import io.github.ndarrayspark.interchange.internal.grid.Variable;
import io.github.ndarrayspark.interchange.internal.hdf5.Hdf5Object;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;

/**
 * The layout of 10x Genomics' {@code .h5}: features by barcodes as CSC, in the group {@code matrix}
 * or, before Cell Ranger 3, in a group for each genome.
 */
final class Tenx {
  private static final List<String> MEMBERS = List.of("barcodes", "data", "indices", "indptr");
  private static final String NAME = "feature_name";
  private static final String TYPE = "feature_type";

  private Tenx() {}

  static List<Hdf5Object> matrices(Hdf5Object root) {
    return root.members().stream()
        .filter(group -> MEMBERS.stream().allMatch(name -> Datasets.find(group, name).isPresent()))
        .toList();
  }

  static Contents contents(Configuration conf, Datasets datasets, List<Hdf5Object> groups) {
    Contents contents = new Contents(conf, datasets);
    for (Hdf5Object group : groups) {
      Annotations features = features(datasets, group);
      Annotations cells =
          new Annotations(
              Annotations.CELLS, datasets.plain(datasets.get(group, "barcodes")), Map.of());
      long[] shape = {features.length(), cells.length()};
      Supplier<ArraySource> matrix =
          () ->
              new SparseSource(
                  conf,
                  Variable.UNNAMED,
                  CompressedMatrix.of(datasets, group, 1, shape),
                  List.of(features, cells),
                  Stream.of(NAME, TYPE).filter(features.columns()::containsKey).toList());
      String prefix = groups.size() == 1 ? "" : group.path() + "/";
      contents.addMatrix(prefix + Variable.UNNAMED, matrix);
      contents.addMatrix(group.path(), matrix);
      contents.addTable(prefix + "obs", () -> cells);
      contents.addTable(prefix + "var", () -> features);
    }
    return contents;
  }

  private static Annotations features(Datasets datasets, Hdf5Object matrix) {
    Hdf5Object group = Datasets.find(matrix, "features").orElse(null);
    Hdf5Object ids = group == null ? datasets.get(matrix, "genes") : datasets.get(group, "id");
    Map<String, Supplier<Annotation>> columns = new LinkedHashMap<>();
    List<Hdf5Object> lists =
        group == null ? Datasets.find(matrix, "gene_names").stream().toList() : group.members();
    for (Hdf5Object list : lists) {
      String name = Variable.leaf(list.path());
      if (list.isDataset()
          && Arrays.equals(list.shape(), ids.shape())
          && !name.equals("id")
          && !name.startsWith("_")) {
        columns.put(name.matches("name|gene_names") ? NAME : name, () -> datasets.plain(list));
      }
    }
    return new Annotations(Annotations.FEATURES, datasets.plain(ids), columns);
  }
}
