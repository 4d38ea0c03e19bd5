package io.github.ndarrayspark.examples.shell;

/** The name under which the first release started {@link io.github.ndarrayspark.shell.SqlShell}. */
public final class SqlShell {
  private SqlShell() {}

  public static void main(String[] arguments) {
    io.github.ndarrayspark.shell.SqlShell.main(arguments);
  }
}
