package io.github.ndarrayspark.format.internal.io;

import io.github.ndarrayspark.format.ArrayException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.nio.channels.ClosedByInterruptException;

/** Keeps an interrupt, which is how a stream is stopped, from passing for a failure of storage. */
public final class Interrupts {
  private Interrupts() {}

  /** A short step on a channel that can be done again. */
  interface Step<T> {
    T run() throws IOException;
  }

  /** Finishes the step although the thread is interrupted, and leaves the thread interrupted. */
  static <T> T deferDuring(Step<T> step) throws IOException {
    boolean interrupted = false;
    try {
      while (true) {
        try {
          return step.run();
        } catch (ClosedByInterruptException e) {
          interrupted |= Thread.interrupted();
        }
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** The failure itself or, if an interrupt caused it, the JDK's way of saying so. */
  public static RuntimeException unmask(ArrayException failure) {
    boolean interrupted = Thread.currentThread().isInterrupted();
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      interrupted |=
          cause instanceof InterruptedException
              || cause instanceof ClosedByInterruptException
              || (cause instanceof InterruptedIOException
                  && !cause.getClass().getName().contains("Timeout"));
    }
    if (!interrupted) {
      return failure;
    }
    InterruptedIOException interrupt = new InterruptedIOException(failure.getMessage());
    interrupt.initCause(failure);
    return new UncheckedIOException(interrupt);
  }
}
