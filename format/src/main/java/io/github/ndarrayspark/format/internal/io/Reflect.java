package io.github.ndarrayspark.format.internal.io;

import io.github.ndarrayspark.format.ArrayException;
import java.io.IOException;
import java.lang.invoke.MethodType;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Calls into S3A and the AWS SDK, which the cluster brings in a version of its own choosing.
 * Classes are looked up beside the file system's.
 */
final class Reflect {
  private final ClassLoader loader;

  Reflect(Object fileSystem) {
    this.loader = fileSystem.getClass().getClassLoader();
  }

  boolean has(String className) {
    try {
      Class.forName(className, false, loader);
      return true;
    } catch (ClassNotFoundException e) {
      return false;
    }
  }

  Class<?> type(String className) {
    try {
      return Class.forName(className, false, loader);
    } catch (ClassNotFoundException e) {
      throw unknownVersion(e);
    }
  }

  /** Whether a type has a public method of this name with so many parameters. */
  boolean has(String className, String name, int parameters) {
    return Stream.of(type(className).getMethods())
        .anyMatch(
            method -> method.getName().equals(name) && method.getParameterCount() == parameters);
  }

  /** Calls the public method of a type that takes these arguments; a null target means static. */
  Object call(String className, Object target, String name, Object... arguments)
      throws IOException {
    try {
      for (Method method : type(className).getMethods()) {
        if (method.getName().equals(name) && accepts(method, arguments)) {
          return method.invoke(target, arguments);
        }
      }
      throw new NoSuchMethodException(className + "." + name);
    } catch (InvocationTargetException e) {
      throw e.getCause() instanceof IOException failure ? failure : new IOException(e.getCause());
    } catch (ReflectiveOperationException e) {
      throw unknownVersion(e);
    }
  }

  static ArrayException unknownVersion(ReflectiveOperationException cause) {
    return new ArrayException(
        ArrayException.Code.UNSUPPORTED,
        "This version of S3A is not supported (%s). Use the hadoop-aws of Hadoop 3.3.4 or later."
            .formatted(cause),
        cause);
  }

  private static boolean accepts(Method method, Object[] arguments) {
    Class<?>[] types = method.getParameterTypes();
    return types.length == arguments.length
        && IntStream.range(0, types.length)
            .allMatch(
                i -> MethodType.methodType(types[i]).wrap().returnType().isInstance(arguments[i]));
  }
}
