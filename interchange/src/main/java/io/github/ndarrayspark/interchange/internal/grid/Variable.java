package io.github.ndarrayspark.interchange.internal.grid;

import io.github.ndarrayspark.format.ArrayException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** An array in a file, as its header declares it. */
public final class Variable {
  /** The name of a variable that has none. */
  public static final String UNNAMED = "value";

  private final String path;
  private final List<String> dimensions;
  private final long[] shape;
  private final Attributes attributes;
  private Attributes fileAttributes = new Attributes(Map.of());
  private ChunkStore storage;
  private ArrayException refusal;

  /**
   * Describes a variable.
   *
   * @param path the name, led by its groups, such as {@code ocean/salinity}
   * @param dimensions named in the same way, so that each is the path of its coordinate variable
   * @param storage called at once; its refusal is put off until somebody wants these values
   */
  public Variable(
      String path,
      List<String> dimensions,
      long[] shape,
      Attributes attributes,
      Supplier<ChunkStore> storage) {
    this.path = path;
    this.dimensions = distinct(dimensions);
    this.shape = shape.clone();
    this.attributes = attributes;
    try {
      this.storage = storage.get();
    } catch (ArrayException e) {
      this.refusal = e;
    }
  }

  /** The name of a dimension that has none. */
  public static String unnamedDimension(int axis) {
    return "dim_" + axis;
  }

  /** A path without its groups. */
  public static String leaf(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }

  public String path() {
    return path;
  }

  public List<String> dimensions() {
    return dimensions;
  }

  public long[] shape() {
    return shape.clone();
  }

  public Attributes attributes() {
    return attributes;
  }

  /** Gives the variables of a file its global attributes. */
  public static List<Variable> inFile(List<Variable> variables, Attributes global) {
    variables.forEach(variable -> variable.fileAttributes = global);
    return variables;
  }

  Attributes fileAttributes() {
    return fileAttributes;
  }

  public ChunkStore storage() {
    if (refusal != null) {
      throw refusal;
    }
    return storage;
  }

  /** Whether this variable gives the labels of a dimension. */
  boolean isCoordinate() {
    return dimensions.equals(List.of(path));
  }

  /** Whether each dimension of this variable is one of another's. */
  boolean fitsIn(Variable other) {
    for (int axis = 0; axis < shape.length; axis++) {
      int match = other.dimensions.indexOf(dimensions.get(axis));
      if (match < 0 || other.shape[match] != shape[axis]) {
        return false;
      }
    }
    return true;
  }

  @Override
  public String toString() {
    return IntStream.range(0, shape.length)
        .mapToObj(axis -> leaf(dimensions.get(axis)) + " " + shape[axis])
        .collect(Collectors.joining(", ", path + "(", ")"));
  }

  /** A square matrix uses one dimension twice, but two columns need two names. */
  private static List<String> distinct(List<String> dimensions) {
    List<String> names = new ArrayList<>();
    for (String name : dimensions) {
      names.add(names.contains(name) ? name + "_" + names.size() : name);
    }
    return List.copyOf(names);
  }
}
