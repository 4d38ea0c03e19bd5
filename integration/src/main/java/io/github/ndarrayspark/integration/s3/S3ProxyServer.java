package io.github.ndarrayspark.integration.s3;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** S3Proxy in a JVM of its own, since its libraries clash with Spark's. */
public final class S3ProxyServer implements S3Server {
  private static final String JAR = "integration/target/s3proxy.jar";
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

  /** The build puts the jar in this module's target folder, above wherever this class is. */
  private static Path jar() throws FileNotFoundException {
    URL classes = S3ProxyServer.class.getProtectionDomain().getCodeSource().getLocation();
    Path start =
        Path.of(
            System.getProperty("project.root", Path.of(URI.create(classes.toString())).toString()));
    return Stream.iterate(start, Objects::nonNull, Path::getParent)
        .map(folder -> folder.resolve(JAR))
        .filter(Files::exists)
        .findFirst()
        .orElseThrow(
            () -> new FileNotFoundException(JAR + " is missing. Build that module first."));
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
