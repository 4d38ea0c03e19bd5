package io.github.ndarrayspark.engine.internal.exec;

import io.github.ndarrayspark.engine.internal.batch.AxisMap;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import java.io.Serializable;
import java.util.List;

/**
 * The array that the rows of a grid are the cells of.
 *
 * @param maps for each dimension, its stored coordinates from the keys of the grid; all ascend
 * @param columns for each attribute, the grid's column
 */
public record CellShape(ArraySchema schema, List<AxisMap> maps, List<Integer> columns)
    implements Serializable {}
