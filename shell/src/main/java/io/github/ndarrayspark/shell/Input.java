package io.github.ndarrayspark.shell;

import io.github.ndarrayspark.extensions.internal.parser.SqlScript;
import java.util.Locale;
import java.util.Set;
import org.jline.reader.EOFError;
import org.jline.reader.ParsedLine;
import org.jline.reader.impl.DefaultParser;

/** Tells when typed text is ready to run, and cuts it into the words that are completed. */
final class Input extends DefaultParser {
  private static final Set<String> EXIT = Set.of("exit", "quit", "\\q");

  Input() {
    setEscapeChars(null);
    setQuoteChars(new char[0]);
  }

  static boolean isExit(String input) {
    return EXIT.contains(command(input));
  }

  static boolean isHelp(String input) {
    return command(input).equals("help");
  }

  @Override
  public ParsedLine parse(String input, int cursor, ParseContext context) {
    if (context == ParseContext.ACCEPT_LINE
        && !isExit(input)
        && !isHelp(input)
        && SqlScript.of(input).rest().isPresent()) {
      throw new EOFError(-1, cursor, "The statement has no semicolon yet");
    }
    return super.parse(input, cursor, context);
  }

  @Override
  public boolean isDelimiterChar(CharSequence buffer, int position) {
    char c = buffer.charAt(position);
    return !Character.isLetterOrDigit(c) && c != '_';
  }

  private static String command(String input) {
    return input.replace(";", "").strip().toLowerCase(Locale.ROOT);
  }
}
