package io.github.ndarrayspark.api;

import io.github.ndarrayspark.NdArrayExtensions;
import io.github.ndarrayspark.connector.NdArrayCatalog;
import io.github.ndarrayspark.connector.NdArrayDataSource;
import io.github.ndarrayspark.format.ArrayException;
import io.github.ndarrayspark.format.Slice;
import io.github.ndarrayspark.format.StoredArray;
import io.github.ndarrayspark.udfs.NdFunctions;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSessionExtensions;
import org.apache.spark.sql.catalyst.analysis.SimpleFunctionRegistry;
import org.apache.spark.sql.catalyst.analysis.SimpleTableFunctionRegistry;

/**
 * Lists the public Java members and SQL functions, one a line, but none that names an internal
 * type.
 */
final class PublicApi {
  private static final List<Class<?>> CLASSES =
      List.of(
          NdArrayExtensions.class,
          NdArrayCatalog.class,
          NdArrayDataSource.class,
          NdFunctions.class,
          StoredArray.class,
          Slice.class,
          ArrayException.class,
          ArrayException.Code.class);

  private PublicApi() {}

  static SortedSet<String> lines() {
    SortedSet<String> lines = new TreeSet<>();
    for (Class<?> type : CLASSES) {
      String owner = type.getName() + (Modifier.isFinal(type.getModifiers()) ? ": " : " (open): ");
      Stream.of(type.getConstructors(), type.getMethods(), type.getFields())
          .<Member>flatMap(Stream::of)
          .filter(member -> member.getDeclaringClass().getName().startsWith("io.github."))
          .forEach(member -> lines.add(shortened(owner + spell(member))));
      supertypes(type)
          .filter(parent -> Modifier.isPublic(parent.getModifiers()))
          .filter(parent -> parent != Object.class)
          .forEach(parent -> lines.add(shortened(owner + "is a " + parent.getName())));
    }
    lines.removeIf(line -> line.contains(".internal."));
    SparkSessionExtensions extensions = new SparkSessionExtensions();
    new NdArrayExtensions().apply(extensions);
    extensions
        .registerFunctions(new SimpleFunctionRegistry())
        .listFunction()
        .foreach(name -> lines.add("SQL: " + name.funcName()));
    extensions
        .registerTableFunctions(new SimpleTableFunctionRegistry())
        .listFunction()
        .foreach(name -> lines.add("SQL: FROM " + name.funcName()));
    return lines;
  }

  private static Stream<Class<?>> supertypes(Class<?> type) {
    return Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
        .flatMap(parent -> Stream.concat(Stream.of(parent), supertypes(parent)));
  }

  private static String spell(Member member) {
    String modifier = Modifier.isStatic(member.getModifiers()) ? "static " : "";
    if (member instanceof Field field) {
      return modifier + field.getGenericType().getTypeName() + " " + field.getName();
    }
    Executable call = (Executable) member;
    String parameters =
        Stream.of(call.getGenericParameterTypes())
            .map(Type::getTypeName)
            .collect(Collectors.joining(", "));

    return "%s%s(%s)"
        .formatted(
            modifier,
            call instanceof Method method
                ? method.getGenericReturnType().getTypeName() + " " + method.getName()
                : "new",
            call.isVarArgs() ? parameters.replaceAll("\\[]$", "...") : parameters);
  }

  private static String shortened(String line) {
    return line.replaceAll(
        "io\\.github\\.ndarrayspark\\.|java\\.lang\\.|org\\.apache\\.spark\\.sql\\.", "");
  }
}
