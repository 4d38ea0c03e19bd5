package io.github.ndarrayspark.format.internal.io;

import io.github.ndarrayspark.format.internal.log.Logs;
import java.io.ByteArrayOutputStream;
import java.io.FileNotFoundException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicLong;

/** An object store in memory, with tags that follow the content. */
public final class MemoryStorage implements Storage {
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Stored(byte[] bytes, long modifiedAt, String tag) {}

  private final ConcurrentSkipListMap<String, Stored> files = new ConcurrentSkipListMap<>();
  private final String location = "memory:/" + UUID.randomUUID();

  /** The clock that dates files. */
  public final AtomicLong time = new AtomicLong();

  public MemoryStorage copy() {
    MemoryStorage copy = new MemoryStorage();
    copy.files.putAll(files);
    return copy;
  }

  public List<String> paths() {
    return List.copyOf(files.keySet());
  }

  public byte[] bytes(String path) {
    return files.get(path).bytes().clone();
  }

  /** The names of the log's files in which a text stands, once they are decompressed. */
  public List<String> logFilesHolding(String text) {
    return paths().stream()
        .filter(path -> path.startsWith("_log") && Logs.plainText(bytes(path)).contains(text))
        .toList();
  }

  @Override
  public String location() {
    return location;
  }

  @Override
  public boolean isLocal() {
    return true;
  }

  @Override
  public byte[] read(String path, long fileSize, long offset, int length) {
    StorageErrors.checkRange(this, path, fileSize, offset, length);
    Stored file = files.get(path);
    if (file == null) {
      throw StorageErrors.ofRead(resolve(path), 0, new FileNotFoundException());
    }
    StorageErrors.checkRange(this, path, file.bytes().length, offset, length);
    return Arrays.copyOfRange(file.bytes(), (int) offset, (int) offset + length);
  }

  @Override
  public OutputStream create(String path) {
    return new ByteArrayOutputStream() {
      @Override
      public void close() {
        replace(path, toByteArray());
      }
    };
  }

  @Override
  public boolean createIfAbsent(String path, byte[] content) {
    return files.putIfAbsent(path, stored(content)) == null;
  }

  @Override
  public void replace(String path, byte[] content) {
    files.put(path, stored(content));
  }

  @Override
  public boolean exists(String path) {
    return files.containsKey(path) || !under(path).isEmpty();
  }

  @Override
  public List<StoredFile> list(String folder) {
    Set<StoredFile> found = new LinkedHashSet<>();
    under(folder)
        .forEach(
            (path, file) -> {
              int slash = path.indexOf('/', folder.length() + 1);
              found.add(
                  slash < 0
                      ? new StoredFile(
                          path, file.bytes().length, file.modifiedAt(), false, file.tag())
                      : new StoredFile(path.substring(0, slash), 0, 0, true, ""));
            });
    return List.copyOf(found);
  }

  @Override
  public void delete(String path) {
    files.remove(path);
  }

  @Override
  public void deleteFolder(String folder) {
    under(folder).clear();
  }

  private Map<String, Stored> under(String folder) {
    return folder.isEmpty() ? files : files.subMap(folder + "/", folder + "0");
  }

  private Stored stored(byte[] content) {
    return new Stored(content.clone(), time.get(), "" + Arrays.hashCode(content));
  }
}
