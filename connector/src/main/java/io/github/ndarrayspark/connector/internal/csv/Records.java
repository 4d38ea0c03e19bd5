package io.github.ndarrayspark.connector.internal.csv;

import com.univocity.parsers.common.TextParsingException;
import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import java.io.IOException;

/** The records of a text, without those in which every field is blank. */
final class Records implements AutoCloseable {
  private final CsvText text;
  private final CsvParser parser;
  private final LinePlace start;
  private boolean begun;
  private boolean ended;
  private long line;

  Records(CsvText text, CsvParserSettings settings, LinePlace start) {
    this.text = text;
    this.parser = new CsvParser(settings);
    this.start = start;
    this.line = text.skippedLines();
  }

  /** The next record's fields, none of them null; or null after the last. */
  String[] next() {
    while (!ended) {
      text.beginRecord();
      String[] fields = parse();
      if (fields == null
          || (fields.length > 1 && fields[fields.length - 1].contains(CsvText.END))
          || (fields[0].contains(CsvText.END) && !fields[0].equals(CsvText.END))) {
        throw start
            .atLine(line + 1)
            .error(
                "a quote is opened and never closed",
                "Close it, set multiLine = 'true' if fields span lines, or set quote = ''.");
      }
      ended = fields[0].equals(CsvText.END);
      line = parser.getContext().currentLine();
      for (int field = 0; !ended && field < fields.length; field++) {
        if (!fields[field].isBlank()) {
          return fields;
        }
      }
    }
    return null;
  }

  /** The last line of the latest record. */
  LinePlace place() {
    return start.atLine(line);
  }

  @Override
  public void close() {
    try {
      text.close();
    } catch (IOException e) {
      throw SourceErrors.unreadable(start.file(), e);
    }
  }

  private String[] parse() {
    try {
      if (!begun) {
        begun = true;
        parser.beginParsing(text);
      }
      String[] fields = parser.parseNext();
      for (int field = 0; fields != null && field < fields.length; field++) {
        fields[field] = fields[field] == null ? "" : fields[field];
      }
      return fields;
    } catch (TextParsingException | IllegalStateException failure) {
      throw explain(failure);
    }
  }

  private ArrayException explain(RuntimeException failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof ArrayException ours) {
        return ours;
      } else if (cause instanceof IOException io) {
        return SourceErrors.unreadable(start.file(), io);
      }
    }
    String problem = String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
    return problem.contains("Unescaped quote")
        ? start
            .atLine(line + 1)
            .error(
                "text follows a closing quote",
                "Double the quotes inside a field, set escape = '\\' if the file escapes them so,"
                    + " or set quote = ''.")
        : start
            .atLine(line + 1)
            .error(
                "the record cannot be parsed (" + problem + ")",
                "Check the options sep, maxColumns and maxCharsPerColumn.");
  }
}
