package io.github.ndarrayspark.connector.internal.catalog;

import io.github.ndarrayspark.connector.internal.access.ArrayRef;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.log.Change;
import io.github.ndarrayspark.format.internal.log.Feature;
import io.github.ndarrayspark.format.internal.log.Vacuum;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.analysis.NamespaceAlreadyExistsException;
import org.apache.spark.sql.catalyst.analysis.NoSuchNamespaceException;
import org.apache.spark.sql.catalyst.analysis.NoSuchTableException;
import org.apache.spark.sql.catalyst.analysis.NonEmptyNamespaceException;
import org.apache.spark.sql.catalyst.analysis.TableAlreadyExistsException;
import org.apache.spark.sql.connector.catalog.Identifier;
import org.apache.spark.sql.connector.catalog.NamespaceChange;
import org.apache.spark.sql.connector.catalog.SupportsNamespaces;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/** Keeps names as folders: {@code warehouse/namespace/array}. A name that is a path is itself. */
public class WarehouseCatalog extends ArrayCatalog implements SupportsNamespaces {
  /** The setting that gives the root folder. */
  public static final String WAREHOUSE = "spark.ndarray.warehouse";

  private String catalogName;
  private String ownWarehouse;

  @Override
  public void initialize(String name, CaseInsensitiveStringMap options) {
    catalogName = name;
    ownWarehouse = options.get("warehouse");
  }

  @Override
  public String name() {
    return catalogName;
  }

  @Override
  public String[] defaultNamespace() {
    return new String[] {Namespace.DEFAULT};
  }

  @Override
  public Optional<NamedArray> find(Identifier name) {
    if (isPath(name)) {
      return NamedArray.find(ref(name, name.name()));
    }
    if (name.namespace().length == 0 && isHiddenByDatabase()) {
      return Optional.empty();
    }
    return holder(name)
        .flatMap(
            space ->
                findOwn(name, space)
                    .or(
                        () ->
                            space
                                .link(name.name())
                                .flatMap(link -> NamedArray.find(ref(name, link)))));
  }

  /** The folder that a name stands for, or did before it was dropped. It may hold no array. */
  public ArrayRef folderOf(Identifier name) {
    if (isPath(name)) {
      return ref(name, name.name());
    }
    Namespace space = namespace(name.namespace());
    ArrayRef own = ref(name, space.ownFolder(name.name()));
    return space
        .link(name.name())
        .filter(link -> NamedArray.find(own).isEmpty())
        .map(link -> ref(name, link))
        .orElse(own);
  }

  @Override
  protected String defaultFolder(Identifier name) throws NoSuchNamespaceException {
    return isPath(name) ? name.name() : existing(name.namespace()).folderForNew(name.name());
  }

  @Override
  protected void register(Identifier name, NamedArray array, boolean hasOwnLocation) {
    if (!hasOwnLocation) {
      return;
    }
    Optional<Namespace> space = holder(name);
    if (space.isPresent() && !array.location().equals(space.get().ownFolder(name.name()))) {
      // A link may outlive its array, which can be dropped through its path.
      if (space.get().link(name.name()).isPresent() && !tableExists(name)) {
        space.get().forget(name.name());
      }
      if (!space.get().setLink(name.name(), array.location())) {
        throw new ArrayException(
            ArrayException.Code.ALREADY_EXISTS,
            "Another writer took the name %s. This array is at %s; give it another name."
                .formatted(fullName(name), array.location()));
      }
    }
  }

  @Override
  public boolean manages(Identifier name, NamedArray array) {
    return holder(name)
        .filter(space -> space.ownFolder(name.name()).equals(array.location()))
        .isPresent();
  }

  @Override
  protected String fullName(Identifier name) {
    if (isPath(name)) {
      return name.name();
    }
    String space =
        name.namespace().length == 0 ? Namespace.DEFAULT : String.join(".", name.namespace());
    return (catalogName + "." + space + "." + name.name()).toLowerCase(Locale.ROOT);
  }

  @Override
  public Identifier[] listTables(String[] namespace) throws NoSuchNamespaceException {
    return existing(namespace).candidates().stream()
        .map(name -> Identifier.of(namespace, name))
        .filter(this::isListed)
        .toArray(Identifier[]::new);
  }

