package io.github.ndarrayspark.connector.internal.read;

import io.github.ndarrayspark.format.internal.file.ReadCounters;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToLongFunction;
import org.apache.spark.sql.connector.metric.CustomMetric;
import org.apache.spark.sql.connector.metric.CustomSumMetric;
import org.apache.spark.sql.connector.metric.CustomTaskMetric;

/** The figures that Spark's UI shows for a scan. It makes each metric anew from its class name. */
public final class ScanMetrics {
  private ScanMetrics() {}

  private record Value(String name, long value) implements CustomTaskMetric {}

  /** A metric that is summed over tasks. */
  public abstract static class Total extends CustomSumMetric {
    private final String name;
    private final String description;

    Total(String name, String description) {
      this.name = name;
      this.description = description;
    }

    @Override
    public String name() {
      return name;
    }

    @Override
    public String description() {
      return description;
    }
  }

  /** Tiles whose cells were looked at. */
  public static final class TilesRead extends Total {
    public TilesRead() {
      super("tilesRead", "tiles read");
    }
  }

  /** Tiles that were pruned, hidden by newer ones, or answered from statistics. */
  public static final class TilesSkipped extends Total {
    public TilesSkipped() {
      super("tilesSkipped", "tiles skipped");
    }
  }

  /** Bytes fetched, indexes included. Spark gives the name bytesRead a meaning of its own. */
  public static final class BytesRead extends Total {
    public BytesRead() {
      super("tileBytesRead", "bytes read");
    }
  }

  /** Bytes of pruned files, and of the wanted columns of skipped tiles. */
  public static final class BytesSkipped extends Total {
    public BytesSkipped() {
      super("tileBytesSkipped", "bytes skipped");
    }
  }

  public static CustomMetric[] all() {
    return new CustomMetric[] {
      new TilesRead(), new TilesSkipped(), new BytesRead(), new BytesSkipped()
    };
  }

  public static CustomTaskMetric[] of(List<ReadCounters> counters) {
    CustomMetric[] metrics = all();
    List<ToLongFunction<ReadCounters>> parts =
        List.of(
            ReadCounters::tilesRead,
            ReadCounters::tilesSkipped,
            ReadCounters::bytesRead,
            ReadCounters::bytesSkipped);
    CustomTaskMetric[] values = new CustomTaskMetric[metrics.length];
    Arrays.setAll(
        values, i -> new Value(metrics[i].name(), counters.stream().mapToLong(parts.get(i)).sum()));
    return values;
  }
}
