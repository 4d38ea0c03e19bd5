package io.github.ndarrayspark.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.ndarrayspark.testing.TestSpark;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/**
 * What a release made public is still there. {@code -Drelease=NAME} first lists today's API in
 * {@code config/api/NAME-java.txt}.
 */
class ReleasedApiTest {
  private static final Path LISTINGS = TestSpark.projectRoot().resolve("config/api");

  @Test
  void everyReleasedMemberAndFunctionRemains() throws IOException {
    assumeTrue(TestSpark.session().version().startsWith("4.3."), "Listings have Spark 4.3's types");
    Set<String> present = PublicApi.lines();
    if (System.getProperty("release") != null) {
      Files.write(LISTINGS.resolve(System.getProperty("release") + "-java.txt"), present);
    }

    List<String> released = new ArrayList<>();
    try (DirectoryStream<Path> listings = Files.newDirectoryStream(LISTINGS, "*-java.txt")) {
      for (Path listing : listings) {
        released.addAll(Files.readAllLines(listing));
      }
    }

    assertThat(released).isNotEmpty();
    assertThat(released.stream().filter(line -> !present.contains(line))).as("gone").isEmpty();
  }
}
