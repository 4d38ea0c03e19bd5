package io.github.ndarrayspark.integration.spark;

import java.io.StringWriter;
import java.util.Collection;
import java.util.List;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.Appender;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.logging.log4j.core.appender.WriterAppender;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.logging.log4j.core.config.LoggerConfig;

/**
 * Collects what is logged: everything of ours, and of Spark and Hadoop what is at INFO or above.
 */
final class LogCapture {
  private static final String OURS = "io.github.ndarrayspark";

  private LogCapture() {}

  static String during(Runnable work) {
    LoggerContext context = (LoggerContext) LogManager.getContext(false);
    LoggerConfig root = context.getConfiguration().getRootLogger();
    Level level = root.getLevel();
    Collection<Appender> usual = List.copyOf(root.getAppenders().values());
    StringWriter text = new StringWriter();
    Appender capture = WriterAppender.createAppender(null, null, text, "capture", false, true);
    capture.start();
    usual.forEach(appender -> root.removeAppender(appender.getName()));
    root.addAppender(capture, null, null);
    Configurator.setRootLevel(Level.INFO);
    Configurator.setLevel(OURS, Level.ALL);
    try {
      work.run();
      return text.toString();
    } finally {
      context.getConfiguration().removeLogger(OURS);
      Configurator.setRootLevel(level);
      root.removeAppender(capture.getName());
      usual.forEach(appender -> root.addAppender(appender, null, null));
    }
  }
}
