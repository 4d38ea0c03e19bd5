package io.github.ndarrayspark.engine.internal.sorted.column;

import io.github.ndarrayspark.format.internal.encoding.Scratch;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * The memory of one batch. It goes back to its pool when its last user releases it, so a pipeline
 * soon stops allocating.
 */
public final class Arena {
  private final Pool pool;
  private final List<Scratch> scratches = new ArrayList<>();
  private final List<Lane> lanes = new ArrayList<>();
  private final List<Arena> held = new ArrayList<>();
  private int scratchesLent;
  private int lanesLent;
  private int users;

  /** The free arenas of one stage, whose batches all ask for much the same. */
  public static final class Pool {
    private final Deque<Arena> free = new ArrayDeque<>();
    private final Lane[] passing = new Lane[2];

    /** An arena with one user. */
    public Arena take() {
      return (free.isEmpty() ? new Arena(this) : free.pop()).retain();
    }
  }

  private Arena(Pool pool) {
    this.pool = pool;
  }

  public Arena retain() {
    users++;
    return this;
  }

  public void release() {
    if (--users == 0) {
      held.forEach(Arena::release);
      held.clear();
      scratchesLent = 0;
      lanesLent = 0;
      pool.free.push(this);
    }
  }

  /** Takes over one use of another arena, until this one is free. */
  public Arena adopt(Arena other) {
    held.add(other);
    return this;
  }

  /** For one call of a decoder. */
  public Scratch scratch() {
    if (scratchesLent == scratches.size()) {
      scratches.add(new Scratch());
    }
    return scratches.get(scratchesLent++);
  }

  /** One whole level of a column, which lasts until the next call on any arena of the pool. */
  public Lane passing(Series column, int level) {
    int kind = level != Series.SIZES && column.isFloating() ? 1 : 0;
    // Loading may itself need such a lane.
    Lane spare = pool.passing[kind];
    pool.passing[kind] = null;
    pool.passing[kind] = column.load(level, spare);
    return pool.passing[kind];
  }

  public Lane lane(boolean floating, int capacity) {
    if (lanesLent == lanes.size()) {
      lanes.add(new Lane(floating, capacity));
    }
    Lane lane = Lane.reuse(lanes.get(lanesLent), floating, capacity);
    lanes.set(lanesLent++, lane);
    return lane;
  }
}
