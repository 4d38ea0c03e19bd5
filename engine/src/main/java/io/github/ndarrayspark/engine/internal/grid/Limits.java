package io.github.ndarrayspark.engine.internal.grid;

import io.github.ndarrayspark.engine.internal.EngineSettings;
import io.github.ndarrayspark.format.ArrayException;
import java.io.Serializable;
import org.apache.spark.network.util.JavaUtils;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.internal.SQLConf;

/**
 * What the cutting of grids goes by.
 *
 * @param cores how many tasks the cluster runs at once
 * @param taskValues see {@link EngineSettings#TASK_VALUES}
 * @param memory see {@link EngineSettings#MEMORY}
 */
public record Limits(int cores, long taskValues, long memory) implements Serializable {
  public static Limits of(SparkSession spark) {
    SQLConf conf = spark.sessionState().conf();
    return new Limits(
        Math.max(1, spark.sparkContext().defaultParallelism()),
        amount(conf, EngineSettings.TASK_VALUES, "1m"),
        amount(conf, EngineSettings.MEMORY, "256m"));
  }

  /** Amounts stay within what an array can be indexed by. */
  private static long amount(SQLConf conf, String key, String usual) {
    String text = conf.getConfString(key, usual);
    long amount;
    try {
      amount = JavaUtils.byteStringAsBytes(text);
    } catch (NumberFormatException e) {
      amount = 0;
    }
    if (amount < 1 || amount > 1 << 30) {
      throw new ArrayException(
          ArrayException.Code.INVALID_ARGUMENT,
          "%s is '%s'. Give an amount from 1 to 1g, such as %s.".formatted(key, text, usual));
    }
    return amount;
  }
}
