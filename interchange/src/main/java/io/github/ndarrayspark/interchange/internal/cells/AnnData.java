package io.github.ndarrayspark.interchange.internal.cells;

import io.github.ndarrayspark.interchange.internal.base.ArraySource;
import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import io.github.ndarrayspark.interchange.internal.grid.Attributes;
import io.github.ndarrayspark.interchange.internal.grid.GridSource;
import io.github.ndarrayspark.interchange.internal.grid.Variable;
import io.github.ndarrayspark.interchange.internal.hdf5.Hdf5Object;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;

/** The layout of an {@code .h5ad} file: matrices of cells by features, and a table of each. */
final class AnnData {
  private static final String ENCODING = "encoding-type";
  private static final String MAIN = "X";

  private final Configuration conf;
  private final Datasets datasets;
  private final Contents contents;

  private AnnData(Configuration conf, Datasets datasets) {
    this.conf = conf;
    this.datasets = datasets;
    this.contents = new Contents(conf, datasets);
  }

  /** Early releases did not mark the file, only its tables. */
  static boolean matches(Hdf5Object root) {
    return Datasets.texts(root, ENCODING).contains("anndata")
        || Datasets.find(root, "obs")
            .filter(table -> Datasets.texts(table, ENCODING).contains("dataframe"))
            .isPresent();
  }

  static Contents contents(Configuration conf, Datasets datasets, Hdf5Object root) {
    AnnData file = new AnnData(conf, datasets);
    Supplier<Annotations> cells = file.addTable(root, "obs", Annotations.CELLS);
    Supplier<Annotations> features = file.addTable(root, "var", Annotations.FEATURES);
    for (Hdf5Object member : root.members()) {
      switch (member.path()) {
        case MAIN -> {
          file.addMatrix(Variable.UNNAMED, member, cells, features);
          file.addMatrix(MAIN, member, cells, features);
        }
        case "layers" -> file.addMatrices(member, cells, features);
        case "obsm" -> file.addMatrices(member, cells, null);
        case "varm" -> file.addMatrices(member, features, null);
        case "obsp" ->
            file.addMatrices(member, cells, () -> cells.get().named(Annotations.CELLS + "_1"));
        case "varp" ->
            file.addMatrices(
                member, features, () -> features.get().named(Annotations.FEATURES + "_1"));
        case "raw" ->
            Datasets.find(member, MAIN)
                .ifPresent(
                    raw ->
                        file.addMatrix(
                            raw.path(),
                            raw,
                            cells,
                            file.addTable(member, "var", Annotations.FEATURES)));
        default -> {}
      }
    }
    return file.contents;
  }

  private Supplier<Annotations> addTable(Hdf5Object parent, String name, String dimension) {
    Hdf5Object group = datasets.get(parent, name);
    Supplier<Annotations> table = () -> frame(group, dimension);
    contents.addTable(group.path(), table);
    return table;
  }

  private void addMatrices(
      Hdf5Object group, Supplier<Annotations> rows, Supplier<Annotations> columns) {
    group.members().forEach(member -> addMatrix(member.path(), member, rows, columns));
  }

  /** The columns have no names where {@code columns} is null. */
  private void addMatrix(
      String path, Hdf5Object matrix, Supplier<Annotations> rows, Supplier<Annotations> columns) {
    String name = Variable.leaf(path).equals(MAIN) ? Variable.UNNAMED : Variable.leaf(path);
    contents.addMatrix(
        path,
        () -> {
          List<Annotations> frames =
              Stream.of(rows, columns).filter(Objects::nonNull).map(Supplier::get).toList();
          return matrix.isDataset() ? dense(name, matrix, frames) : sparse(name, matrix, frames);
        });
  }

  private ArraySource sparse(String name, Hdf5Object group, List<Annotations> frames) {
    String encoding = String.join("", Datasets.texts(group, ENCODING));
    int major = List.of("csr_matrix", "csc_matrix").indexOf(encoding);
    if (major < 0 || frames.size() < 2) {
      throw SourceErrors.unsupportedType(datasets.file().path(), group.path(), encoding);
    }
    long[] shape = frames.stream().mapToLong(Annotations::length).toArray();
    return new SparseSource(
        conf, name, CompressedMatrix.of(datasets, group, major, shape), frames, List.of());
  }

  private ArraySource dense(String name, Hdf5Object dataset, List<Annotations> frames) {
    Attributes none = new Attributes(Map.of());
    long[] shape = dataset.shape();
    List<String> dimensions = new ArrayList<>();
    List<Variable> variables = new ArrayList<>();
    for (Annotations frame : frames) {
      long[] length = {frame.length()};
      if (shape.length < frames.size() || shape[dimensions.size()] != frame.length()) {
        throw datasets.damaged(
            "`%s` does not have the shape of its tables".formatted(dataset.path()));
      }
      dimensions.add(frame.dimension());
      if (frame.names().categories() == null) {
        variables.add(
            new Variable(
                frame.dimension(),
                List.of(frame.dimension()),
                length,
                none,
                frame.names().values()::storage));
      }
    }
    IntStream.range(frames.size(), shape.length)
        .mapToObj(Variable::unnamedDimension)
        .forEach(dimensions::add);
    variables.add(new Variable(name, dimensions, shape, none, dataset::storage));
    return GridSource.of(
        conf,
        Map.of(datasets.file().path().toString(), variables),
        datasets.options().withVariables(List.of()));
  }

  private Annotations frame(Hdf5Object group, String dimension) {
    String index = String.join("", Datasets.texts(group, "_index"));
    Annotation names = annotation(group, index);
    Map<String, Supplier<Annotation>> columns = new LinkedHashMap<>();
    for (String column : Datasets.texts(group, "column-order")) {
      columns.put(
          column,
          () -> {
            Annotation annotation = annotation(group, column);
            if (annotation.values().length() != names.values().length()) {
              throw datasets.damaged(
                  "`%s/%s` has the wrong length".formatted(group.path(), column));
            }
            return annotation;
          });
    }
    return new Annotations(dimension, names, columns);
  }

  private Annotation annotation(Hdf5Object table, String name) {
    Hdf5Object column = datasets.get(table, name);
    if (column.isDataset()) {
      // Before release 0.8, the categories of all columns lay in one group.
      return Datasets.find(table, "__categories")
          .flatMap(all -> Datasets.find(all, name))
          .map(
              categories ->
                  new Annotation(datasets.integers(column), datasets.series(categories), null))
          .orElseGet(() -> datasets.plain(column));
    }
    String encoding = String.join("", Datasets.texts(column, ENCODING));
    if (encoding.equals("categorical")) {
      return new Annotation(
          datasets.integers(datasets.get(column, "codes")),
          annotation(column, "categories").values(),
          null);
    } else if (encoding.startsWith("nullable-")) {
      return new Annotation(
          datasets.series(datasets.get(column, "values")),
          null,
          datasets.series(datasets.get(column, "mask")));
    }
    throw SourceErrors.unsupportedType(datasets.file().path(), column.path(), encoding);
  }
}
