package io.github.ndarrayspark.connector.internal.stream;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ndarrayspark.connector.PlainSpark;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.URI;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Spark stops a stream by interrupting it, wherever it is. */
@Tag("kryo")
class StreamStopTest {
  private final SparkSession spark = PlainSpark.newSession();
  private static final int STOPS = Integer.getInteger("stops", 3);
  private static final AtomicReference<CountDownLatch> STALL = new AtomicReference<>();

  private final String checkpoint = PlainSpark.newPath();

  /** A remote store whose next listing can be made to hang until it is interrupted. */
  public static final class StallingFileSystem extends RawLocalFileSystem {
    @Override
    public URI getUri() {
      return URI.create("stalling:///");
    }

    @Override
    public FileStatus[] listStatus(Path folder) throws IOException {
      CountDownLatch stalled = STALL.getAndSet(null);
      try {
        if (stalled != null) {
          stalled.countDown();
          new CountDownLatch(1).await();
        }
      } catch (InterruptedException e) {
        throw new InterruptedIOException("listing " + folder);
      }
      return super.listStatus(folder);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void stoppingWhileAStoreIsAskedIsNoFailure(boolean atSink) throws Exception {
    spark
        .sparkContext()
        .hadoopConfiguration()
        .set("fs.stalling.impl", StallingFileSystem.class.getName());
    SparkSession.setActiveSession(spark);
    spark.conf().set("spark.ndarray.singleWriter", true);
    String from = (atSink ? "" : "stalling:") + PlainSpark.newPath();
    String to = (atSink ? "stalling:" : "") + PlainSpark.newPath();
    append(from, 1);
    StreamingQuery query = follow(from, to);
    query.processAllAvailable();
    CountDownLatch stalled = new CountDownLatch(1);

    STALL.set(stalled);
    if (atSink) {
      append(from, 2);
    }
    stalled.await();
    query.stop();

    assertThat(query.exception().isEmpty()).as("%s", query.exception()).isTrue();
  }

  @Test
  void aStreamThatIsStoppedAtAnyMomentGoesOnWithoutLossOrRepeat() throws Exception {
    // Stopped while it writes its first offsets, Spark leaves a draft that it would then refuse.
    spark.conf().set("spark.sql.streaming.verifyCheckpointDirectoryEmptyOnStart", false);
    String from = PlainSpark.newPath();
    String to = PlainSpark.newPath();
    for (int stop = 0; stop < STOPS; stop++) {
      append(from, stop);
      StreamingQuery query = follow(from, to);
      Thread.sleep(stop * 37L % 400);
      query.stop();
      assertThat(query.exception().isEmpty()).as("%s", query.exception()).isTrue();
    }

    StreamingQuery last = follow(from, to);
    last.processAllAvailable();
    last.stop();

    assertThat(
            PlainSpark.rows(
                spark.sql("SELECT count(*), count(DISTINCT id) FROM ndarray.`" + to + "`")))
        .containsExactly(STOPS + " | " + STOPS);
  }

  private void append(String path, long id) {
    spark.range(id, id + 1).write().format("ndarray").mode("append").save(path);
  }

  private StreamingQuery follow(String from, String to) throws Exception {
    return spark
        .readStream()
        .format("ndarray")
        .load(from)
        .writeStream()
        .format("ndarray")
        .option("checkpointLocation", checkpoint)
        .start(to);
  }
}
