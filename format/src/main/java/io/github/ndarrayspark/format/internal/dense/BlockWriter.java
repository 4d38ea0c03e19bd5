package io.github.ndarrayspark.format.internal.dense;

import io.github.ndarrayspark.format.internal.io.Storage;
import io.github.ndarrayspark.format.internal.log.DataFile;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import io.github.ndarrayspark.format.internal.schema.Dimension;
import io.github.ndarrayspark.format.internal.schema.Field;
import io.github.ndarrayspark.format.internal.tile.Box;
import io.github.ndarrayspark.format.internal.tile.Cells;
import io.github.ndarrayspark.format.internal.tile.Tiler;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.write.Admission;
import io.github.ndarrayspark.format.internal.write.RunWriter;
import io.github.ndarrayspark.format.internal.write.TileJob;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;

/** Writes blocks as tiles. No cell is sorted, and a full tile's coordinates are never made. */
public final class BlockWriter {
  private final ArraySchema schema;
  private final List<DType> types;
  private final BoxTiler tiler;
  private final Admission admission;
  private final Consumer<Cells> sink;

  BlockWriter(ArraySchema schema, Consumer<Cells> sink) {
    this.schema = schema;
    this.types = schema.attributes().stream().map(Field::type).toList();
    this.tiler = new BoxTiler(schema);
    this.admission = new Admission(schema);
    this.sink = sink;
  }

  /** Whether an array's cells lie at the whole-numbered points of boxes. */
  public static boolean suits(ArraySchema schema) {
    return schema.rank() > 0
        && schema.dimensions().stream().allMatch(Dimension.Discrete.class::isInstance);
  }

  /**
   * Does one task's share of a write. On failure it leaves no file.
   *
   * @param groups each of blocks that have the array's attributes and together lie in a box of
   *     fewer than 2^31 points. No two blocks of a write may share a point. A grid tile whose cells
   *     come in several groups is stored in as many pieces.
   */
  public static List<DataFile> run(TileJob job, Storage storage, Iterator<List<Block>> groups) {
    RunWriter files = new RunWriter(storage, job.schema(), job.run(), job.targetBytes());
    try {
      BlockWriter writer = new BlockWriter(job.schema(), files::add);
      while (groups.hasNext()) {
        writer.add(groups.next());
      }
      return files.finish();
    } catch (RuntimeException | Error e) {
      files.abort(e);
      throw e;
    }
  }

  void add(List<Block> group) {
    List<Block> blocks = new ArrayList<>();
    group.forEach(block -> addWithinDomain(block, blocks));
    if (blocks.isEmpty()) {
      return;
    }
    long points = blocks.stream().mapToLong(block -> block.box().cells()).sum();
    long bytes = blocks.stream().mapToLong(Block::byteSize).sum() + points * coordinateBytes();
    int capacity = Tiler.capacity(schema, points, bytes);
    Box all = blocks.stream().map(Block::box).reduce(Box::span).orElseThrow();
    for (Box box : tiler.gridTiles(all)) {
      List<Block> near = blocks.stream().filter(block -> block.box().meets(box)).toList();
      if (near.isEmpty()) {
        continue;
      }
      Block tile = Mosaic.gather(box, types, near);
      if (tile.present() == null || Bits.count(tile.present(), box.cells()) == box.cells()) {
        for (Box part : tiler.fitting(box, capacity)) {
          List<Vector> values = Mosaic.gather(part, types, List.of(tile)).columns();
          sink.accept(Cells.filling(part, admission.admitAttributes(values)));
        }
      } else {
        addSome(tile);
      }
    }
  }

  private void addSome(Block tile) {
    int[] positions = Bits.positions(tile.present(), tile.box().cells());
    if (positions.length > 0) {
      List<Vector> columns = new ArrayList<>();
      for (int axis = 0; axis < schema.rank(); axis++) {
        columns.add(tile.box().coordinates(axis, schema.storedType(axis), positions));
      }
      columns.addAll(
          admission.admitAttributes(
              tile.columns().stream().map(column -> column.take(positions)).toList()));
      Tiler.cut(schema, Cells.of(columns), sink);
    }
  }

  /** A block may reach past the domain, so long as it has no cell there. */
  private void addWithinDomain(Block block, List<Block> kept) {
    Box box = block.box();
    for (int axis = 0; axis < box.rank(); axis++) {
      Dimension.Discrete domain = (Dimension.Discrete) schema.dimensions().get(axis);
      long first = box.origin(axis);
      long last = first + box.size(axis) - 1;
      if (first >= domain.first() && last <= domain.last()) {
        continue;
      }
      Box whole = block.box();
      int[] cells = block.present() == null ? null : Bits.positions(block.present(), whole.cells());
      for (int offset : whole.offsets(axis, cells)) {
        if (first + offset < domain.first() || first + offset > domain.last()) {
          throw Admission.outside(domain, Values.show(domain.storedType(), first + offset));
        }
      }
      if (last < domain.first() || first > domain.last()) {
        return;
      }
      box =
          box.slice(
              axis,
              (int) (Math.max(first, domain.first()) - first),
              (int) (Math.min(last, domain.last()) - first + 1));
    }
    kept.add(Mosaic.gather(box, types, List.of(block)));
  }

  /** What the tiler would count for a cell's coordinates. */
  private long coordinateBytes() {
    return schema.dimensions().stream()
        .mapToLong(axis -> Values.ofKeys(axis.storedType(), new long[1], null).byteSize())
        .sum();
  }
}
