package io.github.ndarrayspark.connector.internal.catalog;

import io.github.ndarrayspark.connector.internal.access.ArrayRef;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.io.Storage;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.catalog.CatalogManager;
import org.apache.spark.sql.connector.catalog.Identifier;

/** Says which array a name or a path stands for, in array statements and NDARRAY functions. */
public final class ArrayNames {
  /** The name of the catalog that registers itself. */
  public static final String CATALOG = "ndarray";

  private final SparkSession spark;
  private final CatalogManager catalogs;

  /** A name with its catalog. */
  public record Qualified(String catalog, Identifier identifier) {
    public List<String> parts() {
      List<String> parts = new ArrayList<>(List.of(catalog));
      parts.addAll(List.of(identifier.namespace()));
      parts.add(identifier.name());
      return parts;
    }

    /** The name as SQL, every part in backquotes. */
    public String sql() {
      return parts().stream()
          .map(part -> "`" + part.replace("`", "``") + "`")
          .collect(Collectors.joining("."));
    }
  }

  private ArrayNames(SparkSession spark) {
    this.spark = spark;
    this.catalogs = spark.sessionState().catalogManager();
  }

  /** The names of a session, in which the catalog is registered if it was not. */
  public static ArrayNames of(SparkSession spark) {
    register(spark);
    ArrayNames names = new ArrayNames(spark);
    if (names.catalogs.isCatalogRegistered(CATALOG)
        && names.catalogs.catalog(CATALOG) instanceof ArrayCatalog catalog) {
      catalog.bind(spark);
    }
    return names;
  }

  /** Registers the catalog, unless the user has given that name to another. */
  public static void register(SparkSession spark) {
    String key = "spark.sql.catalog." + CATALOG;
    if (!spark.sessionState().conf().contains(key)) {
      spark
          .sessionState()
          .conf()
          .setConfString(key, "io.github.ndarrayspark.connector.NdArrayCatalog");
    }
  }

  /** The folder of the live array with this name or path. */
  public static ArrayRef resolve(SparkSession spark, String nameOrPath) {
    return of(spark).open(nameOrPath).ref();
  }

  /** The live array with this name or path. */
  public NamedArray open(String nameOrPath) {
    List<Qualified> candidates = candidates(nameOrPath);
    for (Qualified name : candidates) {
      Optional<NamedArray> array = find(name);
      if (array.isPresent()) {
        return array.get();
      }
    }
    Qualified name = candidates.get(0);
    throw NamedArray.notFound(warehouse(name).folderOf(name.identifier()));
  }

  /** The array that plain SQL means by a name, where a view or a table of that name comes first. */
  public NamedArray openTable(String name) {
    List<String> parts = parts(name);
    String last = parts.get(parts.size() - 1);
    List<String> space = parts.subList(0, parts.size() - 1);
    Scope scope = Scope.current(spark);
    List<String> fullSpace = space.isEmpty() ? scope.namespace() : space;
    boolean isView = space.isEmpty() && scope.hasTemporaryView(last);
    if (!isView && (parts.size() > 2 || !scope.hasTable(fullSpace, last))) {
      return open(name);
    }
    return find(qualified(scope.catalog().name(), fullSpace, last))
        .filter(array -> !isView)
        .orElseThrow(
            () ->
                new ArrayException(
                    ArrayException.Code.UNSUPPORTED,
                    "Cannot read %s AS OF a time, since it is a view or a table that is not an array. Give an array's full name, such as ndarray.default.%s."
                        .formatted(name, last)));
  }

  /** The name under which a new array is made. */
  public Qualified forNew(List<String> parts) {
    return candidates(parts).get(0);
  }

  /** As {@link #forNew(List)}, for a name or a path in a string. */
  public Qualified forNew(String nameOrPath) {
    return candidates(nameOrPath).get(0);
  }

  /** A name in the given namespace, or in the one that bare names are looked up in. */
  public Qualified namespace(Optional<String> namespace) {
    return forNew(namespace.map(given -> given + ".").orElse("") + "`any`");
  }

  /** The name of an array that exists; failing that, the name that it would get. */
  public Qualified forExisting(List<String> parts) {
    return firstFound(candidates(parts));
  }

  /** As {@link #forExisting(List)}, for a name or a path in a string. */
  public Qualified forExisting(String nameOrPath) {
    return firstFound(candidates(nameOrPath));
  }

  public Qualified forPath(String path) {
    String folder = Storage.at(path, spark.sessionState().newHadoopConf()).location();
    return new Qualified(CATALOG, Identifier.of(new String[0], folder));
  }

  public Optional<NamedArray> find(Qualified name) {
    if (name.catalog().equalsIgnoreCase("spark_catalog")) {
      return new SessionArrayCatalog(spark).find(name.identifier());
    }
    return catalogs.catalog(name.catalog()) instanceof ArrayCatalog catalog
        ? catalog.find(name.identifier())
        : Optional.empty();
  }

  /** The catalog of a name, which must be a catalog of arrays. */
  public WarehouseCatalog warehouse(Qualified name) {
    if (catalogs.catalog(name.catalog()) instanceof WarehouseCatalog catalog) {
      return catalog;
    }
    throw new ArrayException(
        ArrayException.Code.NOT_FOUND,
        "There is no array %s, and %s is not a catalog of arrays. Check the name."
            .formatted(String.join(".", name.parts()), name.catalog()));
  }

  private Qualified firstFound(List<Qualified> candidates) {
    if (candidates.size() == 1) {
      return candidates.get(0);
    }
    return candidates.stream().filter(this::isTaken).findFirst().orElse(candidates.get(0));
  }

  /** A damaged array has its name too, and must stay within reach of DROP ... PURGE. */
  private boolean isTaken(Qualified name) {
    try {
      return find(name).isPresent();
    } catch (ArrayException e) {
      return true;
    }
  }

  private List<Qualified> candidates(String nameOrPath) {
    if (nameOrPath.contains("/") && !nameOrPath.startsWith("`")) {
      return List.of(forPath(nameOrPath));
    }
    return candidates(parts(nameOrPath));
  }

  private static List<String> parts(String name) {
    List<String> parts = new ArrayList<>();
    for (String part : OptionText.split(name, '.')) {
      parts.add(OptionText.unquoteName(part));
    }
    return parts.isEmpty() ? List.of("") : parts;
  }

  /** The warehouse comes first, then the session catalog. */
  private List<Qualified> candidates(List<String> parts) {
    String name = parts.get(parts.size() - 1);
    List<String> space = parts.subList(0, parts.size() - 1);
    // Spark fails while it words the absence of a catalog whose name has a dot or a backquote.
    if (!space.isEmpty()
        && space.get(0).matches("[^.`]+")
        && catalogs.isCatalogRegistered(space.get(0))) {
      boolean bare = space.size() == 1 && !name.contains("/");
      return List.of(
          qualified(
              space.get(0),
              bare ? List.of(Namespace.DEFAULT) : space.subList(1, space.size()),
              name));
    }
    Scope scope = Scope.current(spark);
    String current = scope.catalog().name();
    List<String> currentSpace = space.isEmpty() ? scope.namespace() : space;
    if (scope.catalog() instanceof WarehouseCatalog) {
      return List.of(qualified(current, currentSpace, name));
    }
    return List.of(
        qualified(CATALOG, space.isEmpty() ? List.of(Namespace.DEFAULT) : space, name),
        qualified(current, currentSpace, name));
  }

  private static Qualified qualified(String catalog, List<String> namespace, String name) {
    return new Qualified(catalog, Identifier.of(namespace.toArray(String[]::new), name));
  }
}
