package io.github.ndarrayspark.integration.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.log.ArrayLog;
import io.github.ndarrayspark.format.internal.log.Logs;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.log.Vacuum;
import io.github.ndarrayspark.integration.s3.FaultProxy;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.util.VersionInfo;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Commits through each release of S3A, in a JVM with the jars that .ci/hadoop-releases fetched. */
@Tag("slow")
class HadoopReleasesTest {
  private static final String OLD_STORE = "old-store";

  @AfterEach
  void mend() {
    S3.proxy().reset();
  }

  @ParameterizedTest
  @ValueSource(strings = {"3.3.4", "3.3.5", "3.3.6", "3.4.0", "3.4.1", "3.4.2", "3.4.3", "3.5.0"})
  void racingCommitsEachLandOnce(String release) throws Exception {
    Path jars = Path.of(System.getProperty("project.root"), "target", "hadoop", release);
    String classPath = System.getProperty("java.class.path");
    assumeTrue(Files.isDirectory(jars), "run .ci/hadoop-releases first");
    assumeTrue(
        release.startsWith("3.3") == classPath.contains("aws-java-sdk-s3"),
        "the build for Spark 3.5 has the SDK of Hadoop 3.3, and the others that of later releases");
    S3.proxy()
        .inject(
            request ->
                request.isConditional() && request.target().contains(OLD_STORE)
                    ? FaultProxy.Fault.STATUS_501
                    : FaultProxy.Fault.NONE);
    ProcessBuilder builder =
        new ProcessBuilder(
            Jvm.command(Client.class.getName(), List.of(S3.newFolder(), "" + S3.proxy().port())));
    builder
        .environment()
        .put(
            "CLASSPATH",
            jars.resolve("*")
                + File.pathSeparator
                + classPath.replaceAll("hadoop-(aws|client-\\w+)-[\\d.]+jar", "none.jar"));

    try (Jvm client = Jvm.start(builder, Duration.ofMinutes(2))) {
      assertThat(client.finish()).contains("Hadoop " + release);
    }
  }

  static final class Client {
    public static void main(String[] arguments) throws IOException {
      Place place = Place.from(arguments);
      commitsWithoutConditionsOnlyForASingleWriter(place);
      Storage storage = place.storage("array");
      try (OutputStream out = storage.create("data/file")) {
        out.write(new byte[] {1, 2, 3});
      }
      assertThat(storage.read("data/file", 3, 1, 2)).containsExactly(2, 3);

      Snapshot base = Logs.create(ArrayLog.unshared(storage));
      List<String> names = IntStream.range(0, 8).mapToObj(i -> "file" + i).toList();
      names.stream()
          .map(
              name ->
                  CompletableFuture.supplyAsync(
                      () -> ArrayLog.unshared(storage).commit(base, Logs.append(name)),
                      task -> new Thread(task).start()))
          .toList()
          .forEach(CompletableFuture::join);
      Vacuum.of(ArrayLog.unshared(storage)).scrub();

      assertThat(Logs.names(ArrayLog.unshared(storage).latest()))
          .containsExactlyInAnyOrderElementsOf(names);
      System.out.println("Hadoop " + VersionInfo.getVersion());
    }

    private static void commitsWithoutConditionsOnlyForASingleWriter(Place place) {
      Configuration configuration = S3.configuration(place.s3Port());
      Storage storage = Storage.at(place.folder() + "/" + OLD_STORE, configuration);
      assertThatThrownBy(() -> storage.createIfAbsent("file", new byte[1]))
          .hasMessageContainingAll("NDARRAY_UNSUPPORTED", Storage.SINGLE_WRITER);
      configuration.setBoolean(Storage.SINGLE_WRITER, true);
      assertThat(storage.createIfAbsent("file", new byte[1])).isTrue();
      assertThat(storage.createIfAbsent("file", new byte[1])).isFalse();
    }

    private Client() {}
  }
}
