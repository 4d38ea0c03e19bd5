package io.github.ndarrayspark.format.internal.scan;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.format.internal.file.FileRanges;
import io.github.ndarrayspark.format.internal.filter.ColumnRange;
import io.github.ndarrayspark.format.internal.log.DataFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RivalsTest {
  private record Span(long first, long last, DataFile file) {}

  @Test
  void findsWhatComparingEveryPairFinds() {
    Random random = new Random(8);
    List<Span> spans = new ArrayList<>();
    for (int run = 0; run < 12; run++) {
      long first = random.nextInt(20_000);
      for (int left = random.nextInt(300); left >= 0; left--, first += 10) {
        spans.add(new Span(first, first + 9, file(spans.size(), run, first)));
      }
    }
    Rivals rivals = new Rivals(spans.stream().map(Span::file).toList(), 1);

    int contested = 0;
    for (Span span : spans) {
      List<DataFile> expected =
          spans.stream()
              .filter(
                  other ->
                      other.file.run() > span.file.run()
                          && other.first <= span.last
                          && span.first <= other.last)
              .map(Span::file)
              .toList();
      assertThat(rivals.of(List.of(span.file))).isEqualTo(expected);
      contested += expected.isEmpty() ? 0 : 1;
    }
    assertThat(contested).isBetween(1, spans.size() - 1);
  }

  private static DataFile file(int number, long run, long first) {
    byte[] ranges = FileRanges.write(Map.of(0, ColumnRange.of(first, first + 9)));
    long never = DataFile.NEVER;
    return new DataFile(
        "data/" + number, 9, 1, 0, run, 10, 1, 2, run, run, never, never, never, false, ranges);
  }
}