  /** An array with a location of its own loses only its name; any other is marked dropped. */
  @Override
  public boolean dropTable(Identifier name) {
    Optional<NamedArray> array = find(name);
    if (array.isEmpty() || isPath(name)) {
      return array.isPresent() && Drops.drop(array.get().ref().log());
    }
    Namespace space = namespace(name.namespace());
    space.noteDrop(name.name(), array.get().location());
    if (array.get().location().equals(space.ownFolder(name.name()))) {
      Drops.drop(array.get().ref().log());
    }
    space.expireDrops();
    return true;
  }

  /** Deletes an array for good, even one that is dropped or damaged. */
  @Override
  public boolean purgeTable(Identifier name) {
    ArrayRef array = folderOf(name);
    boolean found = !array.storage().list("_log").isEmpty();
    Vacuum.of(array.log()).destroy();
    holder(name).ifPresent(space -> space.forget(name.name()));
    return found;
  }

  /** No file moves: the new name takes over the folder, and the old name gets another. */
  @Override
  public void renameTable(Identifier from, Identifier to) {
    try {
      rename(from, to);
    } catch (NoSuchTableException | TableAlreadyExistsException e) {
      // Undeclared, since programs written against earlier releases do not catch them.
      org.apache.spark.unsafe.Platform.throwException(e);
    }
  }

  private void rename(Identifier from, Identifier given)
      throws NoSuchTableException, TableAlreadyExistsException {
    NamedArray array = loadTable(from);
    String[] parts = given.namespace();
    Identifier to =
        Identifier.of(
            parts.length == 0
                ? from.namespace()
                : parts.length == 2 && parts[0].equalsIgnoreCase(catalogName)
                    ? new String[] {parts[1]}
                    : parts,
            given.name());
    if (isPath(from) || !namespaceExists(to.namespace())) {
      throw new ArrayException(
          ArrayException.Code.INVALID_ARGUMENT,
          "Cannot rename %s to %s. Both must be names in namespaces of catalog %s; to name a path, use CREATE TABLE ... LOCATION."
              .formatted(fullName(from), fullName(to), catalogName));
    }
    Namespace source = namespace(from.namespace());
    Namespace target = namespace(to.namespace());
    String vacated = target.ownFolder(to.name());
    if (tableExists(to)) {
      throw new TableAlreadyExistsException(to);
    }
    if (array.location().equals(source.ownFolder(from.name()))) {
      array.ref().log().commit(array.snapshot(), Change.of("RENAME").require(Feature.RENAMED));
      ref(to, vacated)
          .log()
          .find()
          .ifPresent(dropped -> target.keepDropped(to.name(), vacated, dropped.droppedAt()));
      target.forget(to.name());
      target.setOwnFolder(to.name(), array.location());
      source.renewOwnFolder(from.name());
    } else {
      register(to, array, true);
    }
    source.forget(from.name());
  }

  /** Only an array that was never renamed is known by its folder, which saves a request. */
  private Optional<NamedArray> findOwn(Identifier name, Namespace space) {
    String namesake = space.namesakeFolder(name.name());
    Optional<NamedArray> there = NamedArray.find(ref(name, namesake));
    if (there.isPresent() && !there.get().snapshot().features().has(Feature.RENAMED)) {
      return there;
    }
    String own = space.ownFolder(name.name());
    return own.equals(namesake) ? there : NamedArray.find(ref(name, own));
  }

  /** Brings back the array that last had this name. */
  public void undrop(Identifier name) {
    if (tableExists(name)) {
      throw Drops.cannotUndrop(fullName(name), "an array of that name exists");
    }
    if (isPath(name)) {
      Drops.undrop(fullName(name), folderOf(name).log());
      return;
    }
    Namespace space = namespace(name.namespace());
    if (!space.exists()) {
      throw Drops.cannotUndrop(fullName(name), "its namespace does not exist. Create that first");
    }
    ArrayRef array =
        space.droppedFrom(name.name()).map(folder -> ref(name, folder)).orElse(folderOf(name));
    if (NamedArray.find(array).isEmpty()) {
      Drops.undrop(fullName(name), array.log());
    }
    register(name, NamedArray.open(array), true);
    space.forgetDrop(name.name());
  }

  @Override
  public String[][] listNamespaces() {
    Storage root = Storage.at(warehouse(), spark().sessionState().newHadoopConf());
    return Stream.concat(Stream.of(Namespace.DEFAULT), Namespace.folders(root).stream())
        .distinct()
        .map(name -> new String[] {name})
        .filter(this::namespaceExists)
        .toArray(String[][]::new);
  }

