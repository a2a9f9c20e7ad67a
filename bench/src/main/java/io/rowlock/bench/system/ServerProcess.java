package io.rowlock.bench.system;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Callable;
import java.util.stream.Stream;

/** A server that this program started. It ends with this program at the latest. */
public final class ServerProcess implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(3);

  private final Process process;
  private final InetSocketAddress address;
  private final Thread reaper = new Thread(this::kill);

  /** Returns once the probe succeeds. */
  ServerProcess(
      ProcessBuilder command,
      Path log,
      InetSocketAddress address,
      Callable<? extends AutoCloseable> probe)
      throws IOException, InterruptedException {
    this.address = address;
    process = command.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    Runtime.getRuntime().addShutdownHook(reaper);
    Instant deadline = Instant.now().plus(PATIENCE);
    while (true) {
      try {
        probe.call().close();
        return;
      } catch (Exception notYet) {
        if (!process.isAlive() || Instant.now().isAfter(deadline)) {
          close();
          throw new IOException(
              command.command().get(0) + " did not start:\n" + Files.readString(log), notYet);
        }
        Thread.sleep(5);
      }
    }
  }

  public InetSocketAddress address() {
    return address;
  }

  /** User and system time, of the processes that are alive. */
  public Duration cpuTime() {
    return family()
        .map(member -> member.info().totalCpuDuration().orElse(Duration.ZERO))
        .reduce(Duration.ZERO, Duration::plus);
  }

  public Duration compilingTime() {
    return Compilers.cpuTimeOf(process.toHandle());
  }

  /** Waits so long, and says what share of one core the server took meanwhile. */
  public double loadDuring(Duration time) throws InterruptedException {
    Duration before = cpuTime();
    Thread.sleep(time.toMillis());
    return (double) cpuTime().minus(before).toNanos() / (double) time.toNanos();
  }

  /** Resident memory, with shared pages counted once. Linux only; 0 elsewhere. */
  public long memoryBytes() {
    return family().mapToLong(ServerProcess::proportionalBytes).sum();
  }

  /** SIGTERM, which lets it checkpoint. */
  public void stop() {
    process.destroy();
    process.onExit().join();
  }

  /** SIGKILL. */
  @Override
  public void close() {
    kill();
    Runtime.getRuntime().removeShutdownHook(reaper);
  }

  private void kill() {
    family().toList().forEach(ProcessHandle::destroyForcibly);
    process.onExit().join();
  }

  private Stream<ProcessHandle> family() {
    return Stream.concat(Stream.of(process.toHandle()), process.descendants());
  }

  private static long proportionalBytes(ProcessHandle member) {
    try (Stream<String> lines =
        Files.lines(Path.of("/proc", Long.toString(member.pid()), "smaps_rollup"))) {
      return lines
          .filter(line -> line.startsWith("Pss:"))
          .mapToLong(line -> 1024 * Long.parseLong(line.replaceAll("\\D", "")))
          .sum();
    } catch (IOException | UncheckedIOException gone) {
      return 0;
    }
  }
}
