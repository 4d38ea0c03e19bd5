package io.github.ndarrayspark.engine.internal.grid;

import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.engine.internal.batch.Batch;
import io.github.ndarrayspark.engine.internal.batch.Batches;
import io.github.ndarrayspark.engine.internal.batch.Column;
import io.github.ndarrayspark.engine.internal.batch.Region;
import io.github.ndarrayspark.engine.internal.map.Formula;
import io.github.ndarrayspark.format.internal.type.DType;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * The cells of a grid that lie in a domain and meet some conditions, with other columns.
 *
 * @param conditions applied in order, each to the cells that the others left
 * @param columns null to keep the input's
 */
public record Mapped(Grid input, Region domain, List<Formula> conditions, List<Formula> columns)
    implements Grid {
  public static Mapped columns(Grid input, List<Formula> columns) {
    return new Mapped(input, input.domain(), List.of(), columns);
  }

  @Override
  public List<DType> types() {
    return columns == null
        ? input.types()
        : columns.stream().map(column -> Schemas.toType(column.type())).toList();
  }

  @Override
  public boolean isUnique() {
    return input.isUnique();
  }

  @Override
  public List<Input> inputs(Region region) {
    return List.of(new Input(input, region));
  }

  @Override
  public String describe() {
    if (columns == null) {
      return "Filter";
    }
    return columns.stream().allMatch(column -> column.plainSource() != null) ? "" : "Map";
  }

  @Override
  public Reader open(Task task) {
    Reader source = input.open(task);
    List<UnaryOperator<Batch>> filters = conditions.stream().map(Formula::openAsFilter).toList();
    Function<Batch, List<Column>> values = columns == null ? Batch::columns : Formula.open(columns);
    return region -> {
      Batches cells = source.read(region);
      for (UnaryOperator<Batch> filter : filters) {
        cells = cells.map(filter);
      }
      return cells.map(batch -> new Batch(batch.layout(), values.apply(batch), batch.rows()));
    };
  }
}
