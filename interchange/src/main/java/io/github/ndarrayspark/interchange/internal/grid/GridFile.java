package io.github.ndarrayspark.interchange.internal.grid;

import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.interchange.internal.base.Hyperslab;
import io.github.ndarrayspark.interchange.internal.base.SourceAxis;
import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import io.github.ndarrayspark.interchange.internal.base.SourceOptions;
import io.github.ndarrayspark.interchange.internal.cf.CfCalendar;
import io.github.ndarrayspark.interchange.internal.cf.TimeUnits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;

/**
 * The chosen variables of one file.
 *
 * @param timeAxis the axis along which this file joins others, or -1
 * @param mainNames the fields that are data, rather than what other files may repeat about the grid
 * @param scalars reads the scalar coordinates, each as an axis with one label
 */
record GridFile(
    String file,
    List<SourceAxis> axes,
    List<Field> fields,
    List<GridColumn> columns,
    int timeAxis,
    SideVariables side,
    Set<String> mainNames,
    Supplier<Map<String, SourceAxis>> scalars) {

  /** Chooses among a file's variables, and reads the coordinates that label their dimensions. */
  static GridFile of(Configuration conf, String file, List<Variable> all, SourceOptions options) {
    VariableChoice choice = VariableChoice.of(file, all, options.variables());
    Variable widest = choice.widest();
    long[] shape = widest.shape();
    SourceErrors.checkShape(file, widest.path(), shape);
    List<Variable> values = new ArrayList<>(choice.values());
    List<Variable> read = new ArrayList<>(values);
    List<SourceAxis> axes = new ArrayList<>();
    int timeAxis = -1;
    for (int axis = 0; axis < shape.length; axis++) {
      String dimension = widest.dimensions().get(axis);
      Optional<Variable> coordinate =
          all.stream()
              .filter(each -> each.path().equals(dimension))
              .filter(each -> each.isCoordinate() && each.fitsIn(widest))
              .findFirst();
      Optional<SourceAxis> labelled = coordinate.flatMap(each -> labelled(conf, each, options));
      coordinate.ifPresent(read::add);
      if (labelled.isPresent()) {
        values.remove(coordinate.get());
      } else {
        coordinate.filter(each -> !values.contains(each)).ifPresent(values::add);
      }
      String name = Variable.leaf(dimension);
      boolean taken = values.stream().anyMatch(each -> each.path().equals(dimension));
      axes.add(labelled.orElse(SourceAxis.numbered(taken ? name + "_index" : name, shape[axis])));
      if (timeAxis < 0 && (isTimeName(name) || coordinate.filter(GridFile::isTime).isPresent())) {
        timeAxis = axis;
      }
    }

    Set<String> names = new HashSet<>();
    axes.forEach(axis -> names.add(axis.name().toLowerCase(Locale.ROOT)));
    List<Field> fields = new ArrayList<>();
    List<GridColumn> columns = new ArrayList<>();
    Set<String> main = new HashSet<>();
    Set<String> coordinates = new HashSet<>(List.of(words(widest.fileAttributes())));
    values.forEach(each -> coordinates.addAll(List.of(words(each.attributes()))));
    for (Variable variable : values) {
      Decoder decoder = decoder(conf, variable, options);

      int[] own = variable.dimensions().stream().mapToInt(widest.dimensions()::indexOf).toArray();
      List<String> along = Arrays.stream(own).mapToObj(axis -> axes.get(axis).name()).toList();
      Map<String, String> metadata =
          variable.dimensions().equals(widest.dimensions())
              ? decoder.metadata()
              : Descriptions.along(decoder.metadata(), along);
      fields.add(new Field(columnName(variable, names), decoder.type(), true, metadata));
      columns.add(new GridColumn(variable.storage(), decoder, own));
      if (own.length == shape.length && !coordinates.contains(Variable.leaf(variable.path()))) {
        main.add(fields.get(fields.size() - 1).name());
      }
    }
    SideVariables side = new SideVariables(conf, all, read, axes, options.variables().isEmpty());
    return new GridFile(
        file,
        axes,
        fields,
        columns,
        timeAxis,
        side,
        main,
        () -> scalars(conf, all, coordinates, options));
  }

  /** Whether an axis is named as times are, or has times as labels. */
  static boolean isTime(SourceAxis axis) {
    return isTimeName(axis.name())
        || TimeUnits.isTime(axis.metadata().getOrDefault(TimeUnits.UNITS, ""))
        || (axis.labels() != null && axis.labels().type().equals(DType.TIMESTAMP));
  }

  List<String> axisNames() {
    return axes.stream().map(SourceAxis::name).toList();
  }

  /** The axis with a name, or null. */
  SourceAxis axis(String name) {
    return axes.stream().filter(axis -> axis.name().equals(name)).findFirst().orElse(null);
  }

  boolean hasColumn(String name) {
    return Stream.concat(axisNames().stream(), fields.stream().map(Field::name))
        .anyMatch(name::equalsIgnoreCase);
  }

  /** This file with a scalar coordinate as its first axis. */
  GridFile withAxis(SourceAxis scalar) {
    return new GridFile(
        file,
        Stream.concat(Stream.of(scalar), axes.stream()).toList(),
        fields,
        columns.stream().map(column -> column.moved(axis -> axis + 1)).toList(),
        timeAxis >= 0 ? timeAxis + 1 : isTime(scalar) ? 0 : -1,
        side,
        mainNames,
        scalars);
  }

  private static Map<String, SourceAxis> scalars(
      Configuration conf, List<Variable> all, Set<String> coordinates, SourceOptions options) {
    Map<String, SourceAxis> scalars = new LinkedHashMap<>();
    for (Variable variable : all) {
      String name = Variable.leaf(variable.path());
      if (variable.dimensions().isEmpty()
          && (coordinates.contains(name)
              || options.joinsAlong(name)
              || name.equalsIgnoreCase("time")
              || isTime(variable))) {
        labelled(conf, variable, options).ifPresent(axis -> scalars.putIfAbsent(name, axis));
      }
    }
    return scalars;
  }

  private static String[] words(Attributes attributes) {
    return attributes.text("coordinates").split("\\s+");
  }

  Hyperslab region() {
    return Hyperslab.whole(axes.stream().mapToLong(SourceAxis::length).toArray());
  }

  /** Times stay counts if one of them precedes the Gregorian reform, where it is cheap to look. */
  private static Decoder decoder(Configuration conf, Variable variable, SourceOptions options) {
    Element element = variable.storage().element();
    Decoder decoder = new Decoder(element, variable.attributes(), options);
    TimeUnits times = decoder.times().orElse(null);
    Hyperslab whole = Hyperslab.whole(variable.shape());
    if (times == null
        || times.calendar() != CfCalendar.STANDARD
        || (whole.rank() > 1 && times.isTimestamp(times.micros(0L)))
        || whole.cells() == 0
        || whole.cells() > SourceAxis.MAX_LABELS) {
      return decoder;
    }
    Decoder counting = Decoder.keepingCounts(element, variable.attributes(), options);
    try (RegionReader reader = new RegionReader(variable.storage(), conf, 0)) {
      Vector counts = counting.decode(reader.read(whole), (int) whole.cells());
      for (int i = 0; i < counts.length(); i++) {
        if (counts.get(i) instanceof Number count
            && times.inRange(count.doubleValue())
            && !times.isTimestamp(times.micros(count.doubleValue()))) {
          return counting;
        }
      }
    }
    return decoder;
  }

  private static Optional<SourceAxis> labelled(
      Configuration conf, Variable coordinate, SourceOptions options) {
    Hyperslab whole = Hyperslab.whole(coordinate.shape());
    long length = whole.cells();
    Decoder decoder = decoder(conf, coordinate, options);
    double bytes = (double) length * coordinate.storage().element().width();
    if (length == 0 || length > SourceAxis.MAX_LABELS || bytes > SourceErrors.maxChunkBytes()) {
      return Optional.empty();
    }
    try (RegionReader reader = new RegionReader(coordinate.storage(), conf, 0)) {
      Vector labels = decoder.decode(reader.read(whole), (int) length);
      return SourceAxis.canLabel(labels)
          ? Optional.of(
              new SourceAxis(Variable.leaf(coordinate.path()), length, labels, decoder.metadata()))
          : Optional.empty();
    }
  }

  private static boolean isTimeName(String name) {
    return name.toLowerCase(Locale.ROOT).startsWith("time");
  }

  private static boolean isTime(Variable coordinate) {
    Attributes declared = coordinate.attributes();
    return TimeUnits.isTime(declared.text(TimeUnits.UNITS)) || declared.text("axis").equals("T");
  }

  /** Files tell {@code t} from {@code T}, and one group's variable from another's; SQL does not. */
  private static String columnName(Variable variable, Set<String> taken) {
    String name = Variable.leaf(variable.path());
    for (int attempt = 1; !taken.add(name.toLowerCase(Locale.ROOT)); attempt++) {
      name = variable.path().replace('/', '_') + (attempt == 1 ? "" : "_" + attempt);
    }
    return name;
  }
}
