package io.github.ndarrayspark.interchange.internal.grid;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * The variables to read, all on one grid.
 *
 * @param widest the variable whose dimensions the array takes
 * @param values the variables that become attributes
 */
record VariableChoice(Variable widest, List<Variable> values) {
  private static final List<String> BOUNDS_SUFFIXES = List.of("_bnds", "_bounds");

  /** Finds the named variables or, without names, those that hold the file's data. */
  static VariableChoice of(String file, List<Variable> all, List<String> names) {
    List<Variable> chosen =
        names.isEmpty()
            ? data(file, all)
            : names.stream().map(name -> named(file, all, name)).distinct().toList();
    Variable widest = chosen.get(0);
    for (Variable variable : chosen) {
      widest = variable.shape().length > widest.shape().length ? variable : widest;
    }
    List<Variable> values = new ArrayList<>();
    for (Variable variable : chosen) {
      if (!variable.fitsIn(widest)) {
        throw SourceErrors.invalid(
            ("%s and %s in %s lie on different grids. Name variables of one grid, as in"
                    + " NDARRAY_READ(path, ['%s']) or with the option variables = '%4$s'."
                    + " The file holds: %s.")
                .formatted(widest, variable, file, widest.path(), list(all)));
      }
      values.add(variable);
    }
    if (names.isEmpty()) {
      int rank = widest.shape().length;
      values.sort(Comparator.comparing(variable -> variable.shape().length < rank));
    }
    return new VariableChoice(widest, values);
  }

  /**
   * For each file that has any of the named variables, those that it has. A coordinate alone, which
   * files of other variables have too, is no reason to read one.
   */
  static Map<String, List<String>> share(Map<String, List<Variable>> files, List<String> names) {
    Map<String, List<String>> shares = new LinkedHashMap<>();
    Map<String, List<String>> withData = new LinkedHashMap<>();
    files.forEach(
        (file, all) -> {
          List<String> held = names.stream().filter(name -> find(all, name).isPresent()).toList();
          if (names.isEmpty() || !held.isEmpty()) {
            shares.put(file, held);
          }
          if (held.stream().anyMatch(name -> !named(file, all, name).isCoordinate())) {
            withData.put(file, held);
          }
        });
    for (String name : names) {
      if (shares.values().stream().noneMatch(held -> held.contains(name))) {
        String first = files.keySet().iterator().next();
        throw missing(first, files.get(first), name);
      }
    }
    return withData.isEmpty() ? shares : withData;
  }

  /** Leaves out what only describes other variables, unless the file holds nothing else. */
  private static List<Variable> data(String file, List<Variable> all) {
    if (all.isEmpty()) {
      throw SourceErrors.invalid(file + " holds no variables. Check the path.");
    }
    Set<String> bounds = new HashSet<>();
    for (Variable variable : all) {
      bounds.add(variable.attributes().text("bounds"));
      bounds.add(variable.attributes().text("climatology"));
      BOUNDS_SUFFIXES.forEach(suffix -> bounds.add(Variable.leaf(variable.path()) + suffix));
    }
    List<Variable> data =
        all.stream()
            .filter(variable -> variable.shape().length > 0 && !variable.isCoordinate())
            .filter(variable -> !bounds.contains(Variable.leaf(variable.path())))
            .toList();
    return data.isEmpty() ? all : data;
  }

  private static Variable named(String file, List<Variable> all, String name) {
    return find(all, name).orElseThrow(() -> missing(file, all, name));
  }

  private static Optional<Variable> find(List<Variable> all, String name) {
    String wanted = name.startsWith("/") ? name.substring(1) : name;
    List<Predicate<String>> spellings =
        List.of(
            wanted::equals,
            wanted::equalsIgnoreCase,
            path -> Variable.leaf(path).equalsIgnoreCase(wanted));
    for (var spelling : spellings) {
      List<Variable> found = all.stream().filter(each -> spelling.test(each.path())).toList();
      if (found.size() == 1) {
        return Optional.of(found.get(0));
      }
    }
    return Optional.empty();
  }

  private static ArrayException missing(String file, List<Variable> all, String name) {
    return SourceErrors.invalid(
        "%s has no variable `%s`, or has several. Use one of: %s."
            .formatted(file, name, list(all)));
  }

  private static String list(List<Variable> variables) {
    return variables.stream().map(Variable::toString).collect(Collectors.joining(", "));
  }
}
