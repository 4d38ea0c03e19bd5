package io.github.ndarrayspark.format.internal.log;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The {@link Growth#bounds bounds} that a dimension had until it grew at some system time. */
public record Outgrown(long until, int axis, long low, long high) {
  /** Writes differences, which for steady appends compress to almost nothing. */
  static void write(BodyWriter body, List<Outgrown> all) throws IOException {
    body.number(all.size());
    Outgrown before = new Outgrown(0, 0, 0, 0);
    for (Outgrown next : all) {
      body.number(next.until - before.until);
      body.number(next.axis);
      body.number(next.low - before.low);
      body.number(next.high - before.high);
      before = next;
    }
  }

  static List<Outgrown> read(BodyReader body) throws IOException {
    List<Outgrown> all = new ArrayList<>();
    Outgrown last = new Outgrown(0, 0, 0, 0);
    for (int left = body.count(); left > 0; left--) {
      last =
          new Outgrown(
              last.until + body.number(),
              body.count(),
              last.low + body.number(),
              last.high + body.number());
      all.add(last);
    }
    return Collections.unmodifiableList(all);
  }
}
