package io.github.ndarrayspark.interchange.internal.grid;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.interchange.internal.base.Hyperslab;
import io.github.ndarrayspark.interchange.internal.base.SourceAxis;
import io.github.ndarrayspark.interchange.internal.cf.TimeUnits;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The small variables that describe a grid without lying on it, such as scalar coordinates, map
 * projections and cell bounds. They are no columns; they are kept as stored, for writing out again.
 */
public final class SideVariables {
  public static final String VARIABLES = "variables";
  public static final String SHAPE = "shape";

  /** NumPy's spelling of the type of the Base64 {@link #DATA}; absent where that lists strings. */
  public static final String TYPE = "dtype";

  public static final String DATA = "data";

  /** The {@link #fingerprint} of each labelled dimension that the values belong to. */
  public static final String LABELS = "labels";

  /** They become part of the schema, which every task holds. */
  private static final long MAX_BYTES = 1 << 18;

  private static final Logger LOG = LoggerFactory.getLogger(SideVariables.class);
  private static final List<String> REFERENCES =
      List.of("coordinates", "bounds", "climatology", "grid_mapping");

  private final Configuration conf;
  private final List<Variable> read;
  private final List<Variable> others;
  private final List<SourceAxis> axes;

  /**
   * Reads nothing yet.
   *
   * @param read the variables that are columns
   * @param wanted whether all others are wanted, or only those that these name
   */
  SideVariables(
      Configuration conf,
      List<Variable> all,
      List<Variable> read,
      List<SourceAxis> axes,
      boolean wanted) {
    Set<String> named = new HashSet<>();
    for (Variable variable : read) {
      REFERENCES.forEach(
          key -> named.addAll(List.of(variable.attributes().text(key).split("[\\s:]+"))));
    }
    this.conf = conf;
    this.read = read;
    this.axes = axes;
    this.others =
        all.stream()
            .filter(each -> !read.contains(each))
            .filter(each -> wanted || named.contains(Variable.leaf(each.path())))
            .toList();
  }

  /** A number that tells one list of labels from another. */
  public static long fingerprint(Vector labels) {
    long hash = labels.length();
    for (int i = 0; i < labels.length(); i++) {
      Object label = Values.identity(labels, i);
      hash = Long.rotateLeft(hash * 0x9e3779b97f4a7c15L, 29);
      hash += label instanceof Long key ? key : label.hashCode();
    }
    return hash;
  }

  /**
   * The value of {@link Descriptions#DATASET}.
   *
   * @param alone false for the first of several files, whose times do not hold for the others
   * @param dimensions those of all files together, which a scalar may have become
   */
  String describe(boolean alone, List<String> dimensions) {
    ObjectNode dataset = Descriptions.JSON.createObjectNode();
    dataset.set(Descriptions.ATTRIBUTES, Descriptions.of(read.get(0).fileAttributes()));
    ObjectNode kept = dataset.putObject(VARIABLES);
    long room = MAX_BYTES;
    for (Variable variable : others) {
      ObjectNode attributes = attributesOf(variable);
      if (!alone
          && (TimeUnits.isTime(attributes.path(TimeUnits.UNITS).asText())
              || dimensions.contains(Variable.leaf(variable.path())))) {
        continue;
      }
      try {
        Element element = variable.storage().element();
        double bytes =
            (double) Hyperslab.whole(variable.shape()).cells() * Math.max(4, element.width());
        if (bytes > (double) room) {
          LOG.warn("`{}` lies off the grid and is large, so it is read only when named.", variable);
        } else if (bytes > 0) {
          kept.set(
              Variable.leaf(variable.path()),
              values(variable, element).set(Descriptions.ATTRIBUTES, attributes));
          room -= (long) bytes;
        }
      } catch (ArrayException e) {
        if (e.code() == ArrayException.Code.STORAGE_FAILURE) {
          throw e;
        }
        LOG.warn("`{}` is left out: {}", variable, e.getMessage());
      }
    }
    return Descriptions.print(dataset);
  }

  /** The bounds of times count from the same date as the times, which may be given another. */
  private ObjectNode attributesOf(Variable variable) {
    ObjectNode attributes = Descriptions.of(variable.attributes());
    for (Variable owner : read) {
      Attributes declared = owner.attributes();
      if (declared.text("bounds").equals(Variable.leaf(variable.path()))
          && TimeUnits.isTime(declared.text(TimeUnits.UNITS))) {
        Stream.of(TimeUnits.UNITS, TimeUnits.CALENDAR)
            .filter(key -> !attributes.has(key) && !declared.text(key).isEmpty())
            .forEach(key -> attributes.put(key, declared.text(key)));
      }
    }
    return attributes;
  }

  private ObjectNode values(Variable variable, Element element) {
    List<String> dimensions = variable.dimensions().stream().map(Variable::leaf).toList();
    try (RegionReader reader = new RegionReader(variable.storage(), conf, 0)) {
      ObjectNode json =
          json(
              dimensions,
              variable.shape(),
              element,
              reader.read(Hyperslab.whole(variable.shape())));
      ObjectNode labels = json.putObject(LABELS);
      axes.stream()
          .filter(axis -> axis.labels() != null && dimensions.contains(axis.name()))
          .forEach(axis -> labels.put(axis.name(), fingerprint(axis.labels())));
      return json;
    }
  }

  /** Spells a variable's values, given as an {@link Element} buffer. */
  public static ObjectNode json(
      List<String> dimensions, long[] shape, Element element, Object buffer) {
    ObjectNode json = Descriptions.JSON.createObjectNode();
    dimensions.forEach(json.putArray(Descriptions.DIMENSIONS)::add);
    Arrays.stream(shape).forEach(json.putArray(SHAPE)::add);
    if (!element.type().equals(DType.STRING)) {
      return json.put(TYPE, element.numpyName())
          .put(DATA, Base64.getEncoder().encodeToString((byte[]) buffer));
    }
    ArrayNode texts = json.putArray(DATA);
    for (int i = 0; i < Hyperslab.whole(shape).cells(); i++) {
      texts.add(new String(element.text(buffer, i), StandardCharsets.UTF_8));
    }
    return json;
  }
}
