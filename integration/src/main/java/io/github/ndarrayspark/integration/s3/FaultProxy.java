package io.github.ndarrayspark.integration.s3;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Predicate;

/** Stands between S3 clients and a server on loopback, to count, delay and spoil requests. */
public final class FaultProxy implements AutoCloseable {
  /** A request as the client sent it. The target is the path and the query. */
  public record Request(String method, String target, boolean isConditional) {
    /** Whether this is a PUT of an object whose key has this ending. */
    public boolean puts(String ending) {
      return method.equals("PUT") && target.endsWith(ending);
    }
  }

  /** What becomes of a request. */
  public enum Fault {
    NONE,
    /** The server never sees the request, and the client gets this status. */
    STATUS_409,
    STATUS_500,
    STATUS_501,
    STATUS_503,
    /** The server carries the request out, but the client is told 500. */
    DONE_BUT_500,
    /** The server carries the request out, but the connection drops before the reply. */
    LOSE_REPLY,
    /** The client is told that all went well, whatever the server said. */
    CLAIM_SUCCESS
  }

  private static final long LONGEST_PAUSE_NANOS = Duration.ofSeconds(10).toNanos();

  private final ServerSocket listener;
  private final int serverPort;
  private final Collection<Request> requests = new ConcurrentLinkedQueue<>();
  private final Set<Socket> clients = ConcurrentHashMap.newKeySet();
  private final AtomicLong bytes = new AtomicLong();
  private final AtomicInteger active = new AtomicInteger();
  private final AtomicInteger mostActive = new AtomicInteger();
  private volatile Duration delay = Duration.ZERO;
  private volatile Function<Request, Fault> faults = request -> Fault.NONE;

  public FaultProxy(int serverPort) throws IOException {
    this.serverPort = serverPort;
    this.listener = new ServerSocket(0, 512, InetAddress.getLoopbackAddress());
    background(this::accept);
  }

  public int port() {
    return listener.getLocalPort();
  }

  /** Adds this much to every request. */
  public void delay(Duration delay) {
    this.delay = delay;
  }

  /** Lets a function, which is called from many threads, decide the fate of each request. */
  public void inject(Function<Request, Fault> faults) {
    this.faults = faults;
  }

  /** Spoils the next few requests that match. */
  public void inject(Fault fault, int times, Predicate<Request> matches) {
    AtomicInteger left = new AtomicInteger(times);
    inject(request -> matches.test(request) && left.getAndDecrement() > 0 ? fault : Fault.NONE);
  }

  /** Ends all faults and starts counting afresh. The delay stays. */
  public void reset() {
    inject(request -> Fault.NONE);
    requests.clear();
    bytes.set(0);
    mostActive.set(0);
  }

  public List<Request> requests() {
    return List.copyOf(requests);
  }

  /** The bytes in the bodies of replies. */
  public long bytesServed() {
    return bytes.get();
  }

  /** The most requests that were under way at once. */
  public int mostAtOnce() {
    return mostActive.get();
  }

  @Override
  public void close() throws IOException {
    listener.close();
    for (Socket client : clients) {
      client.close();
    }
  }

  private void accept() throws IOException {
    while (!listener.isClosed()) {
      Socket client = listener.accept();
      clients.add(client);
      background(() -> serve(client));
    }
  }

  private void serve(Socket socket) throws IOException, InterruptedException {
    try (Link client = Link.over(socket)) {
      for (HttpMessage head = HttpMessage.read(client.in); head != null; ) {
        head = serveUntilIdle(head, client);
      }
    } finally {
      clients.remove(socket);
    }
  }

