package io.github.ndarrayspark.format.internal.log;

import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.io.StoredFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * The listing of one folder of the log, which holds the files of {@link #VERSIONS} versions. Small
 * folders keep a listing to one short request on any store, however long the history.
 *
 * @param continues whether a writer has announced that it is starting the next segment
 */
record Segment(
    long number,
    NavigableMap<Long, StoredFile> entries,
    NavigableMap<Long, StoredFile> checkpoints,
    NavigableMap<Long, List<StoredFile>> drafts,
    boolean continues) {
  static final int VERSIONS = 100;
  static final String LOG = "_log";

  private static final int VERSION_DIGITS = 18;
  private static final int SEGMENT_DIGITS = 16;
  private static final String ENTRY = ".commit";
  private static final String CHECKPOINT = ".checkpoint";
  private static final String CONTINUES = "continues";

  static Segment list(Storage storage, long number) {
    NavigableMap<Long, StoredFile> entries = new TreeMap<>();
    NavigableMap<Long, StoredFile> checkpoints = new TreeMap<>();
    NavigableMap<Long, List<StoredFile>> drafts = new TreeMap<>();
    boolean continues = false;
    for (StoredFile file : storage.list(folder(number))) {
      String name = file.name();
      continues |= name.equals(CONTINUES);
      long version = leadingNumber(name, VERSION_DIGITS);
      if (version >= 0 && of(version) == number) {
        String suffix = name.substring(VERSION_DIGITS);
        if (suffix.equals(ENTRY)) {
          entries.put(version, file);
        } else if (suffix.equals(CHECKPOINT)) {
          checkpoints.put(version, file);
        } else if (suffix.endsWith(".tmp")) {
          drafts.computeIfAbsent(version, key -> new ArrayList<>()).add(file);
        }
      }
    }
    return new Segment(number, entries, checkpoints, drafts, continues);
  }

  /** The numbers of all segments, rising. This listing grows with the history. */
  static List<Long> numbers(Storage storage) {
    return storage.list(LOG).stream()
        .filter(file -> file.name().length() == SEGMENT_DIGITS)
        .map(file -> leadingNumber(file.name(), SEGMENT_DIGITS))
        .filter(number -> number >= 0)
        .sorted()
        .toList();
  }

  static long of(long version) {
    return version / VERSIONS;
  }

  static String folder(long number) {
    return LOG + "/" + padded(number, SEGMENT_DIGITS);
  }

  static String entryPath(long version) {
    return folder(of(version)) + "/" + padded(version, VERSION_DIGITS) + ENTRY;
  }

  static String checkpointPath(long version) {
    return folder(of(version)) + "/" + padded(version, VERSION_DIGITS) + CHECKPOINT;
  }

  static String continuesPath(long number) {
    return folder(number) + "/" + CONTINUES;
  }

  boolean isEmpty() {
    return entries.isEmpty();
  }

  long newest() {
    return entries.lastKey();
  }

  /**
   * The newest checkpoint here of this version or an earlier one, if it is newer than the other.
   */
  Checkpoint checkpointAfter(Checkpoint other, long version) {
    Map.Entry<Long, StoredFile> found = checkpoints.floorEntry(version);
    return found == null || found.getKey() <= other.version()
        ? other
        : new Checkpoint(found.getKey(), found.getValue().size());
  }

  private static String padded(long number, int digits) {
    String text = Long.toString(number);
    return "0".repeat(Math.max(0, digits - text.length())) + text;
  }

  private static long leadingNumber(String name, int digits) {
    long number = 0;
    for (int i = 0; i < digits; i++) {
      if (i == name.length() || name.charAt(i) < '0' || name.charAt(i) > '9') {
        return -1;
      }
      number = number * 10 + (name.charAt(i) - '0');
    }
    return number;
  }
}
