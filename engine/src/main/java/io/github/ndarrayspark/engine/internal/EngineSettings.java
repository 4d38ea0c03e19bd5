package io.github.ndarrayspark.engine.internal;

import org.apache.spark.sql.internal.SQLConf;

/** The session settings of the engine. */
public final class EngineSettings {
  public static final String ENABLED = "spark.ndarray.engine.enabled";

  /** The most that one operator holds in a task. */
  public static final String MEMORY = "spark.ndarray.engine.operatorMemory";

  /** The fewest decoded values that a task is started for. */
  public static final String TASK_VALUES = "spark.ndarray.engine.minTaskValues";

  private EngineSettings() {}

  /** Whether queries may run on tiles. Without it, Spark runs everything above a scan on rows. */
  public static boolean isEnabled(SQLConf conf) {
    return Boolean.parseBoolean(conf.getConfString(ENABLED, "true"));
  }
}
