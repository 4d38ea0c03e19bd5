package io.github.ndarrayspark.engine.internal.grid;

import io.github.ndarrayspark.engine.internal.batch.AxisMap;
import io.github.ndarrayspark.engine.internal.batch.Batch;
import io.github.ndarrayspark.engine.internal.batch.Column;
import io.github.ndarrayspark.engine.internal.batch.Layout;
import io.github.ndarrayspark.engine.internal.batch.Region;
import io.github.ndarrayspark.engine.internal.batch.Source;
import io.github.ndarrayspark.engine.internal.batch.Spreader;
import io.github.ndarrayspark.engine.internal.map.Formula;
import io.github.ndarrayspark.engine.internal.store.Addresses;
import io.github.ndarrayspark.engine.internal.store.Canvas;
import io.github.ndarrayspark.engine.internal.store.Pile;
import io.github.ndarrayspark.engine.internal.store.Store;
import io.github.ndarrayspark.engine.internal.store.Tuples;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** Holds a region of the right side of an {@link Align}, and finds cells' partners in it. */
final class Partners {
  private final Align align;
  private final Grid.Reader source;
  private final Canvas canvas;
  private final Function<Batch, List<Column>> leftKeys;
  private final Spreader spreader = new Spreader();
  private final Spreader[] keySpreaders;
  private final Scratch scratch = new Scratch();

  /** The axes that decide a cell's partners, or null if its values do too. */
  private final Set<Integer> decidingAxes;

  private Region region;
  private Pile pile;
  private Tuples tuples;

  /** For each tuple its first slot, and for each slot the next with its tuple; -1 for none. */
  private int[] first;

  private int[] next;
  private boolean hasRepeats;
  private boolean mayMiss;

  Partners(Align align, Grid.Reader source) {
    this.align = align;
    this.source = source;
    this.canvas = new Canvas(align.right.types());
    this.leftKeys = Formula.open(align.keys.stream().map(Align.Key::left).toList());
    this.keySpreaders = new Spreader[align.maps.size()];
    Set<Integer> axes = new HashSet<>();
    align.maps.forEach(map -> axes.add(map.axis()));
    align.keys.forEach(
        key -> axes.add(key.left().plainSource() instanceof Source.OfAxis of ? of.axis() : -1));
    this.decidingAxes = axes.contains(-1) ? null : axes;
  }

  void hold(Region wanted) {
    if (wanted.equals(region)) {
      return;
    }
    region = wanted;
    pile = null;
    hasRepeats = false;
    if (align.isDense(wanted)) {
      canvas.paint(new Addresses(wanted), source.read(wanted));
    } else {
      pile = Pile.of(wanted.rank(), align.right.types(), source.readAny(wanted));
      index(pile.whole());
    }
  }

  Store store() {
    return pile == null ? canvas : pile;
  }

  /** Whether a cell may have more than one partner. */
  boolean hasRepeats() {
    return hasRepeats;
  }

  /** Whether the last {@link #find} may have left a cell without a partner. */
  boolean mayMiss() {
    return mayMiss;
  }

  /** The slot of each cell's first partner, or a negative number. It lasts until the next call. */
  int[] find(Batch batch) {
    scratch.reclaim();
    Layout layout = batch.layout();
    if (pile == null) {
      int[][] offsets = canvas.lattice().offsets(layout, align.maps);
      mayMiss = canvas.present() != null || Arrays.stream(offsets).anyMatch(Partners::hasNegative);
      return canvas.occupied(
          spreader.spread(layout, offsets), batch.rows(), layout.length(), scratch);
    } else if (decidingAxes == null || !layout.isProduct()) {
      return look(batch);
    }
    Layout few = layout.keeping(decidingAxes::contains);
    int[] slots = look(Batch.whole(few, List.of()));
    int[] places = spreader.spread(layout, layout.strides(few, decidingAxes::contains));
    int[] found = scratch.ints(layout.length());
    for (int i = 0; i < layout.length(); i++) {
      found[i] = slots[places[i]];
    }
    return found;
  }

  /** The slot of the partner after one, or -1. */
  int after(int slot) {
    return hasRepeats ? next[slot] : -1;
  }

  private int[] look(Batch batch) {
    List<Column> keys = new ArrayList<>(Tuples.keysOf(batch, align.maps, keySpreaders));
    keys.addAll(leftKeys.apply(batch));
    int[] ids = tuples.find(keys, batch.rows(), batch.length());
    int[] found = scratch.ints(batch.length());
    int signs = 0;
    for (int k = 0; k < batch.rows().count(); k++) {
      int row = batch.rows().at(k);
      found[row] = ids[row] < 0 ? -1 : first[ids[row]];
      signs |= found[row];
    }
    mayMiss = signs < 0;
    return found;
  }

  private void index(Batch all) {
    List<Column> keys =
        new ArrayList<>(Tuples.keysOf(all, AxisMap.identities(region.rank()), null));
    align.keys.forEach(key -> keys.add(all.columns().get(key.right())));
    tuples = new Tuples(keys.size());
    int[] ids = tuples.add(keys, all.rows(), all.length());
    first = new int[tuples.size()];
    next = new int[all.length()];
    Arrays.fill(first, -1);
    for (int slot = all.length() - 1; slot >= 0; slot--) {
      boolean canMatch = true;
      for (Align.Key key : align.keys) {
        canMatch &= key.matchesNull() || !pile.columns().get(key.right()).isNull(slot);
      }
      if (canMatch) {
        next[slot] = first[ids[slot]];
        hasRepeats |= next[slot] >= 0;
        first[ids[slot]] = slot;
      }
    }
  }

  private static boolean hasNegative(int[] offsets) {
    return offsets != null && Arrays.stream(offsets).anyMatch(offset -> offset < 0);
  }
}
