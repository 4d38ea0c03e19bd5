package io.github.ndarrayspark.format.internal.scan;

import io.github.ndarrayspark.format.internal.filter.Filter;
import io.github.ndarrayspark.format.internal.filter.Filters;
import io.github.ndarrayspark.format.internal.schema.ArraySchema;
import java.io.Serializable;
import java.util.List;

/**
 * What a scan asks for.
 *
 * @param columns numbered as in {@link Cells}
 */
public record Query(ArraySchema schema, ReadTime time, Filter filter, List<Integer> columns)
    implements Serializable {
  public Query {
    columns = List.copyOf(columns);
  }

  public Query and(Filter more) {
    return new Query(schema, time, Filters.and(List.of(filter, more)), columns);
  }
}
