package io.github.ndarrayspark.benchmarks;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/** The results of a run, as Markdown. */
final class Report {
  private final List<Result> results = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();

  void add(Result result) {
    results.add(result);
  }

  void note(String text) {
    notes.add(text);
  }

  List<Result> results() {
    return results;
  }

  String markdown() {
    StringBuilder text = new StringBuilder();
    text.append("| Work | Ours | Peer | Theirs | Ratio | Target |\n|---|---|---|---|---|---|\n");
    results.forEach(result -> text.append(line(result)).append('\n'));
    text.append('\n');
    notes.forEach(note -> text.append("- ").append(note).append('\n'));
    return text.toString();
  }

  static String line(Result result) {
    boolean speedup = result.sense() == Result.Sense.SPEEDUP;
    String target =
        Double.isNaN(result.target())
            ? ""
            : "%s %sx: %s"
                .formatted(
                    speedup ? "at least" : "at most",
                    BigDecimal.valueOf(result.target()).stripTrailingZeros().toPlainString(),
                    result.missesTarget() ? "**missed**" : "met");
    return "| %s | %s | %s | %s | %sx %s | %s |"
        .formatted(
            result.work(),
            result.ours(),
            result.peerName(),
            result.peer(),
            Measure.show(result.ratio()),
            speedup ? "as fast" : "as much",
            target);
  }
}
