package io.rowlock.frontend.connection;

import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * One deadline that moves with every request. Moving it later costs no more than a store: the timer
 * is left as it is, and set again when it rings early. It belongs to one event loop.
 */
public final class Deadline {
  private final ScheduledExecutorService loop;
  private @Nullable Runnable action;
  private long deadlineNanos;
  private @Nullable ScheduledFuture<?> timer;
  private long timerNanos;

  public Deadline(ScheduledExecutorService loop) {
    this.loop = loop;
  }

  /**
   * @param atNanos by {@link System#nanoTime}
   */
  public void set(long atNanos, Runnable onExpiry) {
    action = onExpiry;
    deadlineNanos = atNanos;
    if (timer == null || atNanos - timerNanos < 0) {
      schedule();
    }
  }

  public void disarm() {
    action = null;
  }

  /** Also gives up the timer, and with it the loop's hold on the connection. */
  public void close() {
    disarm();
    cancelTimer();
  }

  private void schedule() {
    cancelTimer();
    timerNanos = deadlineNanos;
    timer = loop.schedule(this::ring, deadlineNanos - System.nanoTime(), TimeUnit.NANOSECONDS);
  }

  private void cancelTimer() {
    if (timer != null) {
      timer.cancel(false);
      timer = null;
    }
  }

  private void ring() {
    timer = null;
    Runnable due = action;
    if (due != null && deadlineNanos - System.nanoTime() > 0) {
      schedule();
    } else if (due != null) {
      disarm();
      due.run();
    }
  }
}
