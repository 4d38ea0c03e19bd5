package io.github.ndarrayspark.shell;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.UserInterruptException;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;

/** The interactive shell: line editing, history, completion, and Ctrl-C to cancel a query. */
final class Prompt {

  private static final String HELP =
      """
      End a statement with a semicolon. Tab completes, Ctrl-R searches the history,
      Ctrl-C cancels, and Ctrl-D or exit leaves.
      Try: SELECT ARRAY[[1, 2], [3, 4]][:, 1] * 10;   SHOW ARRAYS;""";

  private Prompt() {}

  static void run(StatementRunner runner, Names names, Streams streams) throws IOException {
    try (Terminal terminal = TerminalBuilder.builder().system(true).dumb(true).build()) {
      terminal.handle(Terminal.Signal.INT, signal -> runner.cancel());
      LineReader reader =
          LineReaderBuilder.builder()
              .terminal(terminal)
              .parser(new Input())
              .completer(names)
              .option(LineReader.Option.CASE_INSENSITIVE, true)
              .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
              .option(LineReader.Option.INSERT_TAB, true)
              .variable(LineReader.SECONDARY_PROMPT_PATTERN, "      -> ")
              .variable(
                  LineReader.HISTORY_FILE,
                  Path.of(System.getProperty("user.home"), ".ndarray_sql_history"))
              .build();
      streams.err().println(HELP);
      for (String input = read(reader); !Input.isExit(input); input = read(reader)) {
        long start = System.nanoTime();
        if (Input.isHelp(input)) {
          streams.err().println(HELP);
        } else if (!input.isBlank() && runner.runScript(input, Optional.empty())) {
          streams.err().printf(Locale.ROOT, "Done in %.2f s%n", (System.nanoTime() - start) / 1e9);
        }
        names.forget();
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
}
