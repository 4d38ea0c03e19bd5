package io.github.ndarrayspark.connector.internal.access;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.connector.PlainSpark;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaRDD;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import scala.Tuple2;

@Tag("kryo")
class TransportTest {
  private final SparkContext context = PlainSpark.session().sparkContext();

  private record Item(int number, List<String> words) implements Serializable {}

  private static List<Item> items(int count) {
    return IntStream.range(0, count).mapToObj(i -> new Item(i, List.of("w" + i))).toList();
  }

  @Test
  void recordsComeBackInOrderFromAnyNumberOfPartitions() {
    for (int partitions : new int[] {0, 3, 9}) {
      assertThat(Transport.collect(Transport.parallelize(context, items(7), partitions)))
          .isEqualTo(items(7));
    }
    assertThat(Transport.collect(Transport.parallelize(context, items(0), 0))).isEmpty();
  }

  @Test
  void recordsAreBroadcastAndShuffled() {
    Shared<List<Item>> shared = Transport.broadcast(context, items(6));
    JavaRDD<Item> keys = Transport.parallelize(context, items(6), 2);

    JavaRDD<Item> values =
        Transport.shuffle(
                keys.mapToPair(key -> new Tuple2<>(key, shared.value().get(key.number()))),
                new HashPartitioner(3))
            .values();

    assertThat(Transport.collect(values)).containsExactlyInAnyOrderElementsOf(items(6));
  }
}
