package io.github.ndarrayspark.shell;

import java.io.InputStream;
import java.io.PrintStream;

/**
 * Where the shell reads and writes. Results go to {@code out}, everything else to {@code err}.
 *
 * @param interactive whether input comes from a terminal
 * @param redraws whether {@code err} is a terminal, on which a line can be drawn again
 */
record Streams(
    InputStream in, PrintStream out, PrintStream err, boolean interactive, boolean redraws) {}
