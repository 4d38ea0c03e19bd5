package io.github.ndarrayspark.format.internal.scan;

import io.github.ndarrayspark.format.internal.log.DataFile;
import java.io.Serializable;
import java.util.List;

/**
 * One task's share of a scan.
 *
 * @param rivals the files that may hold newer versions of the parts' cells
 */
public record Split(List<Part> parts, List<DataFile> rivals) implements Serializable {
  /** Of a file's wanted tiles, those that start between two fractions of their cells. */
  public record Part(DataFile file, double from, double to) implements Serializable {
    public static Part whole(DataFile file) {
      return new Part(file, 0, 1);
    }
  }

  public List<DataFile> files() {
    return parts.stream().map(Part::file).toList();
  }
}
