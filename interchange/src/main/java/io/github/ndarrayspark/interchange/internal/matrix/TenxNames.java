package io.github.ndarrayspark.interchange.internal.matrix;

import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.VectorBuilder;
import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import io.github.ndarrayspark.interchange.internal.base.SourceFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** The lists of features and barcodes that 10x Genomics puts beside a matrix. */
final class TenxNames {
  private TenxNames() {}

  /**
   * The columns of the first list that lies beside the matrix and shares its prefix, or none.
   *
   * @param count how many lines the list must have
   */
  static List<Vector> read(Configuration conf, Path matrix, long count, String... stems) {
    int end = matrix.getName().lastIndexOf("matrix.mtx");
    String prefix = end < 0 ? "" : matrix.getName().substring(0, end);
    for (String stem : stems) {
      for (String ending : List.of(".tsv.gz", ".tsv")) {
        Path path = new Path(matrix.getParent(), new Path(null, null, prefix + stem + ending));
        Optional<SourceFile> file = SourceFile.openIfPresent(conf, path);
        if (file.isPresent()) {
          file.get().close();
          return columns(conf, path, count);
        }
      }
    }
    return List.of();
  }

  private static List<Vector> columns(Configuration conf, Path path, long count) {
    List<VectorBuilder> columns = new ArrayList<>();
    long found = 0;
    try (MatrixLines lines = new MatrixLines(conf, path, 0)) {
      while (lines.next()) {
        if (lines.text().isBlank() || ++found > count) {
          continue;
        }
        String[] fields = lines.text().split("\t", -1);
        while (found == 1 && columns.size() < fields.length) {
          columns.add(new VectorBuilder(DType.STRING));
        }
        for (int column = 0; column < columns.size(); column++) {
          columns.get(column).add(column < fields.length ? fields[column] : null);
        }
      }
    }
    if (found != count) {
      throw SourceErrors.invalid(
          ("%s has %d names, but the matrix beside it needs %d."
                  + " Put the matrix's own list there, without a header line, or move it away.")
              .formatted(path, found, count));
    }
    return columns.stream().map(VectorBuilder::build).toList();
  }
}
