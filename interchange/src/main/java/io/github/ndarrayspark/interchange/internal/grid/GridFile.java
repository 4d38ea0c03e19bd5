package io.github.ndarrayspark.interchange.internal.grid;

import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.interchange.internal.base.Region;
import io.github.ndarrayspark.interchange.internal.base.SourceAxis;
import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import io.github.ndarrayspark.interchange.internal.base.SourceOptions;
import io.github.ndarrayspark.interchange.internal.cf.CfCalendar;
import io.github.ndarrayspark.interchange.internal.cf.TimeUnits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;

/**
 * The chosen variables of one file.
 *
 * @param timeAxis the axis along which this file joins others, or -1
 */
public record GridFile(
    String file,
    List<SourceAxis> axes,
    List<Field> fields,
    List<GridColumn> columns,
    int timeAxis,
    SideVariables side) {

  /** Chooses among a file's variables, and reads the coordinates that label their dimensions. */
  public static GridFile of(
      Configuration conf, String file, List<Variable> all, SourceOptions options) {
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
      if (timeAxis < 0 && isTime(name, coordinate)) {
        timeAxis = axis;
      }
    }

    Set<String> names = new HashSet<>();
    axes.forEach(axis -> names.add(axis.name().toLowerCase(Locale.ROOT)));
    List<Field> fields = new ArrayList<>();
    List<GridColumn> columns = new ArrayList<>();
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
    }
    SideVariables side = new SideVariables(conf, all, read, axes, options.variables().isEmpty());
    return new GridFile(file, axes, fields, columns, timeAxis, side);
  }

  Region region() {
    return Region.whole(axes.stream().mapToLong(SourceAxis::length).toArray());
  }

  /** Times stay counts if one of them precedes the Gregorian reform, where it is cheap to look. */
  private static Decoder decoder(Configuration conf, Variable variable, SourceOptions options) {
    Element element = variable.storage().element();
    Decoder decoder = new Decoder(element, variable.attributes(), options);
    TimeUnits times = decoder.times().orElse(null);
    Region whole = Region.whole(variable.shape());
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
    long length = coordinate.shape()[0];
    Decoder decoder = decoder(conf, coordinate, options);
    double bytes = (double) length * coordinate.storage().element().width();
    if (length == 0 || length > SourceAxis.MAX_LABELS || bytes > SourceErrors.maxChunkBytes()) {
      return Optional.empty();
    }
    try (RegionReader reader = new RegionReader(coordinate.storage(), conf, 0)) {
      Vector labels = decoder.decode(reader.read(Region.whole(length)), (int) length);
      return SourceAxis.canLabel(labels)
          ? Optional.of(
              new SourceAxis(Variable.leaf(coordinate.path()), length, labels, decoder.metadata()))
          : Optional.empty();
    }
  }

  private static boolean isTime(String name, Optional<Variable> coordinate) {
    return name.toLowerCase(Locale.ROOT).startsWith("time")
        || coordinate
            .map(Variable::attributes)
            .filter(
                each ->
                    TimeUnits.isTime(each.text(TimeUnits.UNITS)) || each.text("axis").equals("T"))
            .isPresent();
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
