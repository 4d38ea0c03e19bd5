package io.github.ndarrayspark.interchange.internal.grid;

import io.github.ndarrayspark.format.internal.vector.Values;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.interchange.internal.base.Hyperslab;
import io.github.ndarrayspark.interchange.internal.base.SourceOptions;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;

/** Notices a valid range that leaves nothing, as one in the wrong units does. */
final class RangeWarning {
  private static final int SAMPLES = 5;
  private static final long SAMPLE_CELLS = 1 << 16;

  private RangeWarning() {}

  /** Looks at a few chunks, and stops at the first value that the range lets pass. */
  static Optional<String> of(Configuration conf, Variable variable, SourceOptions options) {
    Map<String, Object> others = new HashMap<>(variable.attributes().values());
    boolean ranged = others.keySet().removeAll(Mask.RANGE_ATTRIBUTES);
    long[] shape = variable.shape();
    if (!ranged
        || !options.maskAndScale()
        || !options.validRange()
        || Hyperslab.whole(shape).cells() == 0) {
      return Optional.empty();
    }
    ChunkStore storage = variable.storage();
    Decoder with = Decoder.keepingCounts(storage.element(), variable.attributes(), options);
    Decoder without = Decoder.keepingCounts(storage.element(), new Attributes(others), options);
    boolean masked = false;
    try (RegionReader reader = new RegionReader(storage, conf, 0)) {
      for (int sample = 0; sample < SAMPLES; sample++) {
        Hyperslab region = sample(shape, storage.chunkShape(), sample);
        Object stored = reader.read(region);
        if (hasValue(with.decode(stored, (int) region.cells()))) {
          return Optional.empty();
        }
        masked |= hasValue(without.decode(stored, (int) region.cells()));
      }
    }
    return !masked
        ? Optional.empty()
        : Optional.of(
            ("Every sampled value of `%s` lies outside its valid range, and so is NULL. If the"
                    + " range is wrong, set valid_range = 'false'.")
                .formatted(variable.path()));
  }

  /** Part of a chunk on the diagonal. */
  private static Hyperslab sample(long[] shape, long[] chunk, int sample) {
    Hyperslab region = Hyperslab.whole(shape);
    long room = SAMPLE_CELLS;
    for (int axis = shape.length - 1; axis >= 0; axis--) {
      long position = (shape[axis] - 1) * sample / (SAMPLES - 1);
      long step = Math.min(chunk[axis], room);
      long start = position - position % chunk[axis] % step;
      long stop = Math.min(start + step, (position / chunk[axis] + 1) * chunk[axis]);
      region = region.with(axis, start, Math.min(shape[axis], stop));
      room /= region.length(axis);
    }
    return region;
  }

  private static boolean hasValue(Vector values) {
    return IntStream.range(0, values.length())
        .anyMatch(i -> !values.isNull(i) && !Values.isNaN(values, i));
  }
}
