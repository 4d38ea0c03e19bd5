package io.github.ndarrayspark.examples.shell;

import io.github.ndarrayspark.extensions.internal.parser.SqlScript;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.jline.reader.EOFError;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.ParsedLine;
import org.jline.reader.Parser;
import org.jline.reader.UserInterruptException;
import org.jline.reader.impl.DefaultParser;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;

/** The interactive shell: line editing, history, and Ctrl-C to cancel a query. */
final class Prompt {
  private static final Set<String> EXIT = Set.of("exit", "quit", "\\q");
  private static final String HELP =
      "End a statement with a semicolon. Ctrl-C cancels; Ctrl-D or exit leaves.\n"
          + "Try: SELECT ARRAY[[1, 2], [3, 4]][:, 1] * 10;   SHOW ARRAYS;";

  private Prompt() {}

  static void run(StatementRunner runner, Streams streams) throws IOException {
    try (Terminal terminal = TerminalBuilder.builder().system(true).dumb(true).build()) {
      terminal.handle(Terminal.Signal.INT, signal -> runner.cancel());
      LineReader reader =
          LineReaderBuilder.builder()
              .terminal(terminal)
              .parser(Prompt::requireSemicolon)
              .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
              .option(LineReader.Option.INSERT_TAB, true)
              .variable(LineReader.SECONDARY_PROMPT_PATTERN, "      -> ")
              .variable(
                  LineReader.HISTORY_FILE,
                  Path.of(System.getProperty("user.home"), ".ndarray_sql_history"))
              .build();
      streams.err().println(HELP);
      for (String input = read(reader); !EXIT.contains(command(input)); input = read(reader)) {
        long start = System.nanoTime();
        if (command(input).equals("help")) {
          streams.err().println(HELP);
        } else if (!input.isBlank() && runner.runScript(input, Optional.empty())) {
          streams.err().printf(Locale.ROOT, "Done in %.2f s%n", (System.nanoTime() - start) / 1e9);
        }
      }
    }
  }

  private static String read(LineReader reader) {
    try {
      return reader.readLine("ndarray> ");
    } catch (UserInterruptException e) {
      return "";
    } catch (EndOfFileException e) {
      return "exit";
    }
  }

  private static ParsedLine requireSemicolon(
      String input, int cursor, Parser.ParseContext context) {
    boolean command = EXIT.contains(command(input)) || command(input).equals("help");
    if (context == Parser.ParseContext.ACCEPT_LINE
        && !command
        && SqlScript.of(input).rest().isPresent()) {
      throw new EOFError(-1, cursor, "The statement has no semicolon yet");
    }
    return new DefaultParser().escapeChars(null).parse(input, cursor, context);
  }

  private static String command(String input) {
    return input.replace(";", "").strip().toLowerCase(Locale.ROOT);
  }
}
