package io.github.ndarrayspark.connector.internal.catalog;

import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** Builds Spark's case classes, whose optional parameters differ from release to release. */
public final class CaseClasses {
  private CaseClasses() {}

  /** Calls the constructor with these first arguments, and Scala's defaults for the rest. */
  public static <T> T create(Class<T> type, Object... first) {
    Constructor<?> primary =
        Collections.max(
            List.of(type.getConstructors()), Comparator.comparing(Constructor::getParameterCount));
    Object[] arguments = Arrays.copyOf(first, primary.getParameterCount());
    try {
      Object companion =
          Class.forName(type.getName() + "$", true, type.getClassLoader())
              .getField("MODULE$")
              .get(null);
      for (int i = first.length; i < arguments.length; i++) {
        String name = "$lessinit$greater$default$" + (i + 1);
        Method getter =
            Arrays.stream(companion.getClass().getMethods())
                .filter(method -> method.getName().equals(name))
                .findFirst()
                .orElseThrow(() -> new NoSuchMethodException(name));
        // A default in a second parameter list is given the arguments of the first.
        arguments[i] =
            getter.invoke(companion, Arrays.copyOf(arguments, getter.getParameterCount()));
      }
      return type.cast(primary.newInstance(arguments));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("This release of Spark has an unexpected " + type.getName(), e);
    }
  }
}
