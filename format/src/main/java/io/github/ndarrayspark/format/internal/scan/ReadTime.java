package io.github.ndarrayspark.format.internal.scan;

import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.filter.Filters;
import io.github.ndarrayspark.format.internal.filter.KeySet;
import io.github.ndarrayspark.format.internal.tile.Cells;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Values;
import java.io.Serializable;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;

/** When a read looks: at a system time, and perhaps at a valid time. */
public final class ReadTime implements Serializable {
  public static final ReadTime LATEST = new ReadTime(Long.MAX_VALUE, OptionalLong.empty());

  private final long systemMillis;
  private final Long validMicros;

  public ReadTime(long systemMillis, OptionalLong validMicros) {
    // The greatest long stands for never, so no read may reach it.
    this.systemMillis = Math.min(systemMillis, Long.MAX_VALUE - 1);
    this.validMicros =
        validMicros.isPresent()
            ? Long.valueOf(Math.min(validMicros.getAsLong(), Long.MAX_VALUE - 1))
            : null;
  }

  public long systemMillis() {
    return systemMillis;
  }

  public OptionalLong validMicros() {
    return validMicros == null ? OptionalLong.empty() : OptionalLong.of(validMicros);
  }

  public ReadTime withSystemMillis(long millis) {
    return new ReadTime(millis, validMicros());
  }

  public ReadTime withValidMicros(long micros) {
    return new ReadTime(systemMillis, OptionalLong.of(micros));
  }

  /** The versions that exist at this time; a read shows the newest of them. */
  Filter filter() {
    Filter written =
        new Filter.InKeys(Cells.SYSTEM_TIME, KeySet.between(Long.MIN_VALUE, systemMillis));
    if (validMicros == null) {
      return written;
    }
    return Filters.and(
        List.of(
            written,
            new Filter.InKeys(Cells.VALID_FROM, KeySet.between(Long.MIN_VALUE, validMicros)),
            new Filter.InKeys(Cells.VALID_TO, KeySet.between(validMicros + 1, Long.MAX_VALUE))));
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof ReadTime time
        && systemMillis == time.systemMillis
        && Objects.equals(validMicros, time.validMicros);
  }

  @Override
  public int hashCode() {
    return Objects.hash(systemMillis, validMicros);
  }

  @Override
  public String toString() {
    String system =
        systemMillis == LATEST.systemMillis
            ? "latest"
            : Instant.ofEpochMilli(systemMillis).toString();
    return validMicros == null
        ? system
        : system + ", valid " + Values.show(DType.TIMESTAMP, validMicros);
  }
}
