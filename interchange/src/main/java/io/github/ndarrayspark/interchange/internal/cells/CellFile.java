package io.github.ndarrayspark.interchange.internal.cells;

import io.github.ndarrayspark.interchange.internal.base.ArraySource;
import io.github.ndarrayspark.interchange.internal.base.SourceFile;
import io.github.ndarrayspark.interchange.internal.base.SourceOptions;
import io.github.ndarrayspark.interchange.internal.hdf5.Hdf5File;
import io.github.ndarrayspark.interchange.internal.hdf5.Hdf5Object;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;

/** Opens the HDF5 files of single-cell biology: AnnData's and 10x Genomics'. */
public final class CellFile {
  private CellFile() {}

  /** Nothing where the file is other HDF5, or where the options name its plain datasets. */
  public static Optional<ArraySource> open(
      Configuration conf, SourceFile file, SourceOptions options) {
    return Hdf5File.guarded(
        file,
        () -> {
          Hdf5Object root = Hdf5File.open(file).root();
          Datasets datasets = new Datasets(file, options);
          List<Hdf5Object> matrices = Tenx.matrices(root);
          if (matrices.isEmpty() && !AnnData.matches(root)) {
            return Optional.empty();
          }
          Contents contents =
              matrices.isEmpty()
                  ? AnnData.contents(conf, datasets, root)
                  : Tenx.contents(conf, datasets, matrices);
          return contents.choose(options.variables(), path -> isDataset(root, path));
        });
  }

  private static boolean isDataset(Hdf5Object root, String path) {
    Optional<Hdf5Object> found = Optional.of(root);
    for (String name : path.split("/", -1)) {
      found = found.flatMap(group -> Datasets.find(group, name));
    }
    return found.filter(Hdf5Object::isDataset).isPresent();
  }
}
