package io.rowlock.embedded.internal;

import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Stands in for the JDK's cleaner in the jar's copy of ICU, whose own would keep a thread for as
 * long as the JVM runs. ICU uses it only to count down the users of a collator's settings. With a
 * count that stays too high, it copies those settings before it changes them, which is harmless.
 */
public final class ThreadlessCleaner {
  /** What has been registered. It runs only when it is asked to. */
  public interface Cleanable {
    void clean();
  }

  private ThreadlessCleaner() {}

  public static ThreadlessCleaner create() {
    return new ThreadlessCleaner();
  }

  public Cleanable register(Object owner, Runnable action) {
    AtomicBoolean done = new AtomicBoolean();
    return () -> {
      if (!done.getAndSet(true)) {
        action.run();
      }
    };
  }
}
