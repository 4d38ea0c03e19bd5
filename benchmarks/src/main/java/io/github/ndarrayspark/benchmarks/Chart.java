package io.github.ndarrayspark.benchmarks;

import java.util.Arrays;
import java.util.List;

/** Draws each result as a bar on a logarithmic axis: to the right where we are ahead. */
final class Chart {
  private static final int LABELS = 520;
  private static final int PLOT = 520;
  private static final int MARGIN = 56;
  private static final int ROW = 20;

  private final int lowest;
  private final int highest;

  private Chart(List<Result> results) {
    double[] powers = results.stream().mapToDouble(result -> log2(result.advantage())).toArray();
    lowest = (int) Math.floor(Math.min(0, Arrays.stream(powers).min().orElse(0)));
    highest = (int) Math.ceil(Math.max(1, Arrays.stream(powers).max().orElse(0)));
  }

  static String svg(List<Result> results) {
    return new Chart(results).draw(results);
  }

  private String draw(List<Result> results) {
    int bottom = MARGIN + ROW * results.size();
    StringBuilder svg = new StringBuilder();
    svg.append(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d %d' font-family='sans-serif' font-size='12'>\n"
            .formatted(LABELS + PLOT + MARGIN, bottom + ROW));
    svg.append("<rect width='100%' height='100%' fill='white'/>\n");
    svg.append(text(LABELS + PLOT / 2, ROW, "middle", "The peer's time or bytes over ours"));
    for (int power = lowest; power <= highest; power++) {
      svg.append(rectangle(x(power), MARGIN - 4, 1, bottom - MARGIN + 4, "#ccc"));
      String tick = power < 0 ? "1/" + (1L << -power) : (1L << power) + "x";
      svg.append(text(x(power), MARGIN - 10, "middle", tick));
    }
    int y = MARGIN;
    for (Result result : results) {
      int end = x(log2(result.advantage()));
      String colour = end >= x(0) ? "#2b6cb0" : "#dd6b20";
      svg.append(text(LABELS - 8, y + 13, "end", result.work() + " / " + result.peerName()));
      svg.append(rectangle(Math.min(end, x(0)), y + 2, Math.abs(end - x(0)), ROW - 5, colour));
      svg.append(
          text(Math.max(end, x(0)) + 5, y + 13, "start", Measure.show(result.advantage()) + "x"));
      y += ROW;
    }
    return svg.append("</svg>\n").toString();
  }

  private int x(double power) {
    return LABELS + (int) Math.round(PLOT * (power - lowest) / (highest - lowest));
  }

  private static double log2(double value) {
    return Math.log(value) / Math.log(2);
  }

  private static String rectangle(int x, int y, int width, int height, String colour) {
    return "<rect x='%d' y='%d' width='%d' height='%d' fill='%s'/>\n"
        .formatted(x, y, width, height, colour);
  }

  private static String text(int x, int y, String anchor, String text) {
    return "<text x='%d' y='%d' text-anchor='%s'>%s</text>\n"
        .formatted(x, y, anchor, text.replace("&", "&amp;").replace("<", "&lt;"));
  }
}
