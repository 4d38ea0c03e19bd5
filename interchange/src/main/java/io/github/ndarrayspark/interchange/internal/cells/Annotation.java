package io.github.ndarrayspark.interchange.internal.cells;

import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.VectorBuilder;
import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import io.github.ndarrayspark.interchange.internal.grid.PlainVariable;
import java.io.Serializable;
import org.apache.hadoop.conf.Configuration;

/**
 * A column that describes cells or features, in one of the forms that pandas has.
 *
 * @param categories what the values are numbers of, or null
 * @param mask which values are missing, or null
 */
record Annotation(PlainVariable values, PlainVariable categories, PlainVariable mask)
    implements Serializable {
  DType type() {
    return (categories == null ? values : categories).type();
  }

  Vector read(Configuration conf, long start, long stop) {
    Vector stored = values.read(conf, start, stop);
    if (categories == null && mask == null) {
      return stored;
    }
    Vector names = categories == null ? stored : categories.read(conf, 0, categories.length());
    Vector missing = mask == null ? null : mask.read(conf, start, stop);
    VectorBuilder column = new VectorBuilder(type(), stored.length());
    for (int i = 0; i < stored.length(); i++) {
      long code = categories == null ? i : Values.key(stored, i);
      if (code >= names.length()) {
        throw SourceErrors.damaged("A table of annotations", "it has no category " + code);
      } else if (code < 0 || (missing != null && Boolean.TRUE.equals(missing.get(i)))) {
        column.addNull();
      } else {
        column.addRange(names, (int) code, (int) code + 1);
      }
    }
    return column.build();
  }
}
