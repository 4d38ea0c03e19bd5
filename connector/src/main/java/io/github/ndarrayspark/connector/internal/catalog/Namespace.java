package io.github.ndarrayspark.connector.internal.catalog;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.github.ndarrayspark.connector.internal.access.ArrayRef;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.io.StoredFile;
import io.github.ndarrayspark.format.internal.log.ArrayLog;
import io.github.ndarrayspark.format.internal.log.Change;
import io.github.ndarrayspark.format.internal.log.Feature;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.apache.spark.sql.SparkSession;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One folder of a warehouse. Each array is a folder in it, which holds either the array or a {@code
 * _location} file that says where the array is. {@code _dropped} lists recent drops. After a
 * rename, a {@code _home} file in a name's folder gives the folder that is the name's own instead.
 */
final class Namespace {
  static final String DEFAULT = "default";

  private static final Logger LOG = LoggerFactory.getLogger(Namespace.class);
  private static final String PROPERTIES = "_namespace";
  private static final String LINK = "_location";
  private static final String HOME = "_home";
  private static final String DROPPED = "_dropped";
  private static final int MAX_NAME_BYTES = 200;

  private final SparkSession spark;
  private final String name;
  private final Storage storage;

  Namespace(SparkSession spark, String warehouse, String name) {
    this.spark = spark;
    this.name = folderName(name);
    this.storage = Storage.at(warehouse + "/" + this.name, spark.sessionState().newHadoopConf());
  }

  /** Whether the name is safe as one folder's, on every store. */
  static boolean isValidName(String name) {
    return name.getBytes(StandardCharsets.UTF_8).length <= MAX_NAME_BYTES
        && name.matches("[\\p{L}\\p{N}][\\p{L}\\p{N}_ -]*");
  }

  private static String folderName(String name) {
    if (!isValidName(name)) {
      throw new ArrayException(
          ArrayException.Code.INVALID_ARGUMENT,
          ("`%s` cannot name an array or a namespace. Use at most %d letters, digits, underscores,"
                  + " hyphens and spaces, starting with a letter or digit. Give a path as a string.")
              .formatted(name, MAX_NAME_BYTES));
    }
    return name.toLowerCase(Locale.ROOT);
  }

  String location() {
    return storage.location();
  }

  boolean exists() {
    return name.equals(DEFAULT) || storage.exists(PROPERTIES);
  }

  /** Returns false if the namespace exists. */
  boolean create(Map<String, String> properties) {
    return !exists() && storage.createIfAbsent(PROPERTIES, toJson(properties));
  }

  Map<String, String> properties() {
    Map<String, String> properties = new HashMap<>();
    try {
      JsonNode json = new ObjectMapper().readTree(read("", PROPERTIES).orElse("{}"));
      json.fieldNames().forEachRemaining(key -> properties.put(key, json.get(key).asText()));
    } catch (IOException e) {
      throw ArrayException.corruptFile(storage.resolve(PROPERTIES), "it is not JSON", e);
    }
    return properties;
  }

  void setProperties(Map<String, String> properties) {
    storage.replace(PROPERTIES, toJson(properties));
  }

  /** Removes the namespace but not its folder, from which dropped arrays can still come back. */
  void remove() {
    storage.delete(PROPERTIES);
  }

  /** The names that may be arrays'. */
  List<String> candidates() {
    return folders(storage);
  }

  static List<String> folders(Storage storage) {
    return storage.list("").stream()
        .filter(StoredFile::isFolder)
        .map(StoredFile::name)
        .filter(Namespace::isValidName)
        .sorted()
        .toList();
  }

  /** Where an array of this name is made when it is given no location. */
  String ownFolder(String array) {
    return read(folderName(array), HOME).orElseGet(() -> namesakeFolder(array));
  }

  /** The folder that is a name's own until a rename. */
  String namesakeFolder(String array) {
    return storage.resolve(folderName(array));
  }

  void setOwnFolder(String array, String location) {
    storage.replace(folderName(array) + "/" + HOME, location.getBytes(StandardCharsets.UTF_8));
  }

  /** Gives a name a folder that no array has had, and that no other name can be taken for. */
  void renewOwnFolder(String array) {
    setOwnFolder(array, storage.resolve("_" + folderName(array) + "-" + UUID.randomUUID()));
  }

  /** The folder for a new array of this name. One that it came by in a rename is not used twice. */
  String folderForNew(String array) {
    Optional<String> home = read(folderName(array), HOME);
    if (home.isEmpty()) {
      return namesakeFolder(array);
    }
    if (!home.get().startsWith(storage.resolve("_"))
        && ArrayRef.of(spark, array, home.get()).log().find().isEmpty()) {
      renewOwnFolder(array);
    }
    return ownFolder(array);
  }

  Optional<String> link(String array) {
    return read(folderName(array), LINK);
  }

  /** Points a name at a folder. Returns false if it points elsewhere. */
  boolean setLink(String array, String location) {
    return storage.createIfAbsent(
            folderName(array) + "/" + LINK, location.getBytes(StandardCharsets.UTF_8))
        || link(array).equals(Optional.of(location));
  }

  /** Notes a drop, and then takes the name's link away if it has one. */
  void noteDrop(String array, String location) {
    storage.replace(DROPPED + "/" + folderName(array), location.getBytes(StandardCharsets.UTF_8));
    storage.delete(folderName(array) + "/" + LINK);
  }

  /** Moves a dropped array whose name is being taken to another, under which it can come back. */
  void keepDropped(String array, String location, long droppedAt) {
    String other = array.substring(0, Math.min(array.length(), 40)) + "_dropped_" + droppedAt;
    if (location.equals(namesakeFolder(array))) {
      ArrayLog log = ArrayRef.of(spark, array, location).log();
      log.commit(log.latest(), Change.of("RENAME").undrop().drop().require(Feature.RENAMED));
    }
    setOwnFolder(other, location);
    noteDrop(other, location);
  }

  /** Where the array was that last had this name. */
  Optional<String> droppedFrom(String array) {
    return read(DROPPED, folderName(array));
  }

  void forgetDrop(String array) {
    storage.delete(DROPPED + "/" + folderName(array));
  }

  /** Removes all trace of a name. */
  void forget(String array) {
    forgetDrop(array);
    storage.delete(folderName(array) + "/" + LINK);
    if (storage.list(folderName(array)).isEmpty()) {
      storage.delete(folderName(array));
    }
  }

  /** Carries out the second phase of old drops. A failure leaves the work for the next time. */
  void expireDrops() {
    long cutoff = System.currentTimeMillis() - Drops.UNDROP_WINDOW.toMillis();
    for (StoredFile note : storage.list(DROPPED)) {
      if (note.modifiedAt() < cutoff && isValidName(note.name())) {
        try {
          Drops.expire(ArrayRef.of(spark, note.name(), ownFolder(note.name())).log(), false);
          forgetDrop(note.name());
        } catch (ArrayException e) {
          LOG.warn("Could not delete the files of the dropped array {}", note.name(), e);
        }
      }
    }
  }

  private Optional<String> read(String folder, String fileName) {
    return storage.list(folder).stream()
        .filter(file -> !file.isFolder() && file.name().equals(fileName))
        .findFirst()
        .map(
            file -> storage.read(file.path(), file.size(), 0, (int) Math.min(file.size(), 1 << 20)))
        .map(bytes -> new String(bytes, StandardCharsets.UTF_8));
  }

  private static byte[] toJson(Map<String, String> properties) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    properties.forEach(json::put);
    return json.toString().getBytes(StandardCharsets.UTF_8);
  }
}
