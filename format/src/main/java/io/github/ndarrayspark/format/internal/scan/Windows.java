package io.github.ndarrayspark.format.internal.scan;

import io.github.ndarrayspark.format.internal.file.Fetch;
import io.github.ndarrayspark.format.internal.file.TileFiles;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.BiConsumer;

/** Walks a list of jobs, fetching for a window of them at a time, one window ahead. */
public final class Windows<T> {
  private static final long LOCAL_BYTES = 1 << 20;
  private static final long REMOTE_BYTES = 16 << 20;

  private final List<TileFiles> arrays;
  private final List<T> jobs;
  private final BiConsumer<T, List<Fetch>> wants;
  private final boolean local;
  private final Deque<Window> started = new ArrayDeque<>();
  private int planned;
  private int position = -1;

  private record Window(int end, List<Fetch> fetches) {}

  /** Each job says what it wants from one fetch for each of the arrays. */
  public Windows(List<TileFiles> arrays, List<T> jobs, BiConsumer<T, List<Fetch>> wants) {
    this.arrays = arrays;
    this.jobs = jobs;
    this.wants = wants;
    this.local = arrays.stream().allMatch(files -> files.storage().isLocal());
  }

  public static <T> Windows<T> of(TileFiles files, List<T> jobs, BiConsumer<T, Fetch> wants) {
    return new Windows<>(List.of(files), jobs, (job, fetches) -> wants.accept(job, fetches.get(0)));
  }

  /** The next job, or null after the last. */
  public T next() {
    if (position + 1 == jobs.size()) {
      return null;
    }
    position++;
    if (!started.isEmpty() && position == started.element().end()) {
      started.remove();
    }
    while (planned < jobs.size() && started.size() < (local ? 1 : 2)) {
      startWindow();
    }
    return jobs.get(position);
  }

  /** What the current job asked of an array. */
  public Fetch fetch(int array) {
    return started.element().fetches().get(array);
  }

  private void startWindow() {
    List<Fetch> fetches = arrays.stream().map(Fetch::new).toList();
    while (planned < jobs.size()
        && fetches.stream().mapToLong(Fetch::bytes).sum() < (local ? LOCAL_BYTES : REMOTE_BYTES)) {
      wants.accept(jobs.get(planned++), fetches);
    }
    fetches.forEach(Fetch::start);
    started.add(new Window(planned, fetches));
  }
}
