package io.github.ndarrayspark.interchange.internal.hdf5;

import io.github.ndarrayspark.interchange.internal.grid.ChunkStore;
import io.github.ndarrayspark.interchange.internal.grid.Element;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A group, a dataset or a named type. */
public final class Hdf5Object {
  private final Hdf5File file;
  private final long address;
  private final String path;
  private final ObjectHeader header;
  private Map<String, Hdf5Attribute> attributes;

  Hdf5Object(Hdf5File file, long address, String path) {
    this.file = file;
    this.address = address;
    this.path = path;
    this.header = new ObjectHeader(file, address);
  }

  /** What tells this object from the others, and what references to it hold. */
  public long address() {
    return address;
  }

  /** The name, led by its groups, such as {@code ocean/salinity}. */
  public String path() {
    return path;
  }

  public Map<String, Hdf5Attribute> attributes() {
    if (attributes == null) {
      attributes = Hdf5Attribute.of(file, header);
    }
    return attributes;
  }

  /** What a group holds. Other objects hold nothing. */
  public List<Hdf5Object> members() {
    String prefix = path.isEmpty() ? "" : path + "/";
    return Links.of(file, header).stream()
        .map(link -> new Hdf5Object(file, link.address(), prefix + link.name()))
        .toList();
  }

  public boolean isDataset() {
    return header.find(ObjectHeader.LAYOUT).isPresent();
  }

  /** A dataset's shape. */
  public long[] shape() {
    return space().shape();
  }

  /** Whether a dataset has an unlimited axis. */
  public boolean isUnlimited() {
    return Arrays.stream(space().maxShape()).anyMatch(length -> length == Cursor.UNDEFINED);
  }

  /** How a dataset stores a value, unless that is neither a number nor text. */
  public Optional<Element> element() {
    return Optional.ofNullable(type().element());
  }

  /** Whether a dataset's bytes are booleans, as h5py writes them. */
  public boolean isBoolean() {
    return type().trait() == Datatype.Trait.BOOLEAN;
  }

  /** Where a dataset's values lie. A type, layout or filter that cannot be read is refused. */
  public ChunkStore storage() {
    return Hdf5File.guarded(file.source(), () -> new DatasetLayout(file, header, path).storage());
  }

  private Dataspace space() {
    return new Dataspace(header.get(ObjectHeader.DATASPACE));
  }

  private Datatype type() {
    return Datatype.read(header.get(ObjectHeader.DATATYPE));
  }
}
