package io.github.ndarrayspark.habits.twin;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/**
 * Random sequences of ordinary statements give on arrays what they give on lists of the same rows.
 * {@code -Dtwin.statements=20000} runs more of them, and {@code -Dtwin.seed} others.
 */
class TwinTest {
  private static final int EPISODE = 100;

  @Test
  void everyAnswerIsTheTwins() {
    int wanted = Integer.getInteger("twin.statements", 80);
    long first = Long.getLong("twin.seed", 0);
    List<String> failures = new ArrayList<>();
    int done = 0;
    long seed = first;
    for (; done < wanted && failures.size() < 3; seed++) {
      try (Episode episode = new Episode(seed)) {
        done += episode.run(Math.min(EPISODE, wanted));
      } catch (AssertionError e) {
        failures.add("Seed " + seed + ": " + e.getMessage());
      }
    }
    System.out.printf("%d statements agreed, with seeds %d to %d%n", done, first, seed - 1);
    assertThat(failures).withFailMessage(() -> String.join("\n\n", failures)).isEmpty();
  }
}
