package io.github.ndarrayspark.format.internal.scan;

import io.github.ndarrayspark.format.internal.file.FileRanges;
import io.github.ndarrayspark.format.internal.filter.BoxTree;
import io.github.ndarrayspark.format.internal.filter.ColumnRange;
import io.github.ndarrayspark.format.internal.log.DataFile;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Finds the files of other runs that may hold newer versions of a file's cells. Most files of a
 * large array have none, which is settled for blocks of files at a time, so only the rest are
 * indexed.
 */
final class Rivals {
  private static final int BLOCK_FILES = 64;

  private final int rank;
  private final Set<String> contested = new HashSet<>();
  private final BoxTree<DataFile> tree;

  Rivals(List<DataFile> files, int rank) {
    this.rank = rank;
    List<Block> blocks = blocks(files);
    BoxTree<Block> around = new BoxTree<>(blocks, block -> block.box);
    List<DataFile> indexed = new ArrayList<>();
    for (Block block : blocks) {
      if (around.overlapping(block.box).stream().anyMatch(other -> other.run() != block.run())) {
        indexed.addAll(block.files);
      }
    }
    indexed.forEach(file -> contested.add(file.path()));
    this.tree = new BoxTree<>(indexed, this::box);
  }

  /** The rivals of some of the files that this was made from. */
  List<DataFile> of(List<DataFile> files) {
    Map<String, DataFile> found = new LinkedHashMap<>();
    for (DataFile file : files) {
      if (contested.contains(file.path())) {
        for (DataFile other : tree.overlapping(box(file))) {
          if (other.run() != file.run() && other.maxSystemTime() >= file.minSystemTime()) {
            found.put(other.path(), other);
          }
        }
      }
    }
    return List.copyOf(found.values());
  }

  private List<Block> blocks(List<DataFile> files) {
    List<Block> blocks = new ArrayList<>();
    for (int from = 0, to = 0; from < files.size(); from = to) {
      List<ColumnRange[]> boxes = new ArrayList<>();
      while (to < Math.min(files.size(), from + BLOCK_FILES)
          && files.get(to).run() == files.get(from).run()) {
        boxes.add(box(files.get(to++)));
      }
      blocks.add(new Block(files.subList(from, to), BoxTree.union(boxes)));
    }
    return blocks;
  }

  private ColumnRange[] box(DataFile file) {
    return new FileRanges(file).box(rank);
  }

  /** Neighbouring files of one run, and the box around them. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared by equals.
  private record Block(List<DataFile> files, ColumnRange[] box) {
    long run() {
      return files.get(0).run();
    }
  }
}
