package io.github.ndarrayspark.integration.fuzz;

import com.code_intelligence.jazzer.api.HookType;
import com.code_intelligence.jazzer.api.MethodHook;
import java.lang.invoke.MethodHandle;

/** Answers the parser's look-ups of arrays, so that a random name or URI never reaches a store. */
public final class NoCatalog {
  private static final String TARGET =
      "io.github.ndarrayspark.extensions.internal.statement.ArrayTarget";

  private NoCatalog() {}

  @MethodHook(type = HookType.REPLACE, targetClassName = TARGET, targetMethod = "existing")
  @MethodHook(type = HookType.REPLACE, targetClassName = TARGET, targetMethod = "created")
  public static Object name(MethodHandle method, Object target, Object[] arguments, int hookId) {
    return "`ndarray`.`default`.`a`";
  }
}