  /**
   * Serves requests over one connection to the server. Returns the first that comes after a pause,
   * in which the server may have hung up, or null when the client is done.
   */
  private HttpMessage serveUntilIdle(HttpMessage first, Link client)
      throws IOException, InterruptedException {
    try (Link server = Link.over(new Socket(InetAddress.getLoopbackAddress(), serverPort))) {
      HttpMessage head = first;
      for (long pause = 0; head != null && pause < LONGEST_PAUSE_NANOS; ) {
        mostActive.accumulateAndGet(active.incrementAndGet(), Math::max);
        try {
          if (!exchange(head, client, server)) {
            return null;
          }
        } finally {
          active.decrementAndGet();
        }
        long answered = System.nanoTime();
        head = HttpMessage.read(client.in);
        pause = System.nanoTime() - answered;
      }
      return head;
    }
  }

  /** Handles one request, and returns whether the connection stays open. */
  private boolean exchange(HttpMessage head, Link client, Link server)
      throws IOException, InterruptedException {
    if (head.header("Expect").equalsIgnoreCase("100-continue")) {
      HttpMessage.write(client.out, "HTTP/1.1 100 Continue\r\n\r\n");
      client.out.flush();
    }
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    head.copyBody(client.in, body);
    Request request =
        new Request(head.word(0), head.word(1), !head.header("If-None-Match").isEmpty());
    requests.add(request);
    Fault fault = faults.apply(request);
    Thread.sleep(delay.toMillis());
    switch (fault) {
      case STATUS_409 -> refuse(client, request, 409, "ConditionalRequestConflict");
      case STATUS_500 -> refuse(client, request, 500, "InternalError");
      case STATUS_501 -> refuse(client, request, 501, "NotImplemented");
      case STATUS_503 -> refuse(client, request, 503, "SlowDown");
      default -> {
        head.writeHead(server.out);
        body.writeTo(server.out);
        server.out.flush();
        return relay(request, fault, client, server);
      }
    }
    return true;
  }

  private boolean relay(Request request, Fault fault, Link client, Link server) throws IOException {
    HttpMessage reply;
    do {
      reply = HttpMessage.read(server.in);
    } while (reply != null && reply.word(1).equals("100"));
    if (reply == null || fault == Fault.LOSE_REPLY) {
      return false;
    }
    boolean passes =
        fault == Fault.NONE || (fault == Fault.CLAIM_SUCCESS && reply.word(1).startsWith("2"));
    OutputStream out = passes ? client.out : OutputStream.nullOutputStream();
    reply.writeHead(out);
    if (!request.method().equals("HEAD")) {
      bytes.addAndGet(reply.copyBody(server.in, out));
    }
    if (fault == Fault.DONE_BUT_500) {
      refuse(client, request, 500, "InternalError");
    } else if (!passes) {
      HttpMessage.write(
          client.out,
          "HTTP/1.1 200 OK\r\nContent-Length: 0\r\nx-amz-server-side-encryption: aws:kms\r\nETag: \"0-1\"\r\n\r\n");
    }
    client.out.flush();
    return !reply.header("Connection").equalsIgnoreCase("close");
  }

  private static void refuse(Link client, Request request, int status, String code)
      throws IOException {
    String body =
        request.method().equals("HEAD")
            ? ""
            : "<Error><Code>" + code + "</Code><Message>Injected</Message></Error>";
    HttpMessage.write(
        client.out,
        "HTTP/1.1 %d Injected\r\nContent-Length: %d\r\n\r\n%s"
            .formatted(status, body.length(), body));
    client.out.flush();
  }

  private interface Work {
    void run() throws IOException, InterruptedException;
  }

  private static void background(Work work) {
    Thread thread =
        new Thread(
            () -> {
              try {
                work.run();
              } catch (IOException | InterruptedException e) {
                // Clients abort connections freely, and closing the proxy ends the rest.
              }
            },
            "fault-proxy");
    thread.setDaemon(true);
    thread.start();
  }

  private record Link(Socket socket, InputStream in, OutputStream out) implements AutoCloseable {
    static Link over(Socket socket) throws IOException {
      socket.setTcpNoDelay(true);
      return new Link(
          socket,
          new BufferedInputStream(socket.getInputStream(), 1 << 16),
          new BufferedOutputStream(socket.getOutputStream(), 1 << 16));
    }

    @Override
    public void close() throws IOException {
      socket.close();
    }
  }
}
