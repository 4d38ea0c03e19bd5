package io.github.ndarrayspark.format.internal.log;

import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.AttributeChanges;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.schema.Growth;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** What one commit is to do, all or nothing. Build one for each commit. */
public final class Change {
  private final UUID id = UUID.randomUUID();
  final String operation;
  final List<DataFile> added = new ArrayList<>();
  final Map<String, DataFile> superseded = new LinkedHashMap<>();
  final Map<String, DataFile> retired = new LinkedHashMap<>();
  final List<DataFile> marked = new ArrayList<>();
  final List<Field> addedAttributes = new ArrayList<>();
  final List<UnaryOperator<ArraySchema>> alterations = new ArrayList<>();
  Function<Snapshot, Optional<String>> objection = latest -> Optional.empty();
  final Map<String, String> setProperties = new HashMap<>();
  final Set<String> unsetProperties = new HashSet<>();
  final Map<String, Long> streamEpochs = new HashMap<>();
  final Set<Feature> required = EnumSet.noneOf(Feature.class);
  final List<Growth> growth = new ArrayList<>();
  ArraySchema replacement;
  Tag newTag;
  String droppedTag;
  boolean overwrites;
  boolean exclusive;
  boolean drops;
  boolean undrops;
  long horizon = Snapshot.NO_HORIZON;
  long vacuumedThrough = Long.MIN_VALUE;

  private Change(String operation) {
    this.operation = Objects.requireNonNull(operation);
  }

  /** An empty change, which history will show under this name. */
  public static Change of(String operation) {
    return new Change(operation);
  }

  /** The first change of a new array. Commit it on a null base. */
  public static Change create(ArraySchema schema, Map<String, String> properties) {
    return of("CREATE").replace(schema, properties);
  }

  /** Adds files. Their {@link DataFile#AT_COMMIT} times become the commit's time. */
  public Change add(Collection<DataFile> files) {
    added.addAll(files);
    return this;
  }

  /**
   * Takes files out of the snapshot. The commit is refused if one has meanwhile left or changed its
   * {@code removedAt} or its marks. A file that the same change adds again stays, as it is added.
   */
  public Change supersede(Collection<DataFile> files) {
    files.forEach(file -> superseded.put(file.path(), file));
    return this;
  }

  /**
   * Hides files from reads at or after the commit's time, which becomes their {@code removedAt}
   * unless they have one. The commit is refused as for {@link #supersede}.
   */
  public Change retire(Collection<DataFile> files) {
    files.forEach(file -> retired.put(file.path(), file));
    return this;
  }

  /**
   * Gives a file new marks, the last of which is a new file. The commit is refused as for {@link
   * #supersede}.
   */
  public Change mark(DataFile file, List<MarkFile> marks) {
    marked.add(file.withMarks(marks));
    return supersede(List.of(file)).require(Feature.DELETION_MARKS);
  }

  /** Hides every file that is live when the commit lands from reads at or after that time. */
  public Change overwrite() {
    overwrites = true;
    return this;
  }

  /**
   * Defines the array anew: all files are superseded, earlier times can no longer be read, and
   * writes that began under the old definition are refused. On a null base, creates the array.
   */
  public Change replace(ArraySchema schema, Map<String, String> properties) {
    replacement = Objects.requireNonNull(schema);
    return setProperties(properties);
  }

  public Change addAttributes(List<Field> fields) {
    addedAttributes.addAll(fields);
    return this;
  }

  public Change renameAttribute(String name, String newName) {
    alterations.add(schema -> AttributeChanges.rename(schema, name, newName));
    return require(Feature.CHANGED_ATTRIBUTES);
  }

  /** Drops an attribute at every time. Its values stay in the files until these are compacted. */
  public Change dropAttribute(String name) {
    alterations.add(schema -> AttributeChanges.drop(schema, name));
    return require(Feature.CHANGED_ATTRIBUTES);
  }

  /** Changes how attributes are stored from now on, but not their names, types or order. */
  public Change alter(UnaryOperator<ArraySchema> alteration) {
    alterations.add(alteration);
    return this;
  }

  /** Refuses the commit if the function finds a cause in the snapshot that it would follow. */
  public Change unless(Function<Snapshot, Optional<String>> cause) {
    objection = cause;
    return this;
  }

  /**
   * Grows a dimension of the base. Added files may hold the new labels at the positions that this
   * gives them; if others have taken those, the commit throws {@link LabelsTakenException}.
   */
  public Change grow(Growth more) {
    if (growth.stream().anyMatch(other -> other.axis() == more.axis())) {
      throw new IllegalArgumentException("One change grows a dimension once");
    }
    growth.add(more);
    return this;
  }

  public Change tag(Tag tag) {
    newTag = tag;
    return require(Feature.TAGS);
  }

  public Change dropTag(String name) {
    droppedTag = name;
    return this;
  }

  public Change setProperties(Map<String, String> properties) {
    setProperties.putAll(properties);
    unsetProperties.removeAll(properties.keySet());
    return this;
  }

  public Change unsetProperties(Collection<String> keys) {
    keys.forEach(setProperties::remove);
    unsetProperties.addAll(keys);
    return this;
  }

  /** Gives the array a feature, unless it has it. */
  public Change require(Feature feature) {
    required.add(feature);
    return this;
  }

  /** Refuses reads before this time from now on. The horizon never falls. */
  public Change horizon(long time) {
    horizon = Math.max(horizon, time);
    return this;
  }

  /** Commits nothing if the query has already committed this epoch; see {@link Snapshot#madeBy}. */
  public Change streamEpoch(String queryId, long epoch) {
    streamEpochs.put(queryId, epoch);
    return this;
  }

  /** Refuses the commit if any other has landed since its base. */
  public Change exclusive() {
    exclusive = true;
    return this;
  }

  /** Marks the array dropped, after which it takes no commit but an {@link #undrop}. */
  public Change drop() {
    drops = true;
    return this;
  }

  public Change undrop() {
    undrops = true;
    return this;
  }

  /** Forgets the files superseded at or before this time, which have been deleted. */
  Change vacuumedThrough(long time) {
    vacuumedThrough = time;
    return this;
  }

  /** The files added so far. */
  public List<DataFile> added() {
    return Collections.unmodifiableList(added);
  }

  /** The paths of the marks that were written for this change. */
  public List<String> newMarks() {
    return marked.stream().map(file -> file.marks().get(file.marks().size() - 1).path()).toList();
  }

  /** The growth given so far. */
  public List<Growth> growth() {
    return Collections.unmodifiableList(growth);
  }

  /** After a refused commit, takes back some added files and all growth, to give them anew. */
  public Change withdraw(Collection<DataFile> files) {
    Set<String> paths = files.stream().map(DataFile::path).collect(Collectors.toSet());
    added.removeIf(file -> paths.contains(file.path()));
    growth.clear();
    return this;
  }

  UUID id() {
    return id;
  }
}
