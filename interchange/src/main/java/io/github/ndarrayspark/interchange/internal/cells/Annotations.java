package io.github.ndarrayspark.interchange.internal.cells;

import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.interchange.internal.base.SourceAxis;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;

/**
 * The table of cells or of features.
 *
 * @param dimension what the column of names is called
 * @param columns by name; each is looked into only if it is wanted
 */
record Annotations(String dimension, Annotation names, Map<String, Supplier<Annotation>> columns) {
  static final String CELLS = "barcode";
  static final String FEATURES = "feature";

  long length() {
    return names.values().length();
  }

  Annotations named(String other) {
    return new Annotations(other, names, columns);
  }

  /** Labelled by the names if they can be labels; if not, they are added to the attributes. */
  SourceAxis axis(Configuration conf, Map<String, Annotation> attributes) {
    Vector labels = length() > SourceAxis.MAX_LABELS ? null : names.read(conf, 0, length());
    if (labels != null && SourceAxis.canLabel(labels)) {
      return new SourceAxis(dimension, length(), labels, Map.of());
    }
    attributes.put(dimension, names);
    return SourceAxis.numbered(dimension + "_index", length());
  }
}