  @Override
  public String[][] listNamespaces(String[] parent) throws NoSuchNamespaceException {
    existing(parent);
    return parent.length == 0 ? listNamespaces() : new String[0][];
  }

  @Override
  public boolean namespaceExists(String[] namespace) {
    return isValid(namespace) && namespace(namespace).exists();
  }

  @Override
  public Map<String, String> loadNamespaceMetadata(String[] namespace)
      throws NoSuchNamespaceException {
    Namespace space = existing(namespace);
    Map<String, String> properties = space.properties();
    properties.put(SupportsNamespaces.PROP_LOCATION, space.location());
    return properties;
  }

  @Override
  public void createNamespace(String[] namespace, Map<String, String> properties)
      throws NamespaceAlreadyExistsException {
    if (!namespace(namespace).create(withoutLocation(properties))) {
      throw new NamespaceAlreadyExistsException(namespace);
    }
  }

  @Override
  public void alterNamespace(String[] namespace, NamespaceChange... changes)
      throws NoSuchNamespaceException {
    Namespace space = existing(namespace);
    Map<String, String> properties = space.properties();
    for (NamespaceChange change : changes) {
      if (change instanceof NamespaceChange.SetProperty set) {
        properties.put(set.property(), set.value());
      } else if (change instanceof NamespaceChange.RemoveProperty remove) {
        properties.remove(remove.property());
      }
    }
    space.setProperties(withoutLocation(properties));
  }

  @Override
  public boolean dropNamespace(String[] namespace, boolean cascade)
      throws NoSuchNamespaceException, NonEmptyNamespaceException {
    if (namespace.length == 0 || namespace[0].equalsIgnoreCase(Namespace.DEFAULT)) {
      throw new ArrayException(
          ArrayException.Code.UNSUPPORTED,
          "The default namespace cannot be dropped. Drop its arrays instead.");
    }
    Identifier[] arrays = listTables(namespace);
    if (arrays.length > 0 && !cascade) {
      throw new NonEmptyNamespaceException(namespace);
    }
    Arrays.stream(arrays).forEach(this::dropTable);
    namespace(namespace).remove();
    return true;
  }

  private boolean isHiddenByDatabase() {
    return catalogName.equalsIgnoreCase(ArrayNames.CATALOG)
        && Scope.current(spark()).hasDatabaseNamedAsCatalog();
  }

  /** One array that cannot be opened must not hide the others, nor itself. */
  private boolean isListed(Identifier name) {
    try {
      return tableExists(name);
    } catch (ArrayException e) {
      return true;
    }
  }

  private static Map<String, String> withoutLocation(Map<String, String> properties) {
    if (properties.containsKey(SupportsNamespaces.PROP_LOCATION)) {
      throw new ArrayException(
          ArrayException.Code.UNSUPPORTED,
          "A namespace lives in the warehouse. Give LOCATION to each array, or set "
              + WAREHOUSE
              + ".");
    }
    return properties;
  }

  private static boolean isPath(Identifier name) {
    return name.namespace().length == 0 && name.name().matches("(?s)([\\w+.-]+:)?/.*");
  }

  private static boolean isValid(String[] namespace) {
    return namespace.length == 0 || (namespace.length == 1 && Namespace.isValidName(namespace[0]));
  }

  /** The namespace that would hold the name; none for a path, or a name that no array can have. */
  private Optional<Namespace> holder(Identifier name) {
    return isValid(name.namespace()) && Namespace.isValidName(name.name())
        ? Optional.of(namespace(name.namespace()))
        : Optional.empty();
  }

  private Namespace existing(String[] namespace) throws NoSuchNamespaceException {
    Namespace space = namespace(namespace);
    if (!space.exists()) {
      throw new NoSuchNamespaceException(namespace);
    }
    return space;
  }

  /** Namespaces do not nest, and a name with a dot is refused. */
  private Namespace namespace(String[] namespace) {
    return new Namespace(
        spark(),
        warehouse(),
        namespace.length == 0 ? Namespace.DEFAULT : String.join(".", namespace));
  }

  private String warehouse() {
    var conf = spark().sessionState().conf();
    String configured = ownWarehouse != null ? ownWarehouse : conf.getConfString(WAREHOUSE, "");
    return configured.isBlank() ? conf.warehousePath() + "/" + catalogName : configured;
  }
}
