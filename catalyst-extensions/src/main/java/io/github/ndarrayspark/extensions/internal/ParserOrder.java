package io.github.ndarrayspark.extensions.internal;

import java.lang.reflect.Field;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.SparkSessionExtensions;
import org.apache.spark.sql.catalyst.parser.ParserInterface;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import scala.Function2;
import scala.collection.mutable.Buffer;

/**
 * Has our parser see a statement first, wherever this extension stands in {@code
 * spark.sql.extensions}. From Spark 4.1 parameters travel beside the text, and a parser that was
 * written for an earlier release drops them before ours could fill them in.
 */
final class ParserOrder {
  private static final Logger LOG = LoggerFactory.getLogger(ParserOrder.class);

  private ParserOrder() {}

  static void injectInto(SparkSessionExtensions extensions) {
    // Only when a session builds its parser have all the extensions added theirs.
    extensions.injectParser(
        (session, delegate) -> {
          if (isOn(session) && !session.version().matches("(3|4\\.0)\\..*")) {
            wrapLast(extensions);
          }
          return delegate;
        });
  }

  private static boolean isOn(SparkSession session) {
    return session.sparkContext().getConf().getBoolean(Grammar.ENABLED, true);
  }

  @SuppressWarnings("unchecked") // The type of Spark's field.
  private static void wrapLast(SparkSessionExtensions extensions) {
    try {
      Field field = SparkSessionExtensions.class.getDeclaredField("parserBuilders");
      field.setAccessible(true);
      var builders =
          (Buffer<Function2<SparkSession, ParserInterface, ParserInterface>>) field.get(extensions);
      var last = builders.last();
      if (!last.getClass()
          .getName()
          .matches("io.github.ndarrayspark.(NdArrayExtensions|.*ParserOrder).*")) {
        builders.update(
            builders.size() - 1,
            (session, delegate) -> {
              ParserInterface theirs = last.apply(session, delegate);
              return isOn(session) ? Grammar.extend(theirs) : theirs;
            });
      }
    } catch (ReflectiveOperationException e) {
      LOG.info("The parsers stay in the order of spark.sql.extensions", e);
    }
  }
}
