package io.github.ndarrayspark.connector.internal.catalog;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.tile.Tiling;
import io.github.ndarrayspark.format.internal.type.Physical;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Converts between dimensions and the options {@code dimensions} and {@code tile_extents}. */
public final class Dimensions {
  private Dimensions() {}

  /** Reads {@code x [0, 1000), name} and {@code 64, 10}, taking each type from the columns. */
  static List<Dimension> parse(String dimensions, String extents, List<Field> columns) {
    List<String> items = OptionText.items(dimensions);
    List<String> widths = widths(extents, items.size());
    List<Dimension> result = new ArrayList<>();
    for (int i = 0; i < items.size(); i++) {
      String item = items.get(i);
      int end = OptionText.endOfName(item);
      Field column = find(OptionText.unquoteName(item.substring(0, end)), columns);
      Field field = new Field(column.name(), column.type(), false, column.metadata());
      String domain = OptionText.after("DOMAIN", item.substring(end).strip());
      result.add(dimension(field, bounds(field, domain), widths.get(i)));
    }
    return result;
  }

  /** The same dimensions under other tile extents. */
  static List<Dimension> withExtents(List<Dimension> dimensions, String extents) {
    List<String> widths = widths(extents, dimensions.size());
    return IntStream.range(0, widths.size())
        .mapToObj(i -> withExtent(dimensions.get(i), widths.get(i)))
        .toList();
  }

  /** A dimension that has a domain, under another one, such as {@code [0, 1000)}. */
  public static Dimension withDomain(Dimension dimension, String domain) {
    return dimension(
        dimension.field(), bounds(dimension.field(), domain.strip()), extent(dimension));
  }

  /** The half-open domain, as in {@code [0, 1000)}, if the dimension has one. */
  public static Optional<String> domain(Dimension dimension) {
    if (dimension instanceof Dimension.Real real) {
      return Optional.of("[" + real.low() + ", " + real.high() + ")");
    }
    if (dimension instanceof Dimension.Integral axis
        && !axis.equals(wholeType(axis.field(), axis.extent()))) {
      Coordinates coordinates = new Coordinates(axis.field());
      return Optional.of(
          "[%s, %s)"
              .formatted(
                  coordinates.show(BigInteger.valueOf(axis.first())),
                  coordinates.show(BigInteger.valueOf(axis.last()).add(BigInteger.ONE))));
    }
    return Optional.empty();
  }

  public static String extent(Dimension dimension) {
    if (dimension instanceof Dimension.Discrete axis) {
      return Long.toString(axis.extent());
    }
    return dimension instanceof Dimension.Real real
        ? Double.toString(real.extent())
        : Long.toString(((Dimension.Text) dimension).extent());
  }

  /** The value of the option {@code dimensions} that gives these. */
  public static String show(List<Dimension> dimensions) {
    return dimensions.stream()
        .map(axis -> OptionText.quoteName(axis.name()) + domain(axis).map(" "::concat).orElse(""))
        .collect(Collectors.joining(", "));
  }

  private static List<String> widths(String extents, int dimensions) {
    List<String> widths = OptionText.items(extents);
    if (widths.size() != dimensions) {
      throw invalid(
          "There are %d dimensions and %d tile_extents. Give one extent for each dimension."
              .formatted(dimensions, widths.size()));
    }
    return widths;
  }

  private static Dimension withExtent(Dimension dimension, String extent) {
    Field field = dimension.field();
    Coordinates coordinates = new Coordinates(field);
    if (dimension instanceof Dimension.Integral axis) {
      return new Dimension.Integral(
          field, axis.first(), axis.last(), coordinates.wholeExtent(extent));
    } else if (dimension instanceof Dimension.Real axis) {
      return new Dimension.Real(
          field, axis.low(), axis.high(), coordinates.real(extent, "tile extent"));
    }
    return dimension instanceof Dimension.Labelled axis
        ? new Dimension.Labelled(
            field.withMetadata(Tiling.CHOSEN, "true"), axis.labels(), coordinates.count(extent))
        : new Dimension.Text(field, coordinates.count(extent));
  }

  private static Field find(String name, List<Field> columns) {
    return columns.stream()
        .filter(column -> column.name().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () ->
                invalid(
                    "The dimension `%s` is not a column. Use one of %s."
                        .formatted(name, columns.stream().map(Field::name).toList())));
  }

  /** The two bounds, or none. */
  private static List<String> bounds(Field field, String domain) {
    if (domain.isEmpty()) {
      return List.of();
    }
    if (domain.startsWith("[") && domain.endsWith(")")) {
      List<String> bounds = OptionText.items(domain.substring(1, domain.length() - 1));
      if (bounds.size() == 2) {
        return bounds;
      }
    }
    throw invalid(
        "Dimension `%s` has the domain %s. Domains are half-open: write [low, high)."
            .formatted(field.name(), domain));
  }

  private static Dimension dimension(Field field, List<String> bounds, String extent) {
    Coordinates coordinates = new Coordinates(field);
    switch (field.type().kind()) {
      case STRING -> {
        if (!bounds.isEmpty()) {
          throw invalid(
              "Dimension `%s` is a STRING, which has no domain. Leave the domain out."
                  .formatted(field.name()));
        }
        return new Dimension.Text(field, coordinates.wholeExtent(extent));
      }
      case FLOAT64 -> {
        if (bounds.isEmpty()) {
          throw invalid(
              "Dimension `%s` is a FLOAT64, which needs a domain. Give one, such as [-180, 180)."
                  .formatted(field.name()));
        }
        return new Dimension.Real(
            field,
            coordinates.real(bounds.get(0), "bound"),
            coordinates.real(bounds.get(1), "bound"),
            coordinates.real(extent, "tile extent"));
      }
      case INT32, INT64, DATE, TIMESTAMP, TIMESTAMP_NTZ -> {
        return bounds.isEmpty()
            ? wholeType(field, coordinates.wholeExtent(extent))
            : integral(coordinates, bounds, coordinates.wholeExtent(extent));
      }
      default ->
          throw invalid(
              "Dimension `%s` has type %s%s"
                  .formatted(field.name(), field.type(), Dimension.TYPES));
    }
  }

  private static Dimension wholeType(Field field, long extent) {
    return field.type().physical() == Physical.INT
        ? new Dimension.Integral(field, Integer.MIN_VALUE, Integer.MAX_VALUE, extent)
        : new Dimension.Integral(field, Long.MIN_VALUE, Long.MAX_VALUE, extent);
  }

  private static Dimension integral(Coordinates coordinates, List<String> bounds, long extent) {
    Field field = coordinates.field();
    BigInteger first = coordinates.wholeBound(bounds.get(0));
    BigInteger last = coordinates.wholeBound(bounds.get(1)).subtract(BigInteger.ONE);
    if (first.bitLength() >= Long.SIZE || last.bitLength() >= Long.SIZE) {
      throw invalid(
          "Dimension `%s` has a domain wider than %s. Narrow the domain."
              .formatted(field.name(), field.type()));
    }
    return new Dimension.Integral(field, first.longValue(), last.longValue(), extent);
  }

  private static ArrayException invalid(String message) {
    return new ArrayException(ArrayException.Code.INVALID_SCHEMA, message);
  }
}
