package io.github.ndarrayspark.integration.s3;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** S3Proxy in a JVM of its own, since its libraries clash with Spark's. */
public final class S3ProxyServer implements S3Server {
  private static final Duration START_LIMIT = Duration.ofMinutes(2);

  private final Process process;
  private final int port;

  private S3ProxyServer(Process process, int port) {
    this.process = process;
    this.port = port;
  }

  /** Starts a server that keeps its objects and its log in a folder. */
  public static S3ProxyServer start(Path folder, String... jvmOptions)
      throws IOException, InterruptedException {
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    Path objects = Files.createDirectories(folder.resolve("objects").resolve(BUCKET)).getParent();
    Path settings =
        Files.write(
            folder.resolve("s3proxy.properties"),
            List.of(
                "s3proxy.endpoint=http://127.0.0.1:" + port,
                "s3proxy.authorization=aws-v2-or-v4",
                "s3proxy.identity=" + ACCESS_KEY,
                "s3proxy.credential=" + SECRET_KEY,
                "s3proxy.ignore-unknown-headers=true",
                "jclouds.provider=filesystem-nio2",
                "jclouds.identity=" + ACCESS_KEY,
                "jclouds.credential=" + SECRET_KEY,
                "jclouds.filesystem.basedir=" + objects.toString().replace('\\', '/')));
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-Xmx1g", "-XX:+UseSerialGC", "-DLOG_LEVEL=warn"));
    command.addAll(List.of(jvmOptions));
    command.addAll(List.of("-jar", jar().toString(), "--properties", settings.toString()));
    Path log = folder.resolve("s3proxy.log");
    Process process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
    S3ProxyServer server = new S3ProxyServer(process, port);
    server.awaitStart(log);
    return server;
  }

  @Override
  public int port() {
    return port;
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }

  private static Path jar() throws FileNotFoundException {
    Path jar = Path.of(System.getProperty("project.root", "."), "integration/target/s3proxy.jar");
    if (!Files.exists(jar)) {
      throw new FileNotFoundException(jar + " is missing. Build the integration module first.");
    }
    return jar;
  }

  private void awaitStart(Path log) throws IOException, InterruptedException {
    long deadline = System.nanoTime() + START_LIMIT.toNanos();
    while (process.isAlive() && System.nanoTime() < deadline) {
      try {
        new Socket(InetAddress.getLoopbackAddress(), port).close();
        return;
      } catch (IOException notYet) {
        Thread.sleep(50);
      }
    }
    close();
    throw new IOException("S3Proxy did not start:\n" + Files.readString(log));
  }
}
