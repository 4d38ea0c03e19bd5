package io.github.ndarrayspark.connector.internal.csv;

import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gathers numbered columns such as BidPrice0 to BidPrice9 into one, where the first stood. */
final class Folding {
  private static final Logger LOG = LoggerFactory.getLogger(Folding.class);

  /** A name's last number, as in {@code Bid1}, {@code bid_1_size} and {@code asks[0].price}. */
  private static final Pattern NUMBERED =
      Pattern.compile(
          "(?<before>.*?[^\\d_. \\[(])??[_. \\[(]?(?<number>\\d{1,9})[\\])]?"
              + "(?<gap>[_. -]*)(?<after>\\D*)");

  private Folding() {}

  /** The result's columns, without types. */
  static List<CsvColumn> columns(List<String> header, CsvOptions options) {
    Spelling spelling = Spelling.of(options);
    List<String> cycle = options.names(CsvOptions.FOLD_REPEATING);
    if (!cycle.isEmpty()) {
      return repeating(header, cycle, spelling);
    }
    Map<String, CsvColumn> folds = new HashMap<>();
    groups(header, options)
        .forEach(
            (stem, sources) -> {
              CsvColumn column = new CsvColumn(stem, sources, true, null, spelling);
              sources.forEach(source -> folds.put(source, column));
            });
    return header.stream()
        .map(
            name ->
                folds.getOrDefault(name, new CsvColumn(name, List.of(name), false, null, spelling)))
        .distinct()
        .toList();
  }

  private static Map<String, List<String>> groups(List<String> header, CsvOptions options) {
    Map<String, List<String>> numbered = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    for (String name : header) {
      Matcher parts = NUMBERED.matcher(name);
      if (parts.matches() && !stem(parts).isEmpty()) {
        numbered.computeIfAbsent(stem(parts), stem -> new ArrayList<>()).add(name);
      }
    }
    numbered.values().forEach(names -> names.sort(Comparator.comparingInt(Folding::number)));
    String choice = options.text(CsvOptions.FOLD_COLUMNS).orElse("false");
    if (choice.equalsIgnoreCase("false")) {
      return Map.of();
    } else if (choice.equalsIgnoreCase("true")) {
      // Names such as pm10 and pm25 are not a series.
      numbered.values().removeIf(names -> names.size() < 2 || number(names.get(0)) > 1);
      // Nor are ret_1d and ret_5d, unless nothing else can have been meant.
      if (numbered.values().stream().anyMatch(Folding::isUnbroken)) {
        numbered
            .values()
            .removeIf(names -> !isUnbroken(names) && !names.get(0).matches(".*\\d[\\])]?"));
      } else if (numbered.isEmpty()) {
        LOG.warn(
            "fold_columns finds no series numbered from 0 or 1 in {}. Name its stem, or use fold_repeating.",
            header);
      }
    } else {
      List<String> stems = options.names(CsvOptions.FOLD_COLUMNS);
      if (!stems.stream().allMatch(numbered::containsKey)) {
        throw options.badOption(CsvOptions.FOLD_COLUMNS, "'true', or some of " + numbered.keySet());
      }
      numbered.keySet().removeIf(stem -> stems.stream().noneMatch(stem::equalsIgnoreCase));
    }
    numbered.forEach((stem, names) -> check(stem, names, header));
    return numbered;
  }

  private static void check(String stem, List<String> names, List<String> header) {
    for (int i = 1; i < names.size(); i++) {
      if (number(names.get(i)) != number(names.get(i - 1)) + 1) {
        throw SourceErrors.invalid(
            ("Cannot fold `%s`: `%s` follows `%s`, so elements would lose their places."
                    + " Add the missing column, or name the other stems in fold_columns.")
                .formatted(stem, names.get(i), names.get(i - 1)));
      }
    }
    if (header.stream().anyMatch(stem::equalsIgnoreCase)) {
      throw SourceErrors.invalid(
          ("Cannot fold %s into `%s`, which is a column already."
                  + " Rename it, or name the other stems in fold_columns.")
              .formatted(names, stem));
    }
  }

  private static List<CsvColumn> repeating(
      List<String> header, List<String> cycle, Spelling spelling) {
    if (header.size() % cycle.size() != 0) {
      throw SourceErrors.invalid(
          "fold_repeating names %d columns, which do not divide the file's %d. Name one whole round."
              .formatted(cycle.size(), header.size()));
    }
    List<CsvColumn> columns = new ArrayList<>();
    for (int first = 0; first < cycle.size(); first++) {
      List<String> sources =
          IntStream.iterate(first, at -> at < header.size(), at -> at + cycle.size())
              .mapToObj(header::get)
              .toList();
      columns.add(new CsvColumn(cycle.get(first), sources, true, null, spelling));
    }
    return columns;
  }

  /** The name without its number. What stood apart around it is joined by an underscore. */
  private static String stem(Matcher parts) {
    String before = Objects.toString(parts.group("before"), "");
    String after = parts.group("after");
    boolean apart = (before + parts.group("number") + after).length() < parts.group().length();
    return before + (apart && !before.isEmpty() && !after.isEmpty() ? "_" : "") + after;
  }

  private static boolean isUnbroken(List<String> names) {
    return number(names.get(names.size() - 1)) - number(names.get(0)) == names.size() - 1;
  }

  private static int number(String name) {
    Matcher parts = NUMBERED.matcher(name);
    return parts.matches() ? Integer.parseInt(parts.group("number")) : -1;
  }
}
