package io.github.ndarrayspark.connector.internal.export;

import io.github.ndarrayspark.connector.internal.access.ArrayRef;
import io.github.ndarrayspark.connector.internal.catalog.NewArray;
import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.connector.internal.dense.Slabs;
import io.github.ndarrayspark.connector.internal.table.ArrayTable;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.io.StoredFile;
import io.github.ndarrayspark.format.internal.log.Snapshot;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.write.ArraySettings;
import io.github.ndarrayspark.interchange.internal.base.Hyperslab;
import io.github.ndarrayspark.interchange.internal.base.SourceErrors;
import io.github.ndarrayspark.interchange.internal.export.SmallVariable;
import io.github.ndarrayspark.interchange.internal.export.VariableHeader;
import io.github.ndarrayspark.interchange.internal.export.ZarrFormat;
import io.github.ndarrayspark.interchange.internal.grid.Element;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.types.StructField;

/**
 * Writes cells as a Zarr group. Executors write the chunks; the driver then writes the metadata,
 * without which no reader sees a store.
 */
public final class ZarrExport {
  /** Lies in the folder while an export is under way, and holds what it needs meanwhile. */
  private static final String UNFINISHED = "_unfinished_export";

  private final ArrayRef target;
  private final ExportOptions options;
  private final ZarrFormat format;
  private final DenseGrid grid;

  /** Whether the folder's earlier content is gone, or there was none. */
  private boolean ownsFolder;

  private ZarrExport(ArrayRef target, ExportOptions options, Dataset<Row> rows) {
    this.target = target;
    this.options = options;
    this.format = options.format();
    this.grid = DenseGrid.of(rows, options.dimensions(), options.variables());
  }

  /** Exports rows. The mode says what to do if the folder holds a store already. */
  public static void run(Dataset<Row> rows, String path, SaveMode mode, Map<String, String> given) {
    ExportOptions options = new ExportOptions(given);
    if (path.isBlank() || path.matches("(?i).*\\.(nc4?|h5|zip)")) {
      throw SourceErrors.invalid(
          "Cannot export to '%s': an export is a Zarr folder. Give a path such as 'out.zarr'."
              .formatted(path));
    }
    ArrayRef target = ArrayRef.of(rows.sparkSession(), path, path);
    List<String> present = target.storage().list("").stream().map(StoredFile::name).toList();
    boolean isStore = ZarrFormat.roots().stream().anyMatch(present::contains);
    if (isStore && mode == SaveMode.Ignore) {
      return;
    } else if (isStore && mode != SaveMode.Overwrite && !options.overwrites()) {
      throw new ArrayException(
          ArrayException.Code.ALREADY_EXISTS,
          "There is already a Zarr store at %s, and an export does not append. Choose another folder, or set overwrite = true."
              .formatted(path));
    } else if (!isStore && !present.isEmpty() && !present.contains(UNFINISHED)) {
      throw new ArrayException(
          ArrayException.Code.ALREADY_EXISTS,
          "Cannot export to %s, which holds other files, such as %s. Choose an empty folder."
              .formatted(path, present.get(0)));
    }
    ZarrExport export = new ZarrExport(target, options, rows);
    export.ownsFolder = !isStore;
    export.write();
  }

  private void write() {
    List<SmallVariable> small = grid.smallVariables();
    List<VariableFill> fills =
        grid.members().stream().map(member -> VariableFill.of(member.column(), options)).toList();
    Stream.concat(
            grid.axes().stream().map(GridAxis::name),
            grid.members().stream().map(member -> member.column().name()))
        .forEach(ZarrExport::checkName);
    Storage folder = target.storage();
    folder.deleteFolder(UNFINISHED);
    try {
      folder.replace(UNFINISHED + "/started", new byte[0]);
      List<VariableHeader> headers = new ArrayList<>(writeChunks(fills));
      for (SmallVariable variable : small) {
        VariableHeader header = variable.header();
        headers.add(header);
        if (Hyperslab.whole(header.shape()).cells() > 0) {
          folder.replace(
              format.key(header.name(), new long[header.shape().length]),
              format.chunk(header.element(), variable.buffer()));
        }
      }
      format.metadata(grid.attributes(), headers).forEach(folder::replace);
    } catch (Exception e) {
      try {
        folder.deleteFolder(ownsFolder ? "" : UNFINISHED);
      } catch (ArrayException second) {
        e.addSuppressed(second);
      }
      throw e;
    }
    folder.deleteFolder(UNFINISHED);
  }

