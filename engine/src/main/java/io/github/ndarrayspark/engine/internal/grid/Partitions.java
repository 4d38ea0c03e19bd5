package io.github.ndarrayspark.engine.internal.grid;

import io.github.ndarrayspark.engine.internal.batch.Batch;

/**
 * Whole partitions of a window, each in order, end to end.
 *
 * @param cells a batch all of whose cells count
 * @param starts where each partition starts, and then the end of the last
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared by equals.
record Partitions(Batch cells, int[] starts) {}
