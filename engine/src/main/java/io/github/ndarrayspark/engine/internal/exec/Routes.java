package io.github.ndarrayspark.engine.internal.exec;

import io.github.ndarrayspark.connector.internal.convert.RowAppender;
import io.github.ndarrayspark.connector.internal.convert.Schemas;
import io.github.ndarrayspark.engine.internal.batch.Batch;
import io.github.ndarrayspark.engine.internal.batch.Batches;
import io.github.ndarrayspark.engine.internal.batch.Column;
import io.github.ndarrayspark.engine.internal.batch.Layout;
import io.github.ndarrayspark.engine.internal.batch.Region;
import io.github.ndarrayspark.engine.internal.batch.Rows;
import io.github.ndarrayspark.engine.internal.grid.PointSample;
import io.github.ndarrayspark.engine.internal.store.Pile;
import io.github.ndarrayspark.format.internal.type.DType;
import io.github.ndarrayspark.format.internal.vector.Vector;
import io.github.ndarrayspark.format.internal.vector.VectorBuilder;
import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.execution.SparkPlan;
import scala.Tuple2;

/** Sends the points of a {@link PointSample}, as columns, to the tasks whose regions hold them. */
final class Routes {
  private static final int POINTS_AT_ONCE = 1 << 17;

  private Routes() {}

  /** Takes each task's region, or null if it reads none. Keys are tasks, and then samples. */
  static JavaPairRDD<Integer, Tuple2<Long, Pile>> of(
      PointSample sample, SparkPlan points, List<Region> regions) {
    List<DType> types =
        Scala.list(points.output()).stream()
            .map(column -> Schemas.toType(column.dataType()))
            .toList();
    return points
        .execute()
        .toJavaRDD()
        .mapPartitionsToPair(rows -> parcels(sample, rows, types, regions));
  }

  /** One pile for each sample. */
  static Map<Long, Pile> joined(Iterator<Tuple2<Long, Pile>> parcels) {
    Map<Long, Pile.Builder> builders = new HashMap<>();
    parcels.forEachRemaining(
        parcel ->
            builders
                .computeIfAbsent(
                    parcel._1(),
                    sample ->
                        new Pile.Builder(
                            0, parcel._2().columns().stream().map(Vector::type).toList()))
                .add(parcel._2().whole()));
    return builders.entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, each -> each.getValue().build()));
  }

  private static Iterator<Tuple2<Integer, Tuple2<Long, Pile>>> parcels(
      PointSample sample, Iterator<InternalRow> rows, List<DType> types, List<Region> regions) {
    Deque<Tuple2<Integer, Tuple2<Long, Pile>>> ready = new ArrayDeque<>();
    return Stream.generate(
            () -> {
              while (ready.isEmpty() && rows.hasNext()) {
                List<Vector> columns = take(rows, types);
                Batch all =
                    Batch.whole(
                        Layout.listed(new long[0][], columns.get(0).length()),
                        columns.stream().map(Column::of).toList());
                List<Rows> shares = sample.route(columns, regions);
                for (int task = 0; task < shares.size(); task++) {
                  if (shares.get(task).count() > 0) {
                    ready.add(
                        new Tuple2<>(
                            task,
                            new Tuple2<>(
                                sample.number(),
                                Pile.of(0, types, Batches.only(all.with(shares.get(task)))))));
                  }
                }
              }
              return ready.poll();
            })
        .takeWhile(Objects::nonNull)
        .iterator();
  }

  private static List<Vector> take(Iterator<InternalRow> rows, List<DType> types) {
    List<VectorBuilder> columns = types.stream().map(VectorBuilder::new).toList();
    for (int count = 0; count < POINTS_AT_ONCE && rows.hasNext(); count++) {
      InternalRow row = rows.next();
      for (int column = 0; column < types.size(); column++) {
        RowAppender.append(row, column, types.get(column), columns.get(column));
      }
    }
    return columns.stream().map(VectorBuilder::build).toList();
  }
}