  private List<VariableHeader> writeChunks(List<VariableFill> fills) {
    List<GridAxis> axes = grid.axes();
    boolean isEmpty = axes.stream().anyMatch(axis -> axis.length() == 0);
    long[] lengths = axes.stream().mapToLong(GridAxis::length).toArray();
    long[] tile = grid.tile();
    long[] chunks = options.chunks(axes, tile);
    ArrayTable cells = isEmpty ? null : grid.isStored() ? grid.array() : staged(tile);
    List<ChunkWriter> writers = new ArrayList<>();
    for (DenseGrid.Member member : grid.members()) {
      VariableFill fill = fills.get(writers.size());
      int[] own = member.axes().stream().mapToInt(Integer::intValue).toArray();
      UnaryOperator<long[]> pick = all -> Arrays.stream(own).mapToLong(axis -> all[axis]).toArray();
      long cellBytes =
          fill.values().element().equals(Element.STRING) ? 32 : fill.values().element().width();
      writers.add(
          new ChunkWriter(
              member.column().name(),
              isEmpty ? -1 : cells.snapshot().schema().column(member.column().name()),
              own,
              axes.stream().mapToLong(GridAxis::first).toArray(),
              pick.apply(lengths),
              pick.apply(chunks),
              Slabs.shape(
                  pick.apply(lengths),
                  pick.apply(chunks),
                  pick.apply(tile),
                  cellBytes,
                  Slabs.budget(target.spark().sparkContext())),
              fill.values(),
              format,
              fill.keepsBlanks()));
    }
    Supplier<List<ChunkWriter.Tally>> job =
        isEmpty
            ? () -> Collections.nCopies(writers.size(), ChunkWriter.Tally.NONE)
            : new ChunkJob(cells).plan(writers, target.forTasks());
    clear();
    List<ChunkWriter.Tally> tallies = job.get();
    return IntStream.range(0, writers.size())
        .mapToObj(
            i ->
                fills
                    .get(i)
                    .header(writers.get(i), grid.names(grid.members().get(i)), tallies.get(i)))
        .toList();
  }

  /** Gathers rows into tiles as any write does, in an array that lives as long as the export. */
  private ArrayTable staged(long[] tile) {
    List<StructField> columns =
        new ArrayList<>(grid.axes().stream().map(GridAxis::column).toList());
    List<StructField> values = grid.members().stream().map(DenseGrid.Member::column).toList();
    columns.addAll(values);
    ArraySchema schema =
        ArraySchema.array(
            IntStream.range(0, tile.length)
                .mapToObj(axis -> grid.axes().get(axis).dimension(tile[axis]))
                .toList(),
            values.stream().map(Schemas::toField).toList());
    Dataset<Row> rows =
        grid.rows().select(columns.stream().map(ColumnNotes::reference).toArray(Column[]::new));
    ArrayRef array =
        ArrayRef.of(target.spark(), target.name(), target.storage().resolve(UNFINISHED + "/cells"));
    try {
      Snapshot stored =
          new NewArray(schema, Map.of(ArraySettings.AUTO_COMPACT, "false"), Optional.of(rows))
              .commit(array, false);
      return new ArrayTable(array, stored);
    } catch (ArrayException e) {
      if (e.code() != ArrayException.Code.DUPLICATE_COORDINATE) {
        throw e;
      }
      throw new ArrayException(
          e.code(),
          e.getMessage().replaceFirst("(?s)(?<= twice\\.).*", "")
              + " A grid has one value in each place: aggregate the rows, or name all the columns that place a cell in the option dimensions.",
          e);
    }
  }

  /** Removes what the folder held, beginning with the files that make it a store. */
  private void clear() {
    Storage folder = target.storage();
    ownsFolder = true;
    ZarrFormat.roots().forEach(folder::delete);
    for (StoredFile file : folder.list("")) {
      if (!file.isFolder()) {
        folder.delete(file.path());
      } else if (!file.name().equals(UNFINISHED)) {
        folder.deleteFolder(file.path());
      }
    }
  }

  private static void checkName(String name) {
    if (name.matches("(?s)|\\.+|\\.z.*|__.*|.*[/\\\\:].*|zarr\\.json|" + UNFINISHED)) {
      throw SourceErrors.invalid(
          "Zarr cannot name a variable `%s`. Rename the column.".formatted(name));
    }
  }
}
