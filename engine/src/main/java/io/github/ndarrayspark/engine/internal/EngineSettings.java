package io.github.ndarrayspark.engine.internal;

import org.apache.spark.sql.internal.SQLConf;

/** The session settings of the engine. */
public final class EngineSettings {
  public static final String ENABLED = "spark.ndarray.engine.enabled";

  private EngineSettings() {}

  /** Whether queries may run on tiles. Without it, Spark runs everything above a scan on rows. */
  public static boolean isEnabled(SQLConf conf) {
    return Boolean.parseBoolean(conf.getConfString(ENABLED, "true"));
  }
}
