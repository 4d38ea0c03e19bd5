package io.github.ndarrayspark.engine.internal.grid;

import io.github.ndarrayspark.connector.internal.convert.RowAppender;
import io.github.ndarrayspark.engine.internal.batch.Batch;
import io.github.ndarrayspark.engine.internal.batch.Batches;
import io.github.ndarrayspark.engine.internal.batch.Column;
import io.github.ndarrayspark.engine.internal.batch.Layout;
import io.github.ndarrayspark.engine.internal.batch.Region;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.VectorBuilder;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;

/** Rows that Spark computes and every task gets, as a grid without axes. */
public final class SmallTable implements Grid {
  private static final Region EVERYWHERE = new Region(List.of());

  private final List<DType> types;
  private List<Vector> columns;
  private int rows;

  public SmallTable(List<DType> types) {
    this.types = types;
  }

  /** Sets the rows, before any task is planned. */
  public void fill(InternalRow[] given) {
    List<VectorBuilder> builders =
        types.stream().map(type -> new VectorBuilder(type, given.length)).toList();
    for (InternalRow row : given) {
      for (int column = 0; column < types.size(); column++) {
        RowAppender.append(row, column, types.get(column), builders.get(column));
      }
    }
    rows = given.length;
    columns = builders.stream().map(VectorBuilder::build).toList();
  }

  /** Whether a grid is a small table, or columns of one, and so can be read without a task. */
  static boolean isUnder(Grid grid) {
    return grid instanceof SmallTable || (grid instanceof Mapped mapped && isUnder(mapped.input()));
  }

  private Batch whole() {
    return Batch.whole(
        Layout.listed(new long[0][], rows), columns.stream().map(Column::of).toList());
  }

  @Override
  public Region domain() {
    return EVERYWHERE;
  }

  @Override
  public List<DType> types() {
    return types;
  }

  @Override
  public boolean isUnique() {
    return false;
  }

  @Override
  public List<Input> inputs(Region region) {
    return List.of();
  }

  @Override
  public double cells(Region region) {
    return rows;
  }

  @Override
  public String describe() {
    return "Broadcast";
  }

  @Override
  public Reader open(Task task) {
    return region -> Batches.only(whole());
  }
}
