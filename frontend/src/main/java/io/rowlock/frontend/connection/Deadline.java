package io.rowlock.frontend.connection;

import io.netty.util.concurrent.EventExecutor;
import io.netty.util.concurrent.Ticker;
import java.time.Duration;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * One deadline that moves with every request. Moving it later costs no more than a store: the timer
 * is left as it is, and set again when it expires early. It belongs to one event loop, and goes by
 * that loop's clock.
 */
public final class Deadline {
  private final EventExecutor loop;
  private final Ticker clock;
  private @Nullable Runnable action;
  private long deadlineNanos;
  private @Nullable ScheduledFuture<?> timer;
  private long timerNanos;

  public Deadline(EventExecutor loop) {
    this.loop = loop;
    this.clock = loop.ticker();
  }

  /** Replaces whatever was set before. */
  public void set(Duration fromNow, Runnable onExpiry) {
    action = onExpiry;
    deadlineNanos = clock.nanoTime() + fromNow.toNanos();
    if (timer == null || deadlineNanos - timerNanos < 0) {
      schedule();
    }
  }

  public boolean isSet() {
    return action != null;
  }

  public void clear() {
    action = null;
  }

  /** Also gives up the timer, and with it the loop's hold on the connection. */
  public void close() {
    clear();
    cancelTimer();
  }

  private void schedule() {
    cancelTimer();
    timerNanos = deadlineNanos;
    timer = loop.schedule(this::expire, deadlineNanos - clock.nanoTime(), TimeUnit.NANOSECONDS);
  }

  private void cancelTimer() {
    if (timer != null) {
      timer.cancel(false);
      timer = null;
    }
  }

  private void expire() {
    timer = null;
    Runnable due = action;
    if (due != null && deadlineNanos - clock.nanoTime() > 0) {
      schedule();
    } else if (due != null) {
      clear();
      due.run();
    }
  }
}
