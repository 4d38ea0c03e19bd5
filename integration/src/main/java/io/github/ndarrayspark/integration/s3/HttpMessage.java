package io.github.ndarrayspark.integration.s3;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** The head of an HTTP/1.1 request or reply, and the means to pass its body on unchanged. */
record HttpMessage(String firstLine, List<String> headers) {
  /** Reads a head, or returns null if the connection closes first. */
  static HttpMessage read(InputStream in) throws IOException {
    String first = line(in);
    if (first == null) {
      return null;
    }
    List<String> headers = new ArrayList<>();
    for (String line = requiredLine(in); !line.isEmpty(); line = requiredLine(in)) {
      headers.add(line);
    }
    return new HttpMessage(first, headers);
  }

  /** A word of the first line: the method and target of a request, or at 1 a reply's status. */
  String word(int index) {
    return firstLine.split(" ", -1)[index];
  }

  /** A header's value, or the empty string. */
  String header(String name) {
    return headers.stream()
        .filter(line -> line.regionMatches(true, 0, name + ":", 0, name.length() + 1))
        .map(line -> line.substring(name.length() + 1).trim())
        .findFirst()
        .orElse("");
  }

  void writeHead(OutputStream out) throws IOException {
    write(out, firstLine + "\r\n" + String.join("\r\n", headers) + "\r\n\r\n");
  }

  /** Copies the body, and returns its size. */
  long copyBody(InputStream in, OutputStream out) throws IOException {
    if (!header("Transfer-Encoding").equalsIgnoreCase("chunked")) {
      String length = header("Content-Length");
      return copy(in, out, length.isEmpty() ? 0 : Long.parseLong(length));
    }
    long total = 0;
    for (long size = -1; size != 0; total += size) {
      String line = requiredLine(in);
      write(out, line + "\r\n");
      size = Long.parseLong(line.split(";", -1)[0].trim(), 16);
      copy(in, out, size + 2);
    }
    return total;
  }

  static void write(OutputStream out, String text) throws IOException {
    out.write(text.getBytes(StandardCharsets.ISO_8859_1));
  }

  private static long copy(InputStream in, OutputStream out, long length) throws IOException {
    byte[] buffer = new byte[(int) Math.min(length, 1 << 16)];
    for (long left = length; left > 0; ) {
      int count = in.read(buffer, 0, (int) Math.min(left, buffer.length));
      if (count < 0) {
        throw new EOFException();
      }
      out.write(buffer, 0, count);
      left -= count;
    }
    return length;
  }

  private static String requiredLine(InputStream in) throws IOException {
    String line = line(in);
    if (line == null) {
      throw new EOFException();
    }
    return line;
  }

  private static String line(InputStream in) throws IOException {
    StringBuilder line = new StringBuilder();
    for (int next = in.read(); next != '\n'; next = in.read()) {
      if (next < 0) {
        return null;
      } else if (next != '\r') {
        line.append((char) next);
      }
    }
    return line.toString();
  }
}
