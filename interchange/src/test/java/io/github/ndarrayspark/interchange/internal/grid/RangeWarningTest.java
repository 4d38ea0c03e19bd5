package io.github.ndarrayspark.interchange.internal.grid;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.interchange.internal.base.SourceOptions;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RangeWarningTest {
  @ParameterizedTest
  @CsvSource({"100, true, true", "3, true, false", "100, false, false"})
  void warnsOnlyIfTheRangeLeavesNothing(long lowest, String heeded, boolean warns) {
    long[] shape = {2, 2};
    Element bytes = new Element(Element.Kind.INT, 1, false);
    Variable variable =
        new Variable(
            "v",
            List.of("y", "x"),
            shape,
            new Attributes(Map.of("valid_min", List.of(lowest))),
            () -> new InlineChunks(bytes, shape, new byte[1], new byte[] {0, 1, 2, 3}));

    Optional<String> warning =
        RangeWarning.of(
            new Configuration(), variable, SourceOptions.of(Map.of("valid_range", heeded)));

    assertThat(warning.filter(text -> text.contains("valid_range = 'false'")).isPresent())
        .isEqualTo(warns);
  }
}
