package io.rowlock.bench.system;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;

/** Watches the JIT compilers of processes, through Linux's {@code /proc}. */
public final class Compilers {
  private Compilers() {}

  /** The CPU time of a process's compiler threads. Zero if it has none, and on other systems. */
  public static Duration cpuTimeOf(ProcessHandle process) {
    try (Stream<Path> threads =
        Files.list(Path.of("/proc", Long.toString(process.pid()), "task"))) {
      return Duration.ofNanos(threads.mapToLong(Compilers::nanosOf).sum());
    } catch (IOException | UncheckedIOException unknown) {
      return Duration.ZERO;
    }
  }

  private static long nanosOf(Path thread) {
    try {
      return Files.readString(thread.resolve("comm")).contains(" CompilerThre")
          ? Long.parseLong(Files.readString(thread.resolve("schedstat")).split(" ", 2)[0])
          : 0;
    } catch (IOException gone) {
      return 0;
    }
  }
}
