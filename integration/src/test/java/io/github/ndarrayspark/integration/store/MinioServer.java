package io.github.ndarrayspark.integration.store;

import io.github.ndarrayspark.integration.s3.S3Server;
import java.util.List;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.wait.strategy.Wait;
import org.testcontainers.utility.DockerImageName;

/** MinIO in a container of the local Docker engine. The image is {@code -Dminio.image}. */
final class MinioServer implements S3Server {
  private static final String DEFAULT_IMAGE = "minio/minio:RELEASE.2025-04-22T22-12-26Z";
  private static final int PORT = 9000;

  private final GenericContainer<?> container =
      new GenericContainer<>(
          DockerImageName.parse(System.getProperty("minio.image", DEFAULT_IMAGE)));

  MinioServer() {
    container.addEnv("MINIO_ROOT_USER", ACCESS_KEY);
    container.addEnv("MINIO_ROOT_PASSWORD", SECRET_KEY);
    container.setExposedPorts(List.of(PORT));
    container.setPortBindings(List.of("127.0.0.1::" + PORT));
    // MinIO takes a folder that it finds at start for a bucket.
    container.withCreateContainerCmdModifier(command -> command.withEntrypoint("sh"));
    container.setCommand("-c", "mkdir -p /data/" + BUCKET + " && exec minio server /data");
    container.setWaitStrategy(Wait.forHttp("/minio/health/ready").forPort(PORT));
    container.start();
  }

  @Override
  public int port() {
    return container.getMappedPort(PORT);
  }

  @Override
  public void close() {
    container.stop();
  }
}
