package io.rowlock.server.monitor;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The log of what clients cause. They must be able neither to flood it nor to stall on it, so each
 * kind has a rate limit, and lines are worded and written by a thread that exists only meanwhile.
 */
final class IncidentLog implements AutoCloseable {
  static final int LINES_A_MINUTE = 20;

  private static final Logger LOG = LoggerFactory.getLogger(Monitor.class);
  private static final long MINUTE_NANOS = TimeUnit.MINUTES.toNanos(1);

  /** Past this many unwritten lines, nobody is reading the log, and new ones are dropped. */
  private static final int MAX_QUEUED = 256;

  enum Kind {
    SLOW("slow statements"),
    DEADLOCK("deadlocks"),
    IDLE("idle transactions"),
    ENDED("ended transactions");

    private final String plural;

    Kind(String plural) {
      this.plural = plural;
    }
  }

  /** Guarded by the log's monitor. */
  private static final class RateLimit {
    long startNanos;
    int used;
    long leftOut;
  }

  private final Map<Kind, RateLimit> rateLimits = new EnumMap<>(Kind.class);
  private final ThreadPoolExecutor writer =
      new ThreadPoolExecutor(
          0,
          1,
          10,
          TimeUnit.SECONDS,
          new ArrayBlockingQueue<>(MAX_QUEUED),
          new DefaultThreadFactory("rowlock-log", true),
          new ThreadPoolExecutor.DiscardPolicy());

  private final ScheduledExecutorService timer;

  IncidentLog(ScheduledExecutorService timer) {
    this.timer = timer;
  }

  /** Takes one line from the kind's allowance, or counts the incident as left out. */
  synchronized boolean admits(Kind kind) {
    RateLimit rateLimit = rateLimits.computeIfAbsent(kind, unused -> new RateLimit());
    long now = System.nanoTime();
    if (rateLimit.used == 0 || now - rateLimit.startNanos >= MINUTE_NANOS) {
      rateLimit.startNanos = now;
      rateLimit.used = 0;
    }
    if (rateLimit.used < LINES_A_MINUTE) {
      rateLimit.used++;
      return true;
    }
    if (rateLimit.leftOut++ == 0) {
      long rest = rateLimit.startNanos + MINUTE_NANOS - now;
      var unused = timer.schedule(() -> reportLeftOut(kind, rateLimit), rest, TimeUnit.NANOSECONDS);
    }
    return false;
  }

  void write(Kind kind, Supplier<String> line) {
    writer.execute(
        () -> {
          try {
            LOG.warn("{}", line.get());
          } catch (RuntimeException unreadable) {
            LOG.warn("One of the {} cannot be described: {}", kind.plural, unreadable.toString());
          }
        });
  }

  /** Writes what is left, if that takes no more than a second. */
  @Override
  public void close() {
    synchronized (this) {
      rateLimits.forEach(this::reportLeftOut);
    }
    writer.shutdown();
    try {
      var unused = writer.awaitTermination(1, TimeUnit.SECONDS);
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized void reportLeftOut(Kind kind, RateLimit rateLimit) {
    long count = rateLimit.leftOut;
    rateLimit.leftOut = 0;
    if (count > 0) {
      write(kind, () -> count + " more " + kind.plural + " in the last minute were not logged");
    }
  }
}
