package io.github.ndarrayspark.extensions.internal;

import io.github.ndarrayspark.udfs.internal.base.Scala;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSessionExtensions;
import org.apache.spark.sql.catalyst.FunctionIdentifier;
import org.apache.spark.sql.catalyst.analysis.FunctionRegistry;
import org.apache.spark.sql.catalyst.analysis.FunctionRegistryBase;
import org.apache.spark.sql.catalyst.analysis.SimpleFunctionRegistry;
import org.apache.spark.sql.catalyst.analysis.SimpleTableFunctionRegistry;
import org.apache.spark.sql.catalyst.analysis.TableFunctionRegistry;

/**
 * Lets permanent views use this library's functions. Before 4.2, Spark takes the function of an
 * extension for a temporary one, which no such view may call, unless the JVM's table of built-in
 * functions has it too.
 */
public final class BuiltIns {
  private static final Set<Object> DECLARED = Collections.newSetFromMap(new IdentityHashMap<>());

  private BuiltIns() {}

  /**
   * Adds the functions that {@code installer} has put into {@code installed} to Spark's built-in
   * tables. It replaces none but its own.
   */
  public static synchronized void declare(
      Consumer<SparkSessionExtensions> installer, SparkSessionExtensions installed) {
    String release = org.apache.spark.package$.MODULE$.SPARK_VERSION();
    if (Stream.of("3.", "4.0.", "4.1.").noneMatch(release::startsWith)) {
      return;
    }
    SparkSessionExtensions ours = new SparkSessionExtensions();
    installer.accept(ours);
    copy(
        ours.registerFunctions(new SimpleFunctionRegistry()),
        installed.registerFunctions(new SimpleFunctionRegistry()),
        FunctionRegistry.builtin());
    copy(
        ours.registerTableFunctions(new SimpleTableFunctionRegistry()),
        installed.registerTableFunctions(new SimpleTableFunctionRegistry()),
        TableFunctionRegistry.builtin());
  }

  /** Copies the very objects that a session will register again, or Spark would warn of each. */
  private static <T> void copy(
      FunctionRegistryBase<T> names, FunctionRegistryBase<T> from, FunctionRegistryBase<T> to) {
    for (FunctionIdentifier name : Scala.list(names.listFunction())) {
      if (to.lookupFunction(name).forall(DECLARED::remove)) {
        to.dropFunction(name);
        to.registerFunction(
            name, from.lookupFunction(name).get(), from.lookupFunctionBuilder(name).get());
        DECLARED.add(from.lookupFunction(name).get());
      }
    }
  }
}
