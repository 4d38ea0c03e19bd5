package io.github.ndarrayspark.connector.internal.csv;

import io.github.ndarrayspark.connector.internal.csv.Evidence.Example;
import io.github.ndarrayspark.connector.internal.csv.Evidence.Fit;
import io.github.ndarrayspark.connector.internal.csv.Evidence.Width;
import java.util.List;
import java.util.function.Supplier;

/** Tries every reading on a cell. */
final class Examiner {
  private static final Reading[] READINGS = Reading.values();

  private final TimeParser times;
  private final String delimiter;
  private final Numbers elements;

  Examiner(CsvOptions options) {
    this.times = new TimeParser(options);
    this.delimiter = options.arrayDelimiter();
    this.elements = Spelling.of(options).numbers() == Numbers.COMMA ? Numbers.COMMA : Numbers.PLAIN;
  }

  /** Adds a cell that is not blank to its column's evidence. */
  void examine(String text, Evidence evidence, Supplier<LinePlace> place) {
    if (MissingWords.has(text)) {
      evidence.missing++;
      evidence.fit(Reading.TEXT_ARRAY).miss(text, place);
      return;
    }
    boolean plain = Numbers.isUngrouped(text, '.');
    // Most cells are plain numbers, for which the costly readings are known without trying.
    boolean simple = plain && times.parsePatterns(text) == null;
    Width plainWidth = plain ? Width.ofNumber(text) : null;
    // Braces hold JSON as often as arrays, so they count only where the user says so.
    boolean braced = text.startsWith("{");
    boolean bracketed = braced || text.startsWith("[");
    List<Object> array =
        simple || (braced && !evidence.namedArray)
            ? null
            : ArrayText.parse(text, delimiter, elements);
    // A bare NULL among numbers must not turn them into arrays.
    if (array != null && !bracketed && array.stream().allMatch(ArrayText::isMissing)) {
      array = null;
    }
    TimeParser.Moment dayFirst = simple ? null : times.parse(text, true);
    TimeParser.Moment monthFirst = simple ? null : times.parse(text, false);
    int numeric = 0;
    for (Reading reading : READINGS) {
      Fit fit = evidence.fit(reading);
      Width width =
          switch (reading) {
            case BOOLEAN -> isBoolean(text) ? Width.INT : null;
            case PLAIN_NUMBER, POINT_NUMBER -> plain ? plainWidth : number(reading.numbers(), text);
            case COMMA_NUMBER ->
                plain ? groupedOnly(text, plainWidth) : number(Numbers.COMMA, text);
            case DAY_FIRST -> time(dayFirst);
            case MONTH_FIRST -> time(monthFirst);
            case NUMBER_ARRAY -> simple ? plainWidth : array(reading, array, 1, fit);
            case BOOLEAN_ARRAY, TEXT_ARRAY -> bracketed ? array(reading, array, 1, fit) : null;
          };
      if (width != null) {
        fit.width = fit.width.widest(width);
        numeric += reading == Reading.POINT_NUMBER || reading == Reading.COMMA_NUMBER ? 1 : 0;
        if (reading == Reading.POINT_NUMBER && !plain && text.indexOf(',') >= 0) {
          evidence.groupedFraction |= text.indexOf('.') >= 0;
          evidence.pairs |= text.indexOf(',', text.indexOf(',') + 1) == text.indexOf(',') + 3;
        }
      } else {
        fit.miss(text, place);
      }
    }
    evidence.cells++;
    evidence.nanos |=
        (dayFirst != null && dayFirst.nanos() > 0)
            || (monthFirst != null && monthFirst.nanos() > 0);
    evidence.padded |= simple && Numbers.isPadded(text);
    boolean marked = text.indexOf(',') >= 0 || (numeric == 2 && text.indexOf('.') >= 0);
    boolean twoDates = dayFirst != null && monthFirst != null && !dayFirst.equals(monthFirst);
    if (evidence.ambiguous == null && (twoDates || (numeric > 0 && marked))) {
      evidence.ambiguous = new Example(LinePlace.brief(text), place.get());
    }
  }

  static boolean isBoolean(String text) {
    return text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false");
  }

  /** Beside a decimal comma, a plain number's point can only be the one in 1.234. */
  private static Width groupedOnly(String text, Width plainWidth) {
    int point = text.indexOf('.');
    return point < 0 ? plainWidth : point == text.length() - 4 ? number(Numbers.COMMA, text) : null;
  }

  private static Width number(Numbers numbers, String text) {
    String canonical = numbers.canonical(text);
    return canonical == null ? null : Width.ofNumber(canonical);
  }

  private static Width time(TimeParser.Moment moment) {
    return moment == null ? null : moment.time() == null ? Width.DATE : Width.TIMESTAMP;
  }

  private Width array(Reading reading, List<?> array, int depth, Fit fit) {
    if (array == null) {
      return null;
    }
    fit.rank = Math.max(fit.rank, depth);
    Width widest = Width.INT;
    for (Object element : array) {
      Width width = Width.INT;
      if (element instanceof List<?> inner) {
        width = array(reading, inner, depth + 1, fit);
      } else if (element instanceof ArrayText.Item item) {
        width = item(reading, item);
      }
      if (width == null) {
        return null;
      }
      widest = widest.widest(width);
    }
    return widest;
  }

  private Width item(Reading reading, ArrayText.Item item) {
    if (reading != Reading.TEXT_ARRAY && ArrayText.isMissing(item)) {
      return Width.INT;
    } else if (reading == Reading.NUMBER_ARRAY) {
      return item.quoted() || Numbers.isPadded(item.text()) ? null : number(elements, item.text());
    }
    boolean fits =
        reading == Reading.TEXT_ARRAY ? item.quoted() : !item.quoted() && isBoolean(item.text());
    return fits ? Width.INT : null;
  }
}
