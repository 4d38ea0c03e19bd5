package io.github.ndarrayspark.format.internal.io;

/**
 * One line of a listing.
 *
 * @param path relative to the storage's folder
 * @param modifiedAt epoch milliseconds, by the store's clock
 * @param tag changes with the content, where the store offers such a thing; otherwise empty
 */
public record StoredFile(String path, long size, long modifiedAt, boolean isFolder, String tag) {
  /** The last part of the path. */
  public String name() {
    return path.substring(path.lastIndexOf('/') + 1);
  }
}
