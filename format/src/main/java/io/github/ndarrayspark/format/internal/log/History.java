package io.github.ndarrayspark.format.internal.log;

import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.io.Storage;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** Reads past commits. */
final class History {
  private final Storage storage;
  private final LogFiles files;
  private Segment segment;

  History(Storage storage) {
    this.storage = storage;
    this.files = new LogFiles(storage);
  }

  /** Every commit, oldest first, for the price of one entry for each checkpoint ever written. */
  List<Commit> upTo(Entry newest) {
    Deque<Commit> commits = new ArrayDeque<>();
    for (Entry entry = newest; ; entry = entry(entry.base().version())) {
      for (int i = entry.deltas().size() - 1; i >= 0; i--) {
        commits.addFirst(entry.deltas().get(i).commit());
      }
      if (entry.base().version() < 0) {
        return List.copyOf(commits);
      }
    }
  }

  Entry entry(long version) {
    if (segment == null || segment.number() != Segment.of(version)) {
      segment = Segment.list(storage, Segment.of(version));
    }
    try {
      return files.entry(segment, version);
    } catch (ArrayException e) {
      if (!LogFiles.mayBeRace(e)) {
        throw e;
      }
      // A scrub may have shortened the entry since the listing.
      segment = Segment.list(storage, Segment.of(version));
      return files.entry(segment, version);
    }
  }
}
