package io.github.ndarrayspark.errors.internal;

import io.github.ndarrayspark.format.ArrayException.Code;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.Map;
import org.apache.spark.ErrorClassesJsonReader;
import org.apache.spark.ErrorInfo;
import org.apache.spark.SparkThrowableHelper;
import org.slf4j.LoggerFactory;
import scala.Option;
import scala.Tuple2;
import scala.collection.immutable.List$;

/** Presents our conditions to the parts of Spark that expect one from Spark's own list. */
public final class Conditions {
  private static final String MESSAGE = "message";

  /** A condition of Spark's whose whole text is its parameter. */
  private static final String ANY_MESSAGE = "_LEGACY_ERROR_TEMP_3100";

  private static boolean registered;

  private Conditions() {}

  /** The parameters from which a registered condition makes its message. */
  public static scala.collection.immutable.Map<String, String> parameters(String problem) {
    return new scala.collection.immutable.Map.Map1<>(MESSAGE, problem);
  }

  /** The condition to tell the caller. */
  public static String reported(Code code) {
    return isForConnectClient() ? ANY_MESSAGE : code.condition();
  }

  /** The parameters that go with the {@link #reported} condition. */
  public static Map<String, String> reportedParameters(Code code, String problem) {
    return Map.of(MESSAGE, isForConnectClient() ? code.describe(problem) : problem);
  }

  /**
   * Adds our conditions to Spark's list, which has no way to extend it. PySpark's {@code
   * getMessage()} and the JSON forms of errors look them up there; nothing else needs this to work.
   */
  @SuppressWarnings("unchecked") // Java sees Scala's sum of maps without its type arguments.
  public static synchronized void register() {
    if (registered) {
      return;
    }
    registered = true;
    try {
      ErrorClassesJsonReader reader = SparkThrowableHelper.errorReader();
      scala.collection.immutable.Map<String, ErrorInfo> known = reader.errorInfoMap();
      for (Code code : Code.values()) {
        known = known.$plus(new Tuple2<>(code.condition(), entry(code)));
      }
      Field list = ErrorClassesJsonReader.class.getDeclaredField("errorInfoMap");
      list.setAccessible(true);
      list.set(reader, known);
    } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
      LoggerFactory.getLogger(Conditions.class).debug("This Spark's conditions are closed", e);
    }
  }

  /** The constructor takes a template, subclasses, a SQLSTATE and, in later versions, more. */
  private static ErrorInfo entry(Code code) throws ReflectiveOperationException {
    Constructor<?> constructor = ErrorInfo.class.getConstructors()[0];
    Object[] arguments = new Object[constructor.getParameterCount()];
    Arrays.fill(arguments, Option.empty());
    arguments[0] = List$.MODULE$.<String>empty().$colon$colon("<" + MESSAGE + ">");
    arguments[2] = Option.apply(code.sqlState());
    return (ErrorInfo) constructor.newInstance(arguments);
  }

  /**
   * Whether Spark Connect is filling in an error's details. A JVM client rebuilds the error from
   * those, and loses its message if it does not know the condition. A Python client takes the
   * condition from the reply's status instead.
   */
  private static boolean isForConnectClient() {
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames
                    .limit(8)
                    .anyMatch(frame -> frame.getMethodName().equals("throwableToProtoErrors")));
  }
}
