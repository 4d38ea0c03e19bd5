package io.github.ndarrayspark.format.internal.wasm;

import com.dylibso.chicory.compiler.InterpreterFallback;
import com.dylibso.chicory.compiler.MachineFactoryCompiler;
import com.dylibso.chicory.runtime.ByteArrayMemory;
import com.dylibso.chicory.runtime.Instance;
import com.dylibso.chicory.runtime.Machine;
import com.dylibso.chicory.runtime.Memory;
import com.dylibso.chicory.wasm.WasmModule;
import com.dylibso.chicory.wasm.types.MemoryLimits;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.github.ndarrayspark.format.ArrayException;
import java.util.Base64;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import org.apache.hadoop.conf.Configuration;

/** Runs a module within an {@link Allowance}, in a fresh instance each time. */
public final class Sandbox {
  /** A module lies in the schema, which the log holds and every task is sent. */
  public static final int MOST_MODULE_BYTES = 256 << 10;

  static final String ENCODE = "encode";
  static final String DECODE = "decode";

  /** Zero bytes after each buffer, so that a module may work in whole words. */
  private static final int PADDING = 16;

  private static final Cache<String, Compiled> COMPILED =
      Caffeine.newBuilder().maximumSize(32).executor(Runnable::run).build();

  /** Compiled code stops when its thread is interrupted, which must not be the task's own. */
  private static final ExecutorService THREADS =
      Executors.newCachedThreadPool(
          work -> {
            Thread thread = new Thread(work, "ndarray-wasm");
            thread.setDaemon(true);
            return thread;
          });

  private final String name;
  private final Allowance allowance;
  private final Compiled compiled;

  private record Compiled(WasmModule module, Function<Instance, Machine> machines) {}

  /**
   * @param name what messages call the module
   * @param module in Base64
   */
  Sandbox(String name, String module, Configuration settings) {
    this.name = name;
    this.allowance = Allowance.of(settings, name);
    this.compiled = COMPILED.get(module, this::compile);
  }

  /** Refuses a module that these settings would not run, or that breaks the {@link Rules}. */
  public static void check(String name, byte[] module, Configuration settings) {
    Sandbox unused =
        new Sandbox(
            "the WebAssembly module " + name, Base64.getEncoder().encodeToString(module), settings);
  }

  /**
   * Calls a function on some bytes, and gives what it wrote; or null if it answered -1.
   *
   * @param room the most bytes that it may write
   * @param width the bytes of one value
   */
  byte[] call(String function, byte[] input, int offset, int size, int room, int width) {
    Future<byte[]> run = THREADS.submit(() -> run(function, input, offset, size, room, width));
    try {
      return run.get(allowance.millis(), TimeUnit.MILLISECONDS);
    } catch (TimeoutException e) {
      throw overLimit("ran for over " + allowance.millis() + " ms on one tile", Allowance.TIMEOUT);
    } catch (ExecutionException e) {
      throw e.getCause() instanceof ArrayException known
          ? known
          : failed(String.valueOf(e.getCause()), e.getCause());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("Interrupted while " + name + " ran");
    } finally {
      run.cancel(true);
    }
  }

  /** Reports an answer that cannot be right. */
  ArrayException wrong(String problem) {
    return new ArrayException(
        ArrayException.Code.WASM_WRONG_ANSWER,
        "Refused the answer of %s: %s. Mend the module and write the cells again."
            .formatted(name, problem));
  }

  private Compiled compile(String text) {
    try {
      byte[] bytes = Base64.getDecoder().decode(text);
      if (bytes.length > MOST_MODULE_BYTES) {
        throw new IllegalArgumentException("it is over " + MOST_MODULE_BYTES + " bytes");
      }
      WasmModule module = Rules.parse(bytes);
      return new Compiled(
          module,
          MachineFactoryCompiler.builder(module)
              .withInterpreterFallback(InterpreterFallback.FAIL)
              .compile());
    } catch (RuntimeException | StackOverflowError e) {
      throw new ArrayException(
          ArrayException.Code.WASM_INVALID_MODULE,
          "Cannot use %s: %s. Build it to the interface in docs/wasm.md."
              .formatted(name, e.getMessage()),
          e);
    }
  }

  private byte[] run(String function, byte[] input, int offset, int size, int room, int width) {
    int most = (int) (allowance.bytes() / Memory.PAGE_SIZE);
    int own = compiled.module().memorySection().orElseThrow().getMemory(0).limits().initialPages();
    if (own > most) {
      throw greedy();
    }
    Memory memory = new ByteArrayMemory(new MemoryLimits(own, most));
    try {
      Instance instance =
          Instance.builder(compiled.module())
              .withMachineFactory(compiled.machines())
              .withMemoryFactory(declared -> memory)
              .withStart(false)
              .build();
      int in = reserve(memory, size);
      int out = reserve(memory, room);
      memory.write(in, input, offset, size);
      int written = (int) instance.export(function).apply(in, size, out, room, width)[0];
      if (written < -1 || written > room) {
        throw wrong("it claims %d bytes, in room for %d".formatted(written, room));
      }
      return written < 0 ? null : memory.readBytes(out, written);
    } catch (ArrayException e) {
      throw e;
    } catch (RuntimeException e) {
      // A module is only told -1 when memory runs out, and then gives up in its own way.
      throw memory.pages() == most ? greedy() : failed(e.getMessage(), e);
    }
  }

  /** The address of new pages, which the module's own allocator knows nothing of. */
  private int reserve(Memory memory, int size) {
    int first = memory.grow((int) (((long) size + PADDING) / Memory.PAGE_SIZE) + 1);
    if (first < 0) {
      throw greedy();
    }
    return first * Memory.PAGE_SIZE;
  }

  private ArrayException greedy() {
    return overLimit("needs over " + allowance.bytes() + " bytes of memory", Allowance.MEMORY);
  }

  private ArrayException overLimit(String problem, String setting) {
    return new ArrayException(
        ArrayException.Code.WASM_LIMIT_EXCEEDED,
        "Stopped %s, which %s. Mend it, or raise %s.".formatted(name, problem, setting));
  }

  private ArrayException failed(String problem, Throwable cause) {
    return new ArrayException(
        ArrayException.Code.WASM_FAILED,
        "A trap ended %s: %s. Mend it or, if it was refused memory, raise %s."
            .formatted(name, problem, Allowance.MEMORY),
        cause);
  }
}
