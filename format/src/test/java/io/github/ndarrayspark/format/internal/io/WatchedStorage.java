package io.github.ndarrayspark.format.internal.io;

import java.io.OutputStream;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Shows every request to a watcher, which may count it, fail it, or act just before it. */
public final class WatchedStorage implements Storage {
  /** Hears of a request such as {@code "list _log"}, and makes it by calling the supplier. */
  public interface Watcher {
    Object around(String request, Supplier<Object> proceed);
  }

  private final Storage storage;
  private final Watcher watcher;

  public WatchedStorage(Storage storage, Watcher watcher) {
    this.storage = storage;
    this.watcher = watcher;
  }

  public static Storage before(Storage storage, Consumer<String> listener) {
    return new WatchedStorage(
        storage,
        (request, proceed) -> {
          listener.accept(request);
          return proceed.get();
        });
  }

  @Override
  public String location() {
    return storage.location();
  }

  @Override
  public boolean isLocal() {
    return storage.isLocal();
  }

  @Override
  public byte[] read(String path, long fileSize, long offset, int length) {
    return (byte[])
        watcher.around("read " + path, () -> storage.read(path, fileSize, offset, length));
  }

  @Override
  public OutputStream create(String path) {
    return (OutputStream) watcher.around("create " + path, () -> storage.create(path));
  }

  @Override
  public boolean createIfAbsent(String path, byte[] content) {
    return (Boolean)
        watcher.around("createIfAbsent " + path, () -> storage.createIfAbsent(path, content));
  }

  @Override
  public void replace(String path, byte[] content) {
    run("replace " + path, () -> storage.replace(path, content));
  }

  @Override
  public boolean exists(String path) {
    return (Boolean) watcher.around("exists " + path, () -> storage.exists(path));
  }

  @Override
  public List<StoredFile> list(String folder) {
    List<?> files = (List<?>) watcher.around("list " + folder, () -> storage.list(folder));
    return files.stream().map(StoredFile.class::cast).toList();
  }

  @Override
  public void delete(String path) {
    run("delete " + path, () -> storage.delete(path));
  }

  @Override
  public void deleteFolder(String folder) {
    run("deleteFolder " + folder, () -> storage.deleteFolder(folder));
  }

  private void run(String request, Runnable action) {
    watcher.around(
        request,
        () -> {
          action.run();
          return true;
        });
  }
}
