package io.github.ndarrayspark.format.internal.io;

import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * A store whose rename is atomic but may not overwrite, such as Azure Data Lake Storage.
 *
 * <p>Deleting a file to make way for its replacement would lose it in a crash, and let a slow
 * writer take its name. So the replacement is first published as a spare beside the file, and the
 * file is then written over. While a file is shorter than its spare, readers get the spare.
 */
class RenamingProtocol extends Protocol {
  private static final String SPARE = ".spare";

  RenamingProtocol(FileSystem fileSystem) {
    super(fileSystem);
  }

  @Override
  boolean createIfAbsent(Path file, byte[] content) throws IOException {
    return publish(draft(file, content), file);
  }

  @Override
  void replace(Path file, byte[] content) throws IOException {
    Path draft = draft(file, content);
    if (rename(draft, file)) {
      return;
    }
    long size = fileSystem.getFileStatus(file).getLen();
    Path spare = spareOf(file);
    long spareSize = sizeOf(spare);
    if (size == 0 && content.length == 0 && spareSize < 0) {
      fileSystem.delete(draft, false);
      return;
    }
    if (size < spareSize) {
      write(file, super.read(spare, spareSize, 0, (int) spareSize));
    }
    fileSystem.delete(spare, false);
    if (!publish(draft, spare)) {
      throw new IOException("the file system declined to rename " + draft);
    }
    write(file, content);
    fileSystem.delete(spare, false);
  }

  @Override
  byte[] read(Path file, long size, long offset, int length) throws IOException {
    try {
      return super.read(file, size, offset, length);
    } catch (EOFException e) {
      try {
        return super.read(spareOf(file), size, offset, length);
      } catch (FileNotFoundException none) {
        // The spare is gone once the file is whole.
        return super.read(file, size, offset, length);
      }
    }
  }

  @Override
  List<FileStatus> list(Path folder) throws IOException {
    Map<Path, FileStatus> listed = new HashMap<>();
    super.list(folder).forEach(status -> listed.put(status.getPath(), status));
    List<FileStatus> files = new ArrayList<>();
    for (FileStatus file : listed.values()) {
      FileStatus spare = listed.get(spareOf(file.getPath()));
      if (spare != null && file.getLen() < spare.getLen()) {
        files.add(
            new FileStatus(
                spare.getLen(), false, 0, 0, spare.getModificationTime(), file.getPath()));
      } else if (!file.getPath().getName().endsWith(SPARE) || file.isDirectory()) {
        files.add(file);
      }
    }
    return files;
  }

  @Override
  boolean delete(Path path, boolean recursive) throws IOException {
    // Data files are never replaced.
    if (!recursive && !path.getName().endsWith(".parquet")) {
      fileSystem.delete(spareOf(path), false);
    }
    return super.delete(path, recursive);
  }

  /** Negative if there is no such file. */
  private long sizeOf(Path file) throws IOException {
    try {
      return fileSystem.getFileStatus(file).getLen();
    } catch (FileNotFoundException e) {
      return -1;
    }
  }

  private static Path spareOf(Path file) {
    return file.suffix(SPARE);
  }
}
