package io.github.ndarrayspark.integration.store;

import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.integration.s3.FaultProxy;
import io.github.ndarrayspark.integration.s3.S3ProxyServer;
import io.github.ndarrayspark.integration.s3.S3Server;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileUtil;

/** The S3 server that all tests in a JVM share, reached through a {@link FaultProxy}. */
public final class S3 {
  private static final AtomicInteger FOLDERS = new AtomicInteger();
  private static FaultProxy proxy;

  private S3() {}

  /** Starts S3Proxy, or MinIO under {@code -Ds3=minio}, on first use. It stops with the JVM. */
  public static synchronized FaultProxy proxy() {
    if (proxy == null) {
      try {
        Path folder = Files.createTempDirectory("ndarray-s3");
        S3Server server =
            switch (System.getProperty("s3", "s3proxy")) {
              case "s3proxy" -> S3ProxyServer.start(folder, "-XX:TieredStopAtLevel=1");
              case "minio" -> new MinioServer();
              default -> throw new IllegalArgumentException("Give -Ds3=s3proxy or -Ds3=minio");
            };
        Runtime.getRuntime()
            .addShutdownHook(
                new Thread(
                    () -> {
                      server.close();
                      FileUtil.fullyDelete(folder.toFile());
                    }));
        proxy = new FaultProxy(server.port());
      } catch (IOException | InterruptedException e) {
        throw new IllegalStateException(e);
      }
    }
    return proxy;
  }

  /** A location that no other test uses. */
  public static String newFolder() {
    return "s3a://" + S3Server.BUCKET + "/folder" + FOLDERS.incrementAndGet();
  }

  /** The settings for a port, with short retries so that lasting faults end a test soon. */
  public static Map<String, String> settings(int port) {
    Map<String, String> settings = new HashMap<>(S3Server.settings(port));
    settings.put("fs.s3a.attempts.maximum", "2");
    settings.put("fs.s3a.retry.limit", "1");
    settings.put("fs.s3a.retry.interval", "10ms");
    settings.put("fs.s3a.retry.throttle.limit", "2");
    settings.put("fs.s3a.retry.throttle.interval", "10ms");
    return settings;
  }

  public static Configuration configuration(int port) {
    Configuration configuration = new Configuration();
    settings(port).forEach(configuration::set);
    return configuration;
  }

  public static Configuration configuration() {
    return configuration(proxy().port());
  }

  public static Storage newStorage() {
    return Storage.at(newFolder(), configuration());
  }
}
