package io.github.ndarrayspark.engine.internal.grid;

import io.github.ndarrayspark.engine.internal.batch.Batch;
import io.github.ndarrayspark.engine.internal.batch.Batches;
import io.github.ndarrayspark.engine.internal.batch.Column;
import io.github.ndarrayspark.engine.internal.batch.Rows;
import io.github.ndarrayspark.engine.internal.map.Formula;
import io.github.ndarrayspark.engine.internal.store.Store;
import io.github.ndarrayspark.format.internal.encoding.Scratch;
import io.github.ndarrayspark.format.internal.vector.Bits;
import io.github.ndarrayspark.format.internal.vector.IntVector;
import io.github.ndarrayspark.format.internal.vector.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** Makes the batches of an {@link Align} from its left cells and their {@link Partners}. */
final class Pairs {
  private final Align align;
  private final Align.Kind kind;
  private final Partners partners;
  private final List<UnaryOperator<Batch>> conditions;
  private final Scratch scratch = new Scratch();

  /** For a full join, the slots that have met a cell. */
  private long[] met;

  Pairs(Align align, Partners partners) {
    this.align = align;
    this.kind = align.kind;
    this.partners = partners;
    this.conditions = align.conditions.stream().map(Formula::openAsFilter).toList();
  }

  Batches of(Supplier<Batches> left) {
    Store store = partners.store();
    if (store.slots() == 0 && kind.dropsUnmatched()) {
      return Batches.NONE;
    }
    met = kind == Align.Kind.FULL ? Bits.none(store.slots()) : null;
    Batches paired =
        partners.hasRepeats() || !conditions.isEmpty()
            ? left.get().flatMap(this::inRounds)
            : left.get().map(this::atOnce);
    return met == null
        ? paired
        : paired.then(
            () ->
                Bits.count(met, store.slots()) == store.slots()
                    ? Batches.NONE
                    : store.cells().map(this::unmet));
  }

  /** Each cell has one partner at most. */
  private Batch atOnce(Batch batch) {
    scratch.reclaim();
    int[] slots = partners.find(batch);
    Rows rows = batch.rows();
    if (kind == Align.Kind.ANTI || (kind.dropsUnmatched() && partners.mayMiss())) {
      rows = rows.where(slots, kind != Align.Kind.ANTI, scratch);
    }
    meet(slots, rows);
    return kind.showsRight()
        ? batch
            .with(rows)
            .plus(partners.store().at(slots, partners.mayMiss() && !kind.dropsUnmatched()))
        : batch.with(rows);
  }

  /** Pairs each cell with its first partner, then with its second, and so on. */
  private Batches inRounds(Batch batch) {
    int[] slots = Arrays.copyOf(partners.find(batch), batch.length());
    int[] matched = new int[batch.length()];
    Arrays.fill(matched, -1);
    Rows[] live = {null};
    Batches rounds =
        () -> {
          for (int k = 0; live[0] != null && k < live[0].count(); k++) {
            slots[live[0].at(k)] = partners.after(slots[live[0].at(k)]);
          }
          live[0] = (live[0] == null ? batch.rows() : live[0]).where(slots, true, Scratch.NONE);
          return live[0].count() == 0
              ? null
              : batch.with(live[0]).plus(partners.store().at(slots, false));
        };
    for (UnaryOperator<Batch> condition : conditions) {
      rounds = rounds.map(condition);
    }
    return rounds
        .map(
            pairs -> {
              meet(slots, pairs.rows());
              for (int k = 0; k < pairs.rows().count(); k++) {
                matched[pairs.rows().at(k)] = 0;
              }
              return kind.showsRight() ? pairs : null;
            })
        .then(() -> kind == Align.Kind.INNER ? Batches.NONE : rest(batch, matched));
  }

  /** The cells that come out for having a partner, or for lacking one. */
  private Batches rest(Batch batch, int[] matched) {
    Batch rest = batch.with(batch.rows().where(matched, kind == Align.Kind.SEMI, Scratch.NONE));
    return Batches.only(kind.showsRight() ? rest.plus(partners.store().at(matched, true)) : rest);
  }

  private void meet(int[] slots, Rows rows) {
    for (int k = 0; met != null && k < rows.count(); k++) {
      if (slots[rows.at(k)] >= 0) {
        Bits.set(met, slots[rows.at(k)]);
      }
    }
  }

  /** The right cells that no left one has met, with NULL in the left's columns. */
  private Batch unmet(Batch cells) {
    scratch.reclaim();
    int width = cells.columns().size() - 1;
    int[] slots = ((IntVector) cells.columns().get(width).values()).values();
    int[] codes = scratch.ints(cells.length());
    for (int k = 0; k < cells.rows().count(); k++) {
      codes[cells.rows().at(k)] = Bits.get(met, slots[cells.rows().at(k)]) ? 0 : -1;
    }
    return new Batch(
            cells.layout(),
            align.left.types().stream()
                .map(type -> new Column(Vectors.nulls(type, 0), codes, true))
                .toList(),
            cells.rows().where(codes, false, scratch))
        .plus(cells.columns().subList(0, width));
  }
}
