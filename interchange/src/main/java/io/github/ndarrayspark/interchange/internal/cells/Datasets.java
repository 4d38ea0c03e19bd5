package io.github.ndarrayspark.interchange.internal.cells;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import io.github.ndarrayspark.interchange.internal.base.SourceFile;
import io.github.ndarrayspark.interchange.internal.base.SourceOptions;
import io.github.ndarrayspark.interchange.internal.grid.ChunkStore;
import io.github.ndarrayspark.interchange.internal.grid.Element;
import io.github.ndarrayspark.interchange.internal.grid.PlainVariable;
import io.github.ndarrayspark.interchange.internal.grid.Variable;
import io.github.ndarrayspark.interchange.internal.hdf5.Hdf5Attribute;
import io.github.ndarrayspark.interchange.internal.hdf5.Hdf5Object;
import java.util.List;
import java.util.Optional;

/** Finds the members of a single-cell file, and checks that they have the expected form. */
record Datasets(SourceFile file, SourceOptions options) {
  static Optional<Hdf5Object> find(Hdf5Object group, String name) {
    return group.members().stream()
        .filter(member -> Variable.leaf(member.path()).equals(name))
        .findFirst();
  }

  static List<String> texts(Hdf5Object object, String attribute) {
    return Optional.ofNullable(object.attributes().get(attribute))
        .map(Hdf5Attribute::texts)
        .orElse(List.of());
  }

  Hdf5Object get(Hdf5Object group, String name) {
    return find(group, name)
        .orElseThrow(() -> damaged("`/%s` lacks `%s`".formatted(group.path(), name)));
  }

  PlainVariable series(Hdf5Object dataset) {
    if (!dataset.isDataset() || dataset.shape().length != 1) {
      throw SourceErrors.unsupportedType(file.path(), dataset.path(), "other than a list");
    }
    ChunkStore storage = dataset.storage();
    Element element =
        dataset.isBoolean() ? new Element(Element.Kind.BOOL, 1, false) : storage.element();
    return new PlainVariable(storage, dataset.shape()[0], element, options);
  }

  /** A list of positions, which are read as they are stored. */
  PlainVariable integers(Hdf5Object dataset) {
    PlainVariable series = series(dataset);
    if (!series.storage().element().isInteger()) {
      throw damaged("`%s` holds no integers".formatted(dataset.path()));
    }
    return series;
  }

  Annotation plain(Hdf5Object dataset) {
    return new Annotation(series(dataset), null, null);
  }

  ArrayException damaged(String problem) {
    return SourceErrors.damaged(file.path(), problem);
  }
}
