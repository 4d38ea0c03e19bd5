package io.github.ndarrayspark.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Document;

class HarnessTest {
  @TempDir Path scratch;

  private Bench bench() {
    return new Bench(Options.parse("--quick", "--scratch", scratch.toString()));
  }

  @Test
  void orderReversesFromRoundToRound() throws Exception {
    List<String> order = new ArrayList<>();

    bench().race("w").ours(() -> order.add("a")).peer("p", () -> order.add("b")).run();

    assertThat(order).containsExactly("a", "b", "b", "a", "a", "b");
  }

  @Test
  void differentAnswersStopTheRace() {
    Race race = bench().race("sum").ours(() -> 1L).peer("other", () -> 2L);

    assertThatThrownBy(race::run).hasMessage("sum: other answered 2, but ndarray first answered 1");
  }

  @Test
  void onlyFloatsMayDifferALittle() {
    Row row = RowFactory.create(1L, 0.3);

    assertThat(Answers.same(List.of(row), List.of(List.of(1, 0.1 + 0.2)), 1e-9)).isTrue();
    assertThat(Answers.same(Long.MAX_VALUE, Long.MAX_VALUE - 1, 1e-9)).isFalse();
    assertThat(Answers.same(Double.POSITIVE_INFINITY, 1.0, 1e-9)).isFalse();
    assertThat(Answers.same(row, RowFactory.create(1L), 1e-9)).isFalse();
  }

  @Test
  void dataIsGeneratedOnceUnlessThatFailed() throws Exception {
    Bench.Generator failing =
        path -> {
          Files.writeString(path, "half");
          throw new IOException("disk full");
        };
    assertThatThrownBy(() -> bench().cached("data", failing)).hasMessage("disk full");

    bench().cached("data", path -> Files.writeString(path, "whole"));

    assertThat(bench().cached("data", failing)).hasContent("whole");
  }

  @Test
  void lossesAreReportedAndDrawn() throws Exception {
    Bench bench = bench();
    bench.size("a < b", 800, "Parquet", 1000, 0.7);
    Report report = bench.finish();
    byte[] svg = Chart.svg(report.results()).getBytes(StandardCharsets.UTF_8);

    Document chart =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(new ByteArrayInputStream(svg));

    assertThat(report.markdown())
        .contains(
            "| a < b | 800 B | Parquet | 1,000 B | 0.80x as much | at most 0.7x: **missed** |");
    assertThat(chart.getDocumentElement().getTextContent()).contains("a < b / Parquet", "1.25x");
  }

  @Test
  void medianIgnoresAnOutlier() {
    assertThat(Measure.of(new double[] {3, 900, 1, 2}, "ms")).hasToString("2.50 ms (1.00 to 900)");
  }
}
