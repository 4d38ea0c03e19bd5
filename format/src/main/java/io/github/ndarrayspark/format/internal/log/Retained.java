package io.github.ndarrayspark.format.internal.log;

import io.github.ndarrayspark.format.ArrayException;
import java.io.Serializable;
import java.time.Instant;
import java.util.List;

/** The system times at which an array can be read: all from the horizon on, and the tagged ones. */
public record Retained(long horizon, List<Long> tagged) implements Serializable {
  public static final Retained EVERYTHING = new Retained(Snapshot.NO_HORIZON, List.of());

  /** What is left of a snapshot's past once its horizon has risen to the given time. */
  public static Retained of(Snapshot snapshot, long horizon) {
    return new Retained(
        Math.max(horizon, snapshot.horizon()),
        snapshot.tags().stream().map(Tag::systemTime).toList());
  }

  public static Retained of(Snapshot snapshot) {
    return of(snapshot, Snapshot.NO_HORIZON);
  }

  public boolean has(long time) {
    return time >= horizon || tagged.contains(time);
  }

  /** Whether some read sees what is there from one time until, and excluding, another. */
  public boolean sees(long from, long until) {
    if (until > horizon) {
      return true;
    }
    for (long time : tagged) {
      if (from <= time && time < until) {
        return true;
      }
    }
    return false;
  }

  /** Refuses a time whose history is gone. The action is what the message says cannot be done. */
  public void check(long time, String action) {
    if (!has(time)) {
      throw new ArrayException(
          ArrayException.Code.HISTORY_PURGED,
          ("Cannot %s: history before %s (%d) has been purged. Read a later time, or"
                  + " raise audit_retain_ms to keep more from now on.")
              .formatted(action, Instant.ofEpochMilli(horizon), horizon));
    }
  }
}
